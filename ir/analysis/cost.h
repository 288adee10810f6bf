// Estimates of work and of size, for the choices of what to optimise, inline and compute ahead.
#ifndef URO_IR_ANALYSIS_COST_H
#define URO_IR_ANALYSIS_COST_H

#include "ir/analysis/analysis.h"

// Each is 0 until it has been estimated.
typedef struct CallCost {
    double work; // of one call
    int size;    // in nodes, with the small functions that it calls
    int nesting; // one more than that of its loops
} CallCost;

// ---- cost.c

// Whether the node may run for long enough to repay the optimiser.
bool is_hot(const Analysis *analysis, const Node *node);

// ---- size.c

// Whether the function is small enough to be inlined at every call.
bool is_small_function(const Analysis *analysis, const Function *function);

// How often a small function that calls itself can be inlined into itself, up to MAX_CLONES.
enum { MAX_CLONES = 3 };
int clones_to_unroll(const Analysis *analysis, const Function *function);

// ---- nesting.c

// How many loops lie inside each other, with those of the functions that may be inlined.
int loop_nesting(const Analysis *analysis, const Node *node);

// Whether the function's loops are too deep to go inside those of a caller.
bool nests_too_deeply_to_inline(const Analysis *analysis, const Function *function);

#endif
