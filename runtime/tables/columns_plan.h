// How the compiler describes the columns of a type of rows to the reader and the writer, in a list
// of texts. The first has a letter for each trait of the whole. Each of the rest is a column:
//
//     FIELD CELL KIND TITLE       such as "2 5 n Unit Price"
//
// FIELD is its field in the record, or -1 if the script never needs its value. CELL is its place in
// the row's source, or -1. KIND is `n` for numbers, and else `t`. The reader gets names for titles.
#ifndef URO_RUNTIME_TABLES_COLUMNS_PLAN_H
#define URO_RUNTIME_TABLES_COLUMNS_PLAN_H

#include <stdlib.h>

#include "runtime/collections/list.h"
#include "runtime/text/text.h"

enum {
    TRAIT_DECLARED = 'd', // the fields find their columns by name, and none are listed
    TRAIT_JSON = 'j',     // the type was inferred from JSON, and none are listed
    TRAIT_WHOLE = 'w',    // the script uses all the columns that it knows of
};

typedef struct {
    int field, cell;
    bool is_numeric;
    Text title;
} PlannedColumn;

static inline bool plan_has_trait(const List *plan, char trait) {
    Text traits = *(const Text *)list_elements(plan);
    return traits.length && memchr(traits.bytes, trait, traits.length);
}

static inline int planned_count(const List *plan) {
    return (int)plan->count - 1;
}

static inline PlannedColumn planned_column(const List *plan, int position) {
    Text text = ((const Text *)list_elements(plan))[position + 1];
    PlannedColumn column;
    char *at;
    column.field = (int)strtol(text.bytes, &at, 10);
    column.cell = (int)strtol(at, &at, 10);
    column.is_numeric = at[1] == 'n';
    column.title = text_slice(text, (size_t)(at + 3 - text.bytes), text.length);
    return column;
}

// The last field of a row may be its source: its cells as they were read, each followed by the
// separator. It has no name, and plays no part in comparisons.
extern const Shape urt_source_shape;

static inline const ShapePart *source_part(const Shape *row) {
    const ShapePart *last = row->part_count ? &row->parts[row->part_count - 1] : NULL;
    return last && last->shape == &urt_source_shape ? last : NULL;
}

#endif
