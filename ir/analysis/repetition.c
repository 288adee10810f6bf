#include "ir/analysis/repetition.h"

static void mark_calls(bool *repeated, const Node *node, bool repeats) {
    if (refers_to_function(node))
        repeated[node->function->id] |= repeats || node->function->is_value;
    for (int i = 0; i < node->operands.count; i++)
        mark_calls(repeated, operand(node, i), repeats || timing_of(node, i) == RUNS_EACH_TURN);
}

bool *find_repeated_functions(const Analysis *analysis) {
    const Program *program = analysis->program;
    bool *repeated = NEW_ARRAY(analysis->arena, bool, program->functions.count + 1);
    mark_calls(repeated, program->script, false);
    FOR_EACH (function, program->functions)
        mark_calls(repeated, (*function)->body, true);
    return repeated;
}
