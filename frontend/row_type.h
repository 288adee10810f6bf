// The type of a table's rows, or of what `giving` makes: a record that has no name in the script.
// While a script is checked it has a field for each column, and then the source. Once it is known
// which of those the script uses, the others are taken out.
#ifndef URO_FRONTEND_ROW_TYPE_H
#define URO_FRONTEND_ROW_TYPE_H

#include "frontend/type.h"

typedef struct Column {
    const Name *name;
    const char *title; // for a header
    const Type *type;
    int cell;                      // its place in the row's source, or -1
    struct SampledColumn *sampled; // NULL unless its values come straight from a table

    bool is_named_by_run; // so another run may have a column of another type in its place
    bool is_used, is_changed;
    int field; // in the end; -1 if it is not used
} Column;

typedef ARRAY(Column) Columns;

typedef enum { ROWS_GIVEN, ROWS_OF_CSV, ROWS_OF_JSON } RowOrigin;

typedef struct RowType {
    Columns columns;
    RowOrigin origin;
    bool is_whole; // something prints, compares or hashes all of a row
    bool uses_source;
    bool is_settled;
    int source_field; // once it is, and if that is used
} RowType;

// Rows with the same columns have one type, unless that is settled already.
const Type *row_type(Unit *unit, Types *types, Columns columns, RowOrigin origin);

// The field of a record that a name stands for, or -1. Among columns, letter case and `_` need not
// agree.
int find_column(const Type *record, const char *name);

#endif
