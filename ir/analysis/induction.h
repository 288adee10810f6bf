// Which checks of a loop can be made once, before it: range-check elimination.
#ifndef URO_IR_ANALYSIS_INDUCTION_H
#define URO_IR_ANALYSIS_INDUCTION_H

#include "ir/analysis/analysis.h"

typedef ARRAY(const Node *) NodeList;

typedef struct {
    const Node *node;
    const char *reason; // in words as for `refrain`
} Obstacle;

// An element that the loop changes, in a list that can get no other owner while the loop runs.
typedef struct {
    const Node *element;
    bool is_first;     // of those in its list
    bool needs_checks; // the list is a part of a variable, and is found only after the checks
} SoleOwner;

typedef struct {
    // The declarations to compute and the elements to find for the first and the last turn, in the
    // order of the body. If that neither overflows nor leaves a list, no turn does.
    NodeList checks;
    NodeList elements;  // all that are then known to be inside their lists
    NodeList operators; // and those known not to overflow
    ARRAY(SoleOwner) sole_owners;
    ARRAY(Obstacle) checked_elements; // those that keep their check
    ARRAY(Obstacle) shared_elements;  // those that keep their test for another owner
} HoistingPlan;

// The facts hold only where the likely whole Numbers are guarded.
HoistingPlan plan_hoisting(const Analysis *analysis, const Node *loop);

// NULL for an innermost loop whose turns are counted ahead and all made.
const char *obstacle_to_hoisting(const Analysis *analysis, const Node *loop);

// Whether a position is written as one from the end, and so is expected to be negative.
bool counts_from_end(const Node *position);

#endif
