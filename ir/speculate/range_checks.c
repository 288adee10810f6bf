// Writes the checks that ir/analysis/induction.h and sums.h have moved in front of a loop, which
// can then be vectorised. A check that fails there only deoptimises, and the general version then
// finds the error in the turn where it belongs.
#include "ir/speculate/speculate.h"

#include "ir/analysis/ranges.h"
#include "ir/analysis/sums.h"
#include "ir/chain/chain.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/place.h"

bool is_proved(const Lowering *lowering, const Node *node, Proof proof) {
    return is_speculative(lowering) && lowering->speculated[node->id].proofs & proof;
}

static void mark_proved(Lowering *lowering, NodeList nodes) {
    FOR_EACH (node, nodes)
        lowering->speculated[(*node)->id].proofs |= PROVED_TO_FIT;
}

static void check_turn(Lowering *lowering, const Node *loop, NodeList checks, LLVMValueRef turn) {
    const Node *list = operand(loop, 0);
    if (loop->variable && list->kind == NODE_RANGE)
        set_variable(lowering, loop->variable, whole_range_element(lowering, list, turn));
    if (loop->index)
        set_variable(lowering, loop->index, whole_number(lowering, turn));
    FOR_EACH (each, checks) {
        const Node *check = *each;
        LLVMValueRef first = lower_value(lowering, operand(check, 0)).llvm;
        if (check->kind == NODE_DECLARE)
            set_variable(lowering, check->variable, first);
        else
            checked_position(lowering, first, lower_value(lowering, operand(check, 1)).llvm, check);
    }
}

static void check_both_ends(Lowering *lowering, const Node *loop, const HoistingPlan *plan,
                            LLVMBasicBlockRef done) {
    const Node *list = operand(loop, 0);
    LLVMValueRef first = get_state(lowering, list, STATE_POSITION, lowering->word);
    LLVMValueRef limit = get_state(lowering, list, STATE_LIMIT, lowering->word);
    jump_unless(lowering, test(lowering, first, LLVMIntSLT, limit), done);
    // The last element of a longer range might not fit 64 bits.
    deoptimise_if(lowering, test(lowering, limit, LLVMIntSGT, word(lowering, MOST_TURNS)));
    guard_range(lowering, list);
    check_turn(lowering, loop, plan->checks, first);
    check_turn(lowering, loop, plan->checks, plus(lowering, limit, -1));
    mark_proved(lowering, plan->elements);
    mark_proved(lowering, plan->operators);
}

// A loop around this one may have seen to a list already.
static void unshare_lists(Lowering *lowering, const HoistingPlan *plan, bool after_checks) {
    FOR_EACH (owner, plan->sole_owners) {
        const Node *element = owner->element;
        if (owner->needs_checks != after_checks || is_proved(lowering, element, PROVED_UNSHARED) ||
            !apply(lowering->log, OPTIMISATION_UNSHARE, element,
                   "@ is written without a test for other owners of its list"))
            continue;
        if (owner->is_first)
            unshare_place(lowering, operand(element, 0));
        lowering->speculated[element->id].proofs |= PROVED_UNSHARED;
    }
}

static void note_obstacles(Lowering *lowering, const HoistingPlan *plan) {
    FOR_EACH (obstacle, plan->checked_elements)
        refrain(lowering->log, OPTIMISATION_RANGE_CHECKS, obstacle->node, obstacle->reason);
    FOR_EACH (obstacle, plan->shared_elements)
        if (!is_proved(lowering, obstacle->node, PROVED_UNSHARED))
            refrain(lowering->log, OPTIMISATION_UNSHARE, obstacle->node, obstacle->reason);
}

static void check_sum(Lowering *lowering, const Node *loop, const Sum *sum) {
    LLVMBuilderRef builder = lowering->builder;
    const Node *list = operand(loop, 0);
    LLVMValueRef first = get_state(lowering, list, STATE_POSITION, lowering->word);
    LLVMValueRef limit = get_state(lowering, list, STATE_LIMIT, lowering->word);
    LLVMValueRef turns = LLVMBuildSub(builder, limit, first, "");
    deoptimise_if(lowering,
                  test(lowering, turns, LLVMIntSGT, word(lowering, SUM_HEADROOM / sum->stride)));
    guard_variable(lowering, sum->variable);
    LLVMValueRef total = get_variable(lowering, sum->variable);
    if (sum->variable->type->kind == TYPE_NUMBER)
        total = part_of(lowering, total, 0);
    total = LLVMBuildAdd(builder, total, word(lowering, SUM_HEADROOM), "");
    deoptimise_if(lowering, test(lowering, total, LLVMIntUGE, word(lowering, 2 * SUM_HEADROOM)));
    mark_proved(lowering, sum->operators);
}

void hoist_checks(Lowering *lowering, const Node *loop, LLVMBasicBlockRef done) {
    Sums sums = find_sums(lowering->analysis, loop);
    FOR_EACH (sum, sums)
        if (apply(lowering->log, OPTIMISATION_RANGE_CHECKS, sum->operators.items[0],
                  "@ is checked for overflow once, before the loop"))
            check_sum(lowering, loop, sum);
    HoistingPlan plan = plan_hoisting(lowering->analysis, loop);
    note_obstacles(lowering, &plan);
    unshare_lists(lowering, &plan, false);
    bool has_checks = false;
    FOR_EACH (element, plan.elements)
        has_checks = apply(lowering->log, OPTIMISATION_RANGE_CHECKS, *element,
                           "@ is checked once, before the loop");
    if (!has_checks)
        return;
    lowering->frame->speculation.is_ahead = true;
    check_both_ends(lowering, loop, &plan, done);
    unshare_lists(lowering, &plan, true);
    lowering->frame->speculation.is_ahead = false;
}
