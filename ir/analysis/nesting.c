// The time that LLVM takes over loops inside each other can double with each level.
#include "ir/analysis/cost.h"

#include "frontend/evaluation.h"

enum { MOST_INLINED_LEVELS = 5 };

static int nesting_of_function(const Analysis *analysis, const Function *function) {
    int *known = &analysis->costs[function->id].nesting;
    if (!*known) {
        *known = 1; // for a call of itself
        *known = 1 + loop_nesting(analysis, function->body);
    }
    return *known - 1;
}

bool nests_too_deeply_to_inline(const Analysis *analysis, const Function *function) {
    return nesting_of_function(analysis, function) > MOST_INLINED_LEVELS &&
           !is_small_function(analysis, function);
}

int loop_nesting(const Analysis *analysis, const Node *node) {
    int deepest = node->kind == NODE_CALL && !nests_too_deeply_to_inline(analysis, node->function)
                      ? nesting_of_function(analysis, node->function)
                      : 0;
    for (int i = 0; i < node->operands.count; i++) {
        int levels =
            loop_nesting(analysis, operand(node, i)) + (timing_of(node, i) == RUNS_EACH_TURN);
        deepest = levels > deepest ? levels : deepest;
    }
    return deepest;
}
