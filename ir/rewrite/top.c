// `order by ... first N` over a file would hold all of the file. It becomes a step that keeps only
// the best so far, and the keys of each element are computed as it is read.
#include "ir/analysis/effects.h"
#include "ir/rewrite/rewriter.h"

const Node *input_of_chain(const Node *list) {
    while (list->operands.count && is_stream(list) && !exhausts_source(list) &&
           timing_of(list, 0) == RUNS_AS_SOURCE)
        list = operand(list, 0);
    return reads_table(list) || has_flag(list, BUILTIN_LINES) ? list : NULL;
}

static bool can_bound(Rewriter *rewriter, const Node *first) {
    const Node *sort = is_step(first, STEP_FIRST) ? operand(first, 0) : NULL;
    if (!sort || !is_step(sort, STEP_ORDER) || !input_of_chain(operand(sort, 0)) ||
        !can_count_first(rewriter, first))
        return false;
    for (int i = 1; i < sort->operands.count; i++)
        if (has_effect(rewriter->analysis, operand(sort, i), EFFECT_USES_WORLD))
            return false;
    return apply(rewriter->log, OPTIMISATION_TOP_K, first,
                 "only the best elements so far are kept");
}

static void bound(Rewriter *rewriter, Node *first) {
    Arena *arena = rewriter->arena;
    Node *sort = operand(first, 0), *count = operand(first, 1);
    Node *record = make_node(rewriter, NODE_RECORD, NULL, sort);
    Node *plan =
        make_node(rewriter, NODE_LIST,
                  list_type(rewriter->types, simple_type(rewriter->types, TYPE_INTEGER)), sort);
    APPEND(arena, record->operands, make_read(rewriter, sort->variable, sort));
    for (int i = 1; i < sort->operands.count; i++) {
        APPEND(arena, record->operands, operand(operand(sort, i), 0));
        APPEND(arena, plan->operands,
               make_constant(rewriter, TYPE_INTEGER, operand(sort, i)->descending, sort));
    }
    record->type = make_record_type(rewriter, "<keyed>", record->operands);
    sort->step = STEP_MAP;
    sort->type = list_type(rewriter->types, record->type);
    sort->operands.count = 1;
    APPEND(arena, sort->operands, record);
    first->step = STEP_TOP;
    first->operands.items[1] = plan;
    APPEND(arena, first->operands, count);
}

static void visit(Rewriter *rewriter, Node *node) {
    bool bounds = can_bound(rewriter, node);
    FOR_EACH (each, node->operands)
        visit(rewriter, *each);
    if (bounds)
        bound(rewriter, node);
}

void bound_sorts(Rewriter *rewriter) {
    FOR_EACH (tree, rewriter->trees)
        visit(rewriter, *tree);
}
