// Which choices are better computed on both sides than branched on: if-conversion.
#ifndef URO_IR_ANALYSIS_BRANCHES_H
#define URO_IR_ANALYSIS_BRANCHES_H

#include "ir/analysis/analysis.h"

// The two values of a `? :`, or those that an `if` may leave in one variable.
typedef struct {
    const Node *one;
    const Node *other;
    const Variable *target; // NULL for a `? :`
} Arms;

enum { MAX_TARGETS = 3 };

// A `? :`, or an `if` whose branches only assign to variables. No value depends on an assignment
// before it, so all can be computed first.
typedef struct {
    Arms arms[MAX_TARGETS];
    int count;
} Selection;

// Returns false if the node is neither.
bool find_selection(const Node *node, Selection *selection);

// A few operations on likely whole numbers, which can fail only by overflow.
bool is_cheap_and_whole(const Analysis *analysis, const Selection *selection);

// A few operations on Reals, which cannot fail.
bool is_cheap_and_real(const Selection *selection);

// Whether computing the node may cost more than a mispredicted branch.
bool is_dearer_than_branch(const Node *node);

#endif
