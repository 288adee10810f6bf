// The order of evaluation. This is its one definition: narrowing, the analyses and the lowering all
// take it from here.
//
// Operands stand in a node in the order in which they were written, and run in that order. Where a
// construct has another natural order, the checker holds the early parts in variables. The Timing
// of an operand says whether and how often it runs.
//
// A chain runs in two phases. Opening it runs the lists that it starts from and the arguments of
// its steps. Then each turn takes one element through all the steps and into whatever reads the
// chain.
#ifndef URO_FRONTEND_EVALUATION_H
#define URO_FRONTEND_EVALUATION_H

#include "frontend/typed.h"

typedef enum {
    RUNS_ONCE,
    RUNS_IF_CHOSEN, // at most once, as the operands before it decide
    RUNS_AS_PLACE,  // its positions run once; it is looked up and changed after the other operands
    RUNS_AS_SOURCE, // a list that is opened once, and then gives an element in each turn
    RUNS_EACH_TURN, // the turns begin after all the operands above
    RUNS_AT_END,    // once, after the last turn
} Timing;

Timing timing_of(const Node *node, int position);

// Whether the list's elements can be had one by one without building it.
bool is_stream(const Node *node);

// Whether the node reads its source to the end before it gives anything.
bool exhausts_source(const Node *node);

// Whether reading the list may never come to an end.
bool is_endless(const Node *list);

typedef struct OrderedWalk OrderedWalk;
struct OrderedWalk {
    // The node has run, after its operands. A stream that is read as a source is not reported.
    void (*has_run)(OrderedWalk *walk, const Node *node);
    // The branch that the condition chose is over. What follows may run in place of it.
    void (*passes_over)(OrderedWalk *walk, const Node *condition);
    bool is_later_turn;
};

// Goes through the tree as a run would that takes every branch. The turns of a loop or a chain are
// walked twice, so that each part of a turn is also seen after all the others.
void walk_in_order(OrderedWalk *walk, const Node *node);

#endif
