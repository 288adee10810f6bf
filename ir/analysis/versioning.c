// A speculative version gains where the loop takes elements of lists, computes with Numbers of few
// places, or assigns Integers that might be chosen without a branch.
#include "ir/analysis/versioning.h"

#include "ir/analysis/fractions.h"
#include "ir/analysis/loop_uses.h"

// A larger loop would cost more to compile twice than it is likely to gain.
enum { MAX_NODES = 4000 };

static bool gains(const Analysis *analysis, const Node *node) {
    if (node->kind == NODE_ASSIGN)
        return operand(node, 1)->type->kind == TYPE_INTEGER && operand(node, 1)->operation;
    return node->kind == NODE_INDEX || (node->operation && is_likely_fixed(analysis, node));
}

static bool survey(const Analysis *analysis, VersioningPlan *plan, const Node *node) {
    bool has_gain = gains(analysis, node);
    int known = plan->decimal_operators.count;
    bool is_cut = is_cut_quotient(analysis, node) || is_rounded_quotient(analysis, node);
    FOR_EACH (each, (is_cut ? operand(node, 0) : node)->operands)
        has_gain |= survey(analysis, plan, *each);
    if (node->operation && node->type->kind == TYPE_NUMBER && !is_likely_fixed(analysis, node)) {
        plan->decimal_operators.count = known; // the outermost speaks for those in it
        APPEND(analysis->arena, plan->decimal_operators, node);
    }
    return has_gain || is_cut;
}

VersioningPlan plan_versioning(const Analysis *analysis, const Node *loop) {
    LoopUses uses = find_loop_uses(analysis, loop, MAX_NODES);
    if (uses.node_count > MAX_NODES)
        return (VersioningPlan){.obstacle = "the loop is too large to compile twice"};
    VersioningPlan plan = {0};
    bool has_gain = false;
    for (int i = 0; i < loop->operands.count; i++)
        if (timing_of(loop, i) == RUNS_EACH_TURN)
            has_gain |= survey(analysis, &plan, operand(loop, i));
    if (!has_gain)
        plan.obstacle =
            plan.decimal_operators.count
                ? "so nothing in its body would gain from a second version"
                : "its body has no element of a list and no arithmetic on whole Numbers";
    FOR_EACH (use, uses.uses)
        if (!use->is_bound && places_held(analysis, use->variable) != ANY_PLACES)
            APPEND(analysis->arena, plan.guarded, use->variable);
    return plan;
}

bool reaches_into_records(const Node *loop) {
    FOR_EACH (each, loop->operands)
        if ((*each)->kind != NODE_LOOP && (*each)->kind != NODE_WHILE &&
            reaches_into_records(*each))
            return true;
    return loop->kind == NODE_FIELD && operand(loop, 0)->kind == NODE_INDEX;
}
