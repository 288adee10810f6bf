// One open table, and what its sample says of it. The compiler opens a table to learn the types of
// its columns, and a run opens it again to learn how they are spelled.
#ifndef URO_RUNTIME_TABLES_TABLE_H
#define URO_RUNTIME_TABLES_TABLE_H

#include "runtime/tables/input.h"
#include "runtime/tables/survey.h"

// The named options of `rows`, as texts in this order. An empty one was not given.
typedef enum {
    OPTION_SEPARATOR,
    OPTION_HEADER,
    OPTION_SKIP,
    OPTION_DECIMAL,
    OPTION_DATES,
    OPTION_ENCODING,
    TABLE_OPTION_COUNT,
} TableOption;

typedef enum {
    FORMAT_EMPTY,
    FORMAT_CSV,
    FORMAT_JSON_LINES,
    FORMAT_JSON, // rows that may span lines, one after another or in an array
} TableFormat;

enum { LONGEST_MESSAGE = 512 };

struct Table {
    Input input;
    Text options[TABLE_OPTION_COUNT]; // borrowed
    List *pool;                       // of the blocks that `urt_table_allocate` has given

    TableFormat format;
    char separator; // a line feed if there is only one column
    bool is_array;
    uint32_t start; // of the first row, in the sample
    int64_t line;   // of that
    int width;      // the cells that a row mostly has; those after the last column are empty
    // A row whose first eight bytes give this under the mask may repeat the header.
    uint64_t header_start, header_mask;
    Survey columns;              // as the keys of one object
    char doubt[LONGEST_MESSAGE]; // a guess that a run must warn of, or empty
    struct KnownMonth *months;   // for the survey of CSV
};

// Finds the format and, for CSV, the names of the columns. `path` is NULL for standard input, and
// `record` is as in an Input.
Table *urt_table_open(Context *context, const Text *path, const Text *options, Text *record);
void urt_table_close(Context *context, Table *table);
// For CSV that is not open: the table has only the name and the sample of its input. Its `pool` is
// then the caller's to release.
void urt_find_header_of_sample(Context *context, Table *table);

// Zeroed, and freed with the table.
void *urt_table_allocate(Context *context, Table *table, size_t size);
// A copy, with a terminator.
Text urt_table_keep(Context *context, Table *table, Text text);

// The sample from `start` on, as a chunk would have it. Only whole rows count, unless it is the
// last.
Text urt_table_sample(const Table *table, uint32_t start);

// For a message: the start of the text, on one line and in quotes.
typedef struct {
    char text[96];
} Quoted;
Quoted urt_quote_cell(Text cell);

// ---- header.c

// Sets the separator, the width, the columns and where the rows begin. False if the sample is too
// short to tell.
bool urt_find_header(Context *context, Table *table);

#endif
