// What the checker keeps of the tables that a script reads and writes.
//
// Two findings make it check the script again. A column that has no value in the sample is Text at
// first, and takes another type if that leads to an error. And a table that a run names, but that
// cannot be read now, has no columns at all: its statement becomes a `fail`, and the rest of the
// block is left out, so the script can still say how it is used.
#ifndef URO_FRONTEND_CHECK_TABLE_USES_H
#define URO_FRONTEND_CHECK_TABLE_USES_H

#include "frontend/row_type.h"
#include "frontend/sample.h"
#include "frontend/typed.h"

typedef struct {
    SampledColumn *column;
    Span span;
} Mention;

// A list of texts, to be filled once the columns are settled. See runtime/tables/columns_plan.h.
typedef struct {
    Node *list;
    const Type *row;
    bool is_for_reader;
} PendingPlan;

typedef struct {
    Node *is_as_read; // a constant
    const Column *column;
} CellText;

typedef struct {
    ARRAY(Mention) mentions; // of Text columns and blank ones
    int blamed_errors;
    ARRAY(SampledColumn *) to_guess;
    ARRAY(PendingPlan) plans;
    ARRAY(CellText) cell_texts;
    Nodes names; // the reads of variables that name a column

    const char *postponed; // the first error that is left to the run
    Span postponed_at;
    const Syntax *block; // that has its statement
    int statement;
} TableUses;

#endif
