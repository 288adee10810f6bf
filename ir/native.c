// The arithmetic of Integers and Reals, which is the machine's own. Reals get no fast-math flags
// and no fused operations, so the optimiser cannot change a result.
#include "ir/lowering.h"

LLVMValueRef compute_checked(Lowering *lowering, Operator operation, LLVMValueRef left,
                             LLVMValueRef right) {
    static const char *const intrinsics[] = {[OPERATOR_ADD] = "llvm.sadd.with.overflow",
                                             [OPERATOR_SUBTRACT] = "llvm.ssub.with.overflow",
                                             [OPERATOR_MULTIPLY] = "llvm.smul.with.overflow"};
    return call_intrinsic(lowering, intrinsics[operation], VALUES(left, right));
}

static LLVMValueRef compute_integer(Lowering *lowering, const Node *node, LLVMValueRef left,
                                    LLVMValueRef right) {
    LLVMBuilderRef builder = lowering->builder;
    if (node->operation == OPERATOR_REMAINDER) {
        fail_if(lowering, LLVMBuildIsNull(builder, right, ""), node, "division by zero");
        // By -1 the instruction can trap, and by 1 it gives the same.
        LLVMValueRef is_minus_one = test(lowering, right, LLVMIntEQ, word(lowering, -1));
        return LLVMBuildSRem(builder, left,
                             LLVMBuildSelect(builder, is_minus_one, word(lowering, 1), right, ""),
                             "");
    }
    LLVMValueRef outcome = compute_checked(lowering, node->operation, left, right);
    fail_if(lowering, part_of(lowering, outcome, 1), node,
            "Integer overflow: the result does not fit 64 bits");
    return part_of(lowering, outcome, 0);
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
