// What the compiler learns of a table from its header and its first rows.
#ifndef URO_FRONTEND_SAMPLE_H
#define URO_FRONTEND_SAMPLE_H

#include "frontend/unit.h"
#include "runtime/tables/table.h"

typedef struct SampledColumn SampledColumn;
struct SampledColumn {
    const char *name, *title;
    ColumnKind kind;
    bool is_of_csv;
    bool has_missing;
    bool is_blank;     // in the sample, so `kind` is a guess
    bool is_guessed;   // all the guesses have been tried
    bool is_ambiguous; // Text, as its values can be read in two ways
    bool is_spoilt;    // Text, though most of its cells are values, or they have a unit
    const char *why;   // it is Text, for a hint
    ARRAY(SampledColumn *) columns;
    SampledColumn *element;
};

typedef struct SampledTable {
    const char *key;     // its path and its options
    const char *failure; // why it could not be read, or NULL
    SampledColumn row;
} SampledTable;

extern const char *const table_option_names[TABLE_OPTION_COUNT];

// `path` is NULL for standard input, and `options` has a text for each TableOption. A unit looks
// into each table once.
SampledTable *sample_table(Unit *unit, const Text *path, const Text *options);

// The declarations of a record `Row` for the table, and of those that it holds.
const char *describe_table(Unit *unit, const SampledTable *table);

#endif
