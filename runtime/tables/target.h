// Where the cells of an open table go: a target for each field of the script's rows, bound to its
// column and to the spelling of that. Threads share all of it, and only read it.
#ifndef URO_RUNTIME_TABLES_TARGET_H
#define URO_RUNTIME_TABLES_TARGET_H

#include "runtime/tables/columns_plan.h"
#include "runtime/tables/table.h"

typedef enum {
    TARGET_TEXT,
    TARGET_NUMBER,
    TARGET_INTEGER,
    TARGET_REAL,
    TARGET_LOGIC,
    TARGET_TIME,
    TARGET_INSTANT,
    TARGET_DURATION,
    TARGET_ENUM,
    TARGET_RECORD,
    TARGET_LIST,
} TargetKind;

typedef struct Target Target;
struct Target {
    TargetKind kind;
    const Shape *shape; // of its value
    bool is_optional;
    const ShapePart *field;

    int column;           // -1 if the sample has none for it
    const Survey *survey; // never NULL
    const char *label;    // such as `column 2 (n)`
    uint64_t origin;      // of its missing values

    Target *parts; // the fields of a record, or the element of a list
    int part_count;
    const Target **by_column; // of a record: NULL where the script needs none
};

typedef struct {
    Table *table;
    Target row;
    const ShapePart *source; // NULL if the rows keep none
    const int *source_order; // the columns that it must have, if the file has them in another order
    bool is_declared, is_whole;
} Binding;

// A column that the rows need and the table lacks is an error.
void urt_bind_table(Context *context, Binding *binding, Table *table, const Shape *row,
                    const List *plan);

// For any but a text, a record or a list. Returns NULL, or else what is wrong with the cell, to
// follow its text in a message.
const char *urt_convert_cell(Context *context, const Binding *binding, const Target *target,
                             Text cell, void *value, bool *has_fraction);
const char *urt_convert_number(const Target *target, Number number, void *value);

// What a target that is no optional says to a missing value.
#define NEEDS_VALUE                                                                                \
    "the value is missing; a field that may be is declared with a `?`, as in `Number?`"

// Writes LONGEST_MESSAGE bytes at most. `cell` may be NULL.
void urt_describe_misfit(char *message, const Binding *binding, const Target *target, int64_t line,
                         const Text *cell, const char *complaint);

#endif
