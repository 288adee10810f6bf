// What running a node may read, change and fail on, with all below it and all that it calls.
#ifndef URO_IR_ANALYSIS_EFFECTS_H
#define URO_IR_ANALYSIS_EFFECTS_H

#include "ir/analysis/analysis.h"

typedef enum {
    // A call passes these on from the function.
    EFFECT_FAILS = 1 << 0,
    EFFECT_ALLOCATES = 1 << 1, // or changes a count of references
    EFFECT_LOOPS = 1 << 2,
    EFFECT_CALLS = 1 << 3,
    EFFECT_RECURSES = 1 << 4,
    EFFECT_READS_CONSTANTS = 1 << 5, // those at the top level that are no literals
    EFFECT_READS_CLOCK = 1 << 6,
    EFFECT_USES_WORLD = 1 << 7, // reads or changes anything else outside the script
    EFFECT_USES_FILES = 1 << 8,
    EFFECT_CHANGES_FILES = 1 << 9, // or the location
    // It has a pass over a value that may take long without a loop, or many such passes.
    EFFECT_TAKES_LONG = 1 << 10,
    EFFECT_NEEDS_STACK = 1 << 11, // the runtime may recurse, or have large buffers in its frames

    // These stay inside the function.
    EFFECT_READS_VARIABLES = 1 << 12,
    EFFECT_CHANGES_VARIABLES = 1 << 13,
    EFFECT_RETURNS = 1 << 14,
    EFFECT_LOOPS_HERE = 1 << 15, // and not only in a function that it calls
    // And these inside the loop.
    EFFECT_BREAKS = 1 << 16,
    EFFECT_CONTINUES = 1 << 17,
} Effect;

// By node.
unsigned *find_effects(Arena *arena, const Program *program);

// Whether the node may have any of these Effects.
static inline bool has_effect(const Analysis *analysis, const Node *node, unsigned effects) {
    return analysis->effects[node->id] & effects;
}

static inline bool changes_variables(const Analysis *analysis, const Node *node) {
    return has_effect(analysis, node, EFFECT_CHANGES_VARIABLES);
}

// Whether running the node a second time, straight after the first, could be told from not. A
// recursion counts, as repeating it at each level would take time without bound.
static inline bool is_repeatable(const Analysis *analysis, const Node *node) {
    return !has_effect(analysis, node,
                       EFFECT_READS_CLOCK | EFFECT_USES_WORLD | EFFECT_CHANGES_VARIABLES |
                           EFFECT_RECURSES);
}

// Whether the node has one value in all rows of a batch, during which the clock stands still.
static inline bool is_row_invariant(const Analysis *analysis, const Node *node) {
    return !has_effect(analysis, node,
                       EFFECT_READS_VARIABLES | EFFECT_CHANGES_VARIABLES | EFFECT_CALLS |
                           EFFECT_LOOPS | EFFECT_USES_WORLD);
}

// Whether the node's own work grows with a text or a collection.
bool makes_pass(const Node *node);

// Whether an update, done again after it has added its key to a map, could tell
// that the key is there.
bool sees_own_key(const Node *statement);

bool is_regex_search(const Node *node);

// What a host must provide for a call of a function.
typedef struct {
    bool uses_context; // it may fail, allocate, loop or be interrupted
    bool reads_constants;
    bool recurses;
} Demands;

Demands demands_of(const Analysis *analysis, const Function *function, bool is_interruptible);

// Those of a host's call of the function, with the constants that are computed for it.
unsigned effects_of_entry(const Analysis *analysis, const Function *function);

#endif
