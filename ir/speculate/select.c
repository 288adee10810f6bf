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

static bool can_select(Lowering *lowering, const Node *node, Arms arms) {
    // Reals cannot fail, so they need no guard. In a loop the choice is left to LLVM, as a branch
    // may be what keeps a turn short.
    if (arms.one->type->kind == TYPE_REAL)
        return lowering->options.entry_point_count > 0 && !lowering->frame->loop &&
               are_cheap_and_real(arms);
    if (!can_guard(lowering) || !is_likely_whole(lowering->analysis, arms.one))
        return false;
    return are_cheap_and_whole(lowering->analysis, arms) ||
           refrain(lowering->log, OPTIMISATION_IF_CONVERSION, node,
                   "an arm of @ is more than a few steps of arithmetic on whole numbers");
}

LLVMValueRef lower_as_select(Lowering *lowering, const Node *node, LLVMValueRef condition) {
    Arms arms;
    if (!find_arms(node, &arms) || !can_select(lowering, node, arms) ||
        !apply(lowering->log, OPTIMISATION_IF_CONVERSION, node,
               "@ computes both arms and picks one without a branch"))
        return NULL;
    LLVMValueRef first = lower_arm(lowering, arms.one, condition);
    LLVMValueRef second =
        lower_arm(lowering, arms.other, LLVMBuildNot(lowering->builder, condition, ""));
    LLVMValueRef chosen = LLVMBuildSelect(lowering->builder, condition, first, second, "");
    if (arms.one->type->kind == TYPE_NUMBER)
        chosen = whole_number(lowering, chosen);
    if (arms.target)
        set_variable(lowering, arms.target, chosen);
    return chosen;
}
