// A `giving` with totals is three steps. The first maps each element to a record of its keys and of
// the arguments of the totals. STEP_GROUP makes of those a record for each group, with its keys and
// its totals. The third maps that to the row, whose items may compute with them.
#ifndef URO_FRONTEND_CHECK_GROUPING_H
#define URO_FRONTEND_CHECK_GROUPING_H

#include "frontend/check/checker.h"
#include "runtime/query/totals_plan.h"

typedef struct {
    Total total;
    int argument; // among the inputs
} PlannedTotal;

typedef struct Grouping {
    int key_count;
    ARRAY(const Syntax *) written_keys; // NULL for one that does not depend on the element
    Nodes inputs;                       // the keys, and then the arguments
    ARRAY(PlannedTotal) totals;
    Type *output;    // it grows as totals are met
    Variable *group; // one of those, in the third step
    bool is_in_total;
} Grouping;

// ---- totals.c

void start_grouping(Checker *checker, Grouping *grouping, Span span);
void add_key(Checker *checker, Grouping *grouping, Node *key);
// `first` is the first step, which lacks its value. Gives the second.
Node *finish_grouping(Checker *checker, Grouping *grouping, Node *first);

#endif
