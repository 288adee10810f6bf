// Plans how chains run. A step may do its work inside the sort or the list before it.
//
// The lowering streams every list that it can. But a sort sees all of its input before it computes
// a key, and a loop sees its files as they were at the start. Where streaming could be told from
// that, the list is built whole first.
#include "ir/analysis/effects.h"
#include "ir/rewrite/rewriter.h"

// Whether the elements of the list lie in memory once it is open, so that any can be read next.
static bool has_random_access(const Node *list) {
    if (is_step(list, STEP_SKIP) || is_step(list, STEP_FIRST))
        return has_random_access(operand(list, 0));
    return !is_stream(list) || exhausts_source(list);
}

// Nothing may tell that the count is computed before the list, and not after it.
bool can_count_first(Rewriter *rewriter, const Node *first) {
    OptimisationLog *log = rewriter->log;
    if (changes_variables(rewriter->analysis, operand(first, 0)))
        return refrain(log, OPTIMISATION_TOP_K, first, "the sort or its list changes a variable");
    if (has_effect(rewriter->analysis, operand(first, 1),
                   ~(EFFECT_READS_VARIABLES | EFFECT_READS_CONSTANTS)))
        return refrain(log, OPTIMISATION_TOP_K, first,
                       "the count has to be computed after the sort; put it in a variable");
    return true;
}

static bool can_fuse(Rewriter *rewriter, const Node *step) {
    OptimisationLog *log = rewriter->log;
    const Node *input = operand(step, 0);
    if ((step->step == STEP_SKIP || step->step == STEP_LAST) &&
        (input->kind == NODE_RANGE || has_random_access(input)))
        return apply(log, OPTIMISATION_LEAP, step, "it leaps over the unwanted elements");
    return step->step == STEP_FIRST && is_step(input, STEP_ORDER) &&
           can_count_first(rewriter, step) &&
           apply(log, OPTIMISATION_TOP_K, step, "only the first elements are put in order");
}

// Whether the list still looks at files after it has given its first element. The lines of one open
// file do not count, so they keep to constant memory.
static bool looks_at_files_late(const Analysis *analysis, const Node *list) {
    if (!is_stream(list) || list->kind == NODE_BUILTIN)
        return has_flag(list, BUILTIN_LISTING);
    for (int i = 0; !exhausts_source(list) && i < list->operands.count; i++) {
        const Node *each = operand(list, i);
        Timing timing = timing_of(list, i);
        if (timing == RUNS_AS_SOURCE
                ? looks_at_files_late(analysis, each)
                : timing == RUNS_EACH_TURN && has_effect(analysis, each, EFFECT_USES_FILES))
            return true;
    }
    return false;
}

static bool loop_needs_whole_list(Rewriter *rewriter, const Node *loop) {
    const Analysis *analysis = rewriter->analysis;
    if (is_endless(operand(loop, 0)) || !looks_at_files_late(analysis, operand(loop, 0)))
        return false;
    if (has_effect(analysis, operand(loop, 1), EFFECT_CHANGES_FILES | EFFECT_CALLS))
        return !refrain(rewriter->log, OPTIMISATION_STREAM, loop,
                        "the body changes files or calls a function, so all are listed first");
    return !apply(rewriter->log, OPTIMISATION_STREAM, loop, "each file is taken as it is found");
}

// A file's properties are cheapest while the walk is at it. Only a function of the script, or a
// change to a variable, could tell that the keys were computed so early.
static bool sort_needs_whole_list(Rewriter *rewriter, const Node *sort) {
    const Node *source = sort;
    while (source->kind == NODE_STEP)
        source = operand(source, 0);
    if (!has_flag(source, BUILTIN_LISTING))
        return true;
    if (has_effect(rewriter->analysis, sort, EFFECT_CALLS | EFFECT_CHANGES_VARIABLES))
        return !refrain(rewriter->log, OPTIMISATION_STREAM, sort,
                        "the chain calls a function or changes a variable, so all files are "
                        "listed before their keys are computed");
    return !apply(rewriter->log, OPTIMISATION_STREAM, sort,
                  "the keys of each file are computed as it is found");
}

static Node *built_whole(Rewriter *rewriter, Node *list, const Variable *element) {
    Variable *whole = copy_variable(rewriter, element);
    whole->type = list->type;
    return make_let(rewriter, whole, list, make_read(rewriter, whole, list));
}

// A node is judged before its operands are, so only nodes that were analysed are asked about.
void plan_chains(Rewriter *rewriter, Node *tree) {
    if (tree->kind == NODE_STEP)
        tree->is_fused = can_fuse(rewriter, tree);
    if (tree->kind == NODE_COUNT && is_stream(operand(tree, 0)) &&
        has_random_access(operand(tree, 0)))
        tree->is_fused =
            apply(rewriter->log, OPTIMISATION_LEAP, tree, "@ follows from the lengths");
    bool needs_whole = tree->kind == NODE_LOOP
                           ? loop_needs_whole_list(rewriter, tree)
                           : is_step(tree, STEP_ORDER) && is_stream(operand(tree, 0)) &&
                                 sort_needs_whole_list(rewriter, tree);
    FOR_EACH (each, tree->operands)
        plan_chains(rewriter, *each);
    if (needs_whole)
        tree->operands.items[0] = built_whole(rewriter, operand(tree, 0), tree->variable);
}
