// An innermost loop runs each statement once a turn at most, so the bounds of the terms and the
// count of the turns bound a total. Without its check in each turn the loop can be vectorised.
#include "ir/analysis/sums.h"

#include "ir/analysis/fractions.h"
#include "ir/analysis/loop_uses.h"
#include "ir/analysis/ranges.h"
#include "runtime/number/number_scale.h"

// The check before the loop then passes for some thousand million turns, however loose the bounds.
enum { MAX_STRIDE = 1 << 26, MAX_NODES = 200 };

// The most that the statement moves the variable's value, or -1 if it does not just add to it.
static int64_t size_of_term(const Analysis *analysis, const Node *statement) {
    if (statement->kind != NODE_ASSIGN || operand(statement, 0)->kind != NODE_VARIABLE)
        return -1;
    const Node *value = operand(statement, 1);
    if (value->kind != NODE_BUILTIN || value->operands.count != 2 ||
        (value->operation != OPERATOR_ADD && value->operation != OPERATOR_SUBTRACT))
        return -1;
    const Node *old = operand(value, 0);
    ValueRange term = range_of(analysis, operand(value, 1));
    if ((old->kind != NODE_VARIABLE && old->kind != NODE_TAKE) ||
        old->variable != operand(statement, 0)->variable || !is_within(term, MAX_STRIDE))
        return -1;
    return term.most > -term.least ? term.most : -term.least;
}

// Returns false if anything else changes the variable.
static bool gather_terms(const Analysis *analysis, const Node *node, Sum *sum) {
    for (int i = 0; i < node->operands.count; i++) {
        const Node *each = operand(node, i);
        if (timing_of(node, i) == RUNS_AS_PLACE && place_root(each) == sum->variable) {
            int64_t size = size_of_term(analysis, node);
            if (size < 0)
                return false;
            sum->stride += size;
            APPEND(analysis->arena, sum->operators, operand(node, 1));
        }
        if (!gather_terms(analysis, each, sum))
            return false;
    }
    return true;
}

Sums find_sums(const Analysis *analysis, const Node *loop) {
    Sums sums = {0};
    if (obstacle_to_hoisting(analysis, loop))
        return sums;
    LoopUses uses = find_loop_uses(analysis, loop, MAX_NODES);
    if (uses.node_count > MAX_NODES)
        return sums;
    FOR_EACH (use, uses.uses) {
        Sum sum = {.variable = use->variable};
        int places =
            sum.variable->type->kind == TYPE_INTEGER ? 0 : places_held(analysis, sum.variable);
        if (use->is_bound || places == ANY_PLACES ||
            !gather_terms(analysis, operand(loop, 1), &sum))
            continue;
        sum.stride *= small_powers[places];
        if (sum.stride > 0 && sum.stride <= MAX_STRIDE)
            APPEND(analysis->arena, sums, sum);
    }
    return sums;
}
