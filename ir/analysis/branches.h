// Which choices are better computed on both sides than branched on: if-conversion.
#ifndef URO_IR_ANALYSIS_BRANCHES_H
#define URO_IR_ANALYSIS_BRANCHES_H

#include "ir/analysis/analysis.h"

// A `? :`, or an `if` whose branches only assign to the same variable.
typedef struct {
    const Node *one;
    const Node *other;
    const Variable *target; // NULL for a `? :`
} Arms;

// Returns false if the node is neither.
bool find_arms(const Node *node, Arms *arms);

// A few operations on likely whole numbers, which can fail only by overflow.
bool are_cheap_and_whole(const Analysis *analysis, Arms arms);

// A few operations on Reals, which cannot fail.
bool are_cheap_and_real(Arms arms);

// Whether computing the node may cost more than a mispredicted branch.
bool is_dearer_than_branch(const Node *node);

#endif
