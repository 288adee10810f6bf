// What the turns of one loop do with each variable.
#ifndef URO_IR_ANALYSIS_LOOP_USES_H
#define URO_IR_ANALYSIS_LOOP_USES_H

#include "ir/analysis/analysis.h"

enum { UNCHANGED = 1 << 20 };

typedef struct {
    const Variable *variable;
    // How many elements or fields deep the shallowest change to it is. A key that may be added
    // changes the map itself. A variable that is bound anew in each turn has 0.
    int change_depth;
    bool is_bound;  // in the loop, or by it
    bool is_copied; // a list in it may get another owner
} LoopUse;

typedef struct {
    Arena *arena;
    ARRAY(LoopUse) uses;
    int node_count;
} LoopUses;

// Gives up after `most_nodes`, and then `node_count` is above that.
LoopUses find_loop_uses(const Analysis *analysis, const Node *loop, int most_nodes);

LoopUse use_in_loop(const LoopUses *uses, const Variable *variable);

// How many elements or fields below its variable a place is.
int depth_of_place(const Node *place);

#endif
