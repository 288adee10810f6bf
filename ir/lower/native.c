// The arithmetic of Integers and Reals, which is the machine's own. Reals get no fast-math flags
// and no fused operations, so the optimiser cannot change a result.
#include "ir/lower/expression.h"

#include "ir/analysis/ranges.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/speculate/speculate.h"

// A multiplication that checks for overflow takes three cycles, where `3 * n + 1` could take one.
// The guard for a generous range is off that path, and LLVM can often carry it to the next
// addition.
static bool guard_factor(Lowering *lowering, LLVMValueRef factor, LLVMValueRef value) {
    enum { LARGEST_FACTOR = 10, SAFE_BITS = 59 };
    if (!can_guard(lowering) || !LLVMIsAConstantInt(factor) ||
        LLVMConstIntGetZExtValue(factor) > LARGEST_FACTOR)
        return false;
    LLVMValueRef shifted =
        LLVMBuildAdd(lowering->builder, value, word(lowering, INT64_C(1) << SAFE_BITS), "");
    deoptimise_if(lowering,
                  test(lowering, shifted, LLVMIntUGE, word(lowering, INT64_C(2) << SAFE_BITS)));
    return true;
}

// What is computed ahead may have operands that no run would give it.
static bool trusts_ranges(const Lowering *lowering) {
    return lowering->frame->is_optimised && !lowering->frame->speculation.is_taken;
}

static bool cannot_overflow(Lowering *lowering, const Node *node) {
    return is_proved(lowering, node, PROVED_TO_FIT) ||
           (trusts_ranges(lowering) && is_bounded(range_of(lowering->analysis, node)) &&
            apply(lowering->log, OPTIMISATION_VALUE_RANGES, node, "@ cannot overflow"));
}

LLVMValueRef compute_checked(Lowering *lowering, Operator operation, const Node *node,
                             LLVMValueRef left, LLVMValueRef right, LLVMValueRef *overflows) {
    static const struct {
        const char *checked;
        LLVMValueRef (*unchecked)(LLVMBuilderRef, LLVMValueRef, LLVMValueRef, const char *);
    } ways[] = {
        [OPERATOR_ADD] = {"llvm.sadd.with.overflow", LLVMBuildNSWAdd},
        [OPERATOR_SUBTRACT] = {"llvm.ssub.with.overflow", LLVMBuildNSWSub},
        [OPERATOR_MULTIPLY] = {"llvm.smul.with.overflow", LLVMBuildNSWMul},
    };
    ASSUME(ways[operation].checked && ways[operation].unchecked);
    *overflows = NULL;
    if ((node && cannot_overflow(lowering, node)) ||
        (operation == OPERATOR_MULTIPLY &&
         (guard_factor(lowering, left, right) || guard_factor(lowering, right, left))))
        return ways[operation].unchecked(lowering->builder, left, right, "");
    LLVMValueRef outcome = call_intrinsic(lowering, ways[operation].checked, VALUES(left, right));
    *overflows = part_of(lowering, outcome, 1);
    return part_of(lowering, outcome, 0);
}

static LLVMValueRef compute_integer(Lowering *lowering, const Node *node, LLVMValueRef left,
                                    LLVMValueRef right) {
    LLVMBuilderRef builder = lowering->builder;
    if (node->operation == OPERATOR_REMAINDER) {
        fail_if(lowering, LLVMBuildIsNull(builder, right, ""), node, "division by zero");
        // By -1 the instruction can trap, and by 1 it gives the same.
        LLVMValueRef is_minus_one = test(lowering, right, LLVMIntEQ, word(lowering, -1));
        return remainder_of(lowering, node, left,
                            LLVMBuildSelect(builder, is_minus_one, word(lowering, 1), right, ""));
    }
    LLVMValueRef overflows = NULL;
    LLVMValueRef result = compute_checked(lowering, node->operation, node, left, right, &overflows);
    if (overflows)
        fail_if(lowering, overflows, node, "Integer overflow: the result does not fit 64 bits");
    return result;
}

LLVMValueRef compute_native(Lowering *lowering, const Node *node, const Value *values) {
    static const LLVMOpcode real_opcodes[] = {
        [OPERATOR_ADD] = LLVMFAdd,       [OPERATOR_SUBTRACT] = LLVMFSub,
        [OPERATOR_MULTIPLY] = LLVMFMul,  [OPERATOR_DIVIDE] = LLVMFDiv,
        [OPERATOR_REMAINDER] = LLVMFRem,
    };
    bool negates = node->operands.count == 1;
    LLVMValueRef right = values[negates ? 0 : 1].llvm;
    if (node->type->kind == TYPE_INTEGER)
        return compute_integer(lowering, node, negates ? word(lowering, 0) : values[0].llvm, right);
    if (negates)
        return LLVMBuildFNeg(lowering->builder, right, "");
    return LLVMBuildBinOp(lowering->builder, real_opcodes[node->operation], values[0].llvm, right,
                          "");
}

// Dividing by a constant is a multiplication, which takes three instructions more for a dividend
// that may be negative. Few are, so those go another way.
LLVMValueRef remainder_of(Lowering *lowering, const Node *node, LLVMValueRef left,
                          LLVMValueRef right) {
    if (trusts_ranges(lowering) && range_of(lowering->analysis, operand(node, 0)).least >= 0 &&
        range_of(lowering->analysis, operand(node, 1)).least >= 0 &&
        apply(lowering->log, OPTIMISATION_VALUE_RANGES, node, "neither side of @ is negative"))
        return LLVMBuildURem(lowering->builder, left, right, "");
    uint64_t divisor = LLVMIsAConstantInt(right) ? LLVMConstIntGetZExtValue(right) : 0;
    if (!is_speculative(lowering) || divisor > INT64_MAX || (divisor & (divisor - 1)) == 0)
        return LLVMBuildSRem(lowering->builder, left, right, "");
    LLVMValueRef is_negative = test(lowering, left, LLVMIntSLT, word(lowering, 0));
    Merge result = new_merge(lowering, lowering->word, "remainder");
    LLVMBasicBlockRef usual = begin_rare(lowering, is_negative, "negative");
    arrive(lowering, result, LLVMBuildSRem(lowering->builder, left, right, ""));
    start_block(lowering, usual);
    arrive(lowering, result, LLVMBuildURem(lowering->builder, left, right, ""));
    return finish_merge(lowering, result);
}
