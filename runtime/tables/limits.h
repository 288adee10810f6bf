// How large the parts of a table may be. Each is far above real use, and low enough that a file
// which is no table is refused soon, in little memory.
#ifndef URO_RUNTIME_TABLES_LIMITS_H
#define URO_RUNTIME_TABLES_LIMITS_H

enum {
    LONGEST_ROW = 64 << 20, // in bytes, and so that of a cell too
    MOST_COLUMNS = 16384,   // as in a spreadsheet
    DEEPEST_JSON = 512,

    // Beyond these, a nested value of JSON is kept as its text.
    DEEPEST_COLUMN = 16,
    MOST_NESTED_KEYS = 256,
};

#endif
