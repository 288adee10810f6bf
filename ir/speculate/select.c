// If-conversion. LLVM cannot remove a branch whose arms check for overflow. In the speculative
// version an arm that fails only deoptimises, so it is safe to compute one that is not taken.
#include "ir/speculate/speculate.h"

#include "ir/analysis/branches.h"
#include "ir/analysis/fractions.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"

static LLVMValueRef lower_arm(Lowering *lowering, const Node *arm, LLVMValueRef is_taken) {
    Speculation *speculation = &lowering->frame->speculation;
    speculation->is_ahead = true;
    speculation->is_taken = is_taken;
    LLVMValueRef value = lower_value(lowering, arm).llvm;
    speculation->is_taken = NULL;
    speculation->is_ahead = false;
    return arm->type->kind == TYPE_NUMBER ? part_of(lowering, value, 0) : value;
}

static bool can_select(Lowering *lowering, const Node *node, const Selection *selection) {
    // Reals cannot fail, so they need no guard. In a loop the choice is left to LLVM, as a branch
    // may be what keeps a turn short.
    const Node *first = selection->arms[0].one;
    if (first->type->kind == TYPE_REAL)
        return lowering->options.entry_point_count > 0 && !lowering->frame->loop &&
               is_cheap_and_real(selection);
    if (!can_guard(lowering) || !is_likely_whole(lowering->analysis, first))
        return false;
    return is_cheap_and_whole(lowering->analysis, selection) ||
           refrain(lowering->log, OPTIMISATION_IF_CONVERSION, node,
                   "an arm of @ is more than a few steps of arithmetic on whole numbers");
}

static LLVMValueRef select_arm(Lowering *lowering, Arms arms, LLVMValueRef condition) {
    LLVMValueRef first = lower_arm(lowering, arms.one, condition);
    LLVMValueRef second =
        lower_arm(lowering, arms.other, LLVMBuildNot(lowering->builder, condition, ""));
    LLVMValueRef chosen = LLVMBuildSelect(lowering->builder, condition, first, second, "");
    mark_unpredictable(lowering, chosen);
    return arms.one->type->kind == TYPE_NUMBER ? whole_number(lowering, chosen) : chosen;
}

LLVMValueRef lower_as_select(Lowering *lowering, const Node *node, LLVMValueRef condition) {
    Selection selection;
    if (!find_selection(node, &selection) || !can_select(lowering, node, &selection) ||
        !apply(lowering->log, OPTIMISATION_IF_CONVERSION, node,
               "@ computes both arms and picks one without a branch"))
        return NULL;
    // No variable changes until the last guard is past.
    LLVMValueRef chosen[MAX_TARGETS] = {NULL};
    for (int i = 0; i < selection.count; i++)
        chosen[i] = select_arm(lowering, selection.arms[i], condition);
    for (int i = 0; i < selection.count && selection.arms[i].target; i++)
        set_variable(lowering, selection.arms[i].target, chosen[i]);
    return chosen[0];
}
