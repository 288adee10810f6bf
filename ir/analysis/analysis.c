// Runs the analyses, each after those that it builds on.
#include "ir/analysis/analysis.h"

#include "ir/analysis/cost.h"
#include "ir/analysis/effects.h"
#include "ir/analysis/fractions.h"
#include "ir/analysis/ranges.h"
#include "ir/analysis/variables.h"

Nodes trees_of(Arena *arena, const Program *program) {
    Nodes trees = {0};
    APPEND(arena, trees, program->script);
    FOR_EACH (constant, program->constants)
        APPEND(arena, trees, *constant);
    FOR_EACH (function, program->functions)
        APPEND(arena, trees, (*function)->body);
    return trees;
}

Analysis *analyse_effects(Arena *arena, const Program *program) {
    Analysis *analysis = NEW(arena, Analysis);
    *analysis = (Analysis){.arena = arena, .program = program};
    analysis->variables = find_variables(arena, program);
    analysis->effects = find_effects(arena, program);
    return analysis;
}

const Analysis *analyse(Arena *arena, const Program *program) {
    Analysis *analysis = analyse_effects(arena, program);
    guess_fractions(analysis);
    find_ranges(analysis);
    analysis->costs = NEW_ARRAY(arena, CallCost, program->functions.count);
    return analysis;
}
