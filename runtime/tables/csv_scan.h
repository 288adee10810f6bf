// Finds where the cells of CSV end, 64 bytes at a time.
//
// A quote opens a cell only at its start, after spaces at most. Anywhere else it is a character
// like any other, as in `5" nail`.
#ifndef URO_RUNTIME_TABLES_CSV_SCAN_H
#define URO_RUNTIME_TABLES_CSV_SCAN_H

#include "runtime/io/chunks.h"

typedef enum { CSV_SOUND, CSV_UNCLOSED, CSV_AFTER_QUOTE, CSV_TOO_WIDE } CsvFault;

// All zeros is an empty one. Offsets are from the start of the bytes that were scanned.
typedef struct {
    uint32_t *ends; // of the cells: a separator or a line end, and for CRLF the CR
    uint32_t capacity;
    uint32_t cell_count, row_count; // of the whole rows
    bool has_inner_breaks;          // some cell may hold a line end

    // If there is one, it is in the row after those.
    CsvFault fault;
    uint32_t fault_column; // from 0
    uint32_t fault_at;     // where that cell begins
    uint32_t rows_end;
} CsvIndex;

// For a table of one column, `separator` is a line feed. With a fault, the cut takes all the bytes.
Cut urt_csv_scan(Context *context, CsvIndex *index, Text bytes, char separator, bool is_last);
void urt_csv_free_index(Context *context, CsvIndex *index);

static inline bool csv_is_break(char byte) {
    return byte == '\n' || byte == '\r';
}

// A cell as it is written. `ends` are those of its row, which begins at `start`.
static inline Text csv_cell(Text bytes, const uint32_t *ends, uint32_t start, int column) {
    return text_slice(bytes, column ? ends[column - 1] + 1 : start, ends[column]);
}

// The offset of the row after the one that ends at `end`.
static inline uint32_t csv_next_row(const char *bytes, uint32_t end) {
    return end + 1 + (bytes[end] == '\r' && bytes[end + 1] == '\n');
}

// A cell without the spaces and the quotes around it.
typedef struct {
    Text text;
    bool is_quoted;
    bool has_doubled_quotes; // which are still in the text
} Cell;

Cell urt_csv_open_cell(Text written);
// An owned text with each doubled quote made one.
Text urt_csv_undouble(Context *context, Text text);

#endif
