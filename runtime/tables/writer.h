// Writes the elements of a list as the rows of a table, to the output or into the text of a file.
// Compiled code holds the writer's address in an Integer.
#ifndef URO_RUNTIME_TABLES_WRITER_H
#define URO_RUNTIME_TABLES_WRITER_H

#include "runtime/tables/columns_plan.h"
#include "runtime/tables/csv_scan.h"
#include "runtime/tables/styles.h"

typedef struct TableWriter TableWriter;
struct TableWriter {
    TableStyle style;
    bool is_exact, is_single, is_for_file;
    bool owes_header;
    char separator;
    Text content; // of a file
    Text line;    // being written

    List *plan;
    PlannedColumn *columns; // none unless the rows are records
    int column_count;
    bool passes_rows_on; // each column is its cell of the source
    List *sources;       // the cells of the row in hand, as they were written
    Text cell;           // room for the text of one
    List *keys;          // for records as JSON, each in its quotes; NULL before the first

    // For an aligned table, whose first rows are held back until their widths are known.
    List *held; // each a row, with a NUL after each cell
    List *widths;
    bool has_header, is_aligned;
};

// ---- writer.c

TableWriter *urt_table_print_open(Context *context, int64_t style, List *plan);
TableWriter *urt_table_write_open(Context *context, Text path, int64_t style, List *plan);
void urt_table_put(Context *context, TableWriter *writer, const void *row, const Shape *shape);
// Gives the text of the file, or nothing if the rows were printed.
Text urt_table_finish(Context *context, TableWriter *writer);

// Writes `line` and empties it.
void urt_table_end_line(Context *context, TableWriter *writer);

// ---- write_csv.c

// `is_text` says that a spreadsheet must not take it for a formula.
void urt_csv_put_cell(Context *context, TableWriter *writer, Text cell, bool is_text);
// Leaves the source's cells in `sources`.
void urt_csv_split_source(Context *context, TableWriter *writer, Text source);
// One cell of a source, without its quotes and the spaces around it.
Text urt_csv_cell_text(Context *context, const Text *source, int64_t place, const Shape *shape);
// Whether the source, less its last byte, is just what would be written.
bool urt_csv_is_clean(Text source, char separator);

// ---- write_value.c: each takes `text` over

// As a cell shows it.
Text urt_append_cell(Context *context, Text text, const void *value, const Shape *shape);
Text urt_append_json(Context *context, Text text, const void *value, const Shape *shape);
Text urt_append_json_row(Context *context, Text text, TableWriter *writer, const char *record,
                         const Shape *shape);

// ---- write_append.c

// Before any row. Columns other than those of the file's header are an error.
void urt_fit_to_file(Context *context, TableWriter *writer, Text path);

// ---- write_aligned.c

void urt_aligned_put_cell(Context *context, TableWriter *writer, Text cell);
void urt_aligned_end_row(Context *context, TableWriter *writer);
void urt_aligned_show_held(Context *context, TableWriter *writer);

#endif
