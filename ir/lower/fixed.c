// A sum has the larger scale of its sides and a product the sum of their scales, as in the runtime.
// So while nothing overflows, the digits are the same.
#include "ir/lower/fixed.h"

#include "ir/analysis/scales.h"
#include "ir/lower/builder.h"
#include "runtime/number/number_scale.h"

Fixed fixed_constant(Lowering *lowering, int64_t coefficient, int scale) {
    return (Fixed){word(lowering, coefficient), scale,
                   LLVMConstReal(lowering->real, (double)magnitude_of(coefficient))};
}

LLVMValueRef fixed_as_number(Lowering *lowering, Fixed fixed) {
    return pair(lowering, lowering->number, fixed.value, word(lowering, fixed.scale));
}

int known_scale(LLVMValueRef number) {
    LLVMValueRef scale = LLVMIsAInsertValueInst(number) ? LLVMGetOperand(number, 1) : NULL;
    if (LLVMIsConstant(number))
        scale = LLVMGetAggregateElement(number, 1);
    return scale && LLVMIsAConstantInt(scale) && LLVMConstIntGetZExtValue(scale) <= NUMBER_MAX_SCALE
               ? (int)LLVMConstIntGetZExtValue(scale)
               : SCALE_UNKNOWN;
}

static Fixed compute(FixedArithmetic *arithmetic, Operator operation, Fixed left, Fixed right,
                     const Node *node) {
    int scale = operation == OPERATOR_MULTIPLY ? left.scale + right.scale : left.scale;
    arithmetic->is_refused |= scale > NUMBER_MAX_SCALE;
    Fixed result = arithmetic->compute(arithmetic, operation, left, right, node);
    result.scale = arithmetic->is_refused ? 0 : scale;
    return result;
}

LLVMValueRef with_sign(Lowering *lowering, LLVMValueRef value, LLVMValueRef sign) {
    return LLVMBuildSub(lowering->builder, LLVMBuildXor(lowering->builder, value, sign, ""), sign,
                        "");
}

Fixed with_scale(FixedArithmetic *arithmetic, Fixed number, int scale) {
    Lowering *lowering = arithmetic->lowering;
    int zeros = scale - number.scale;
    arithmetic->is_refused |= scale > NUMBER_MAX_SCALE;
    if (!zeros || arithmetic->is_refused)
        return number;
    if (zeros > 0)
        return compute(arithmetic, OPERATOR_MULTIPLY, number,
                       fixed_constant(lowering, small_powers[zeros], zeros), NULL);
    int64_t unit = small_powers[-zeros];
    LLVMValueRef sign = sign_of(lowering, number.value);
    number.value = with_sign(lowering, number.value, sign);
    number = compute(arithmetic, OPERATOR_ADD, number, fixed_constant(lowering, unit / 2, 0), NULL);
    number = compute(arithmetic, OPERATOR_DIVIDE, number, fixed_constant(lowering, unit, 0), NULL);
    return (Fixed){with_sign(lowering, number.value, sign), scale, number.bound};
}

void align_scales(FixedArithmetic *arithmetic, Fixed *left, Fixed *right) {
    int scale = left->scale > right->scale ? left->scale : right->scale;
    *left = with_scale(arithmetic, *left, scale);
    *right = with_scale(arithmetic, *right, scale);
}

int fixed_operand_count(const Node *node) {
    if (primitive_of(node) == PRIMITIVE_ROUND)
        return places_rounded_to(node) != SCALE_UNKNOWN;
    bool is_exact = node->type->kind == TYPE_INTEGER || node->type->kind == TYPE_NUMBER;
    return is_exact && node->operation >= OPERATOR_ADD && node->operation <= OPERATOR_MULTIPLY &&
                   operand(node, 0)->type == node->type
               ? node->operands.count
               : 0;
}

Fixed compute_fixed(FixedArithmetic *arithmetic, const Node *node, const Fixed *operands) {
    Fixed left = operands[0];
    if (primitive_of(node) == PRIMITIVE_ROUND)
        return places_rounded_to(node) < left.scale
                   ? with_scale(arithmetic, left, places_rounded_to(node))
                   : left;
    if (node->operands.count == 1)
        return compute(arithmetic, OPERATOR_SUBTRACT,
                       fixed_constant(arithmetic->lowering, 0, left.scale), left,
                       left.scale ? NULL : node);
    Fixed right = operands[1];
    bool are_whole = !left.scale && !right.scale;
    if (node->operation != OPERATOR_MULTIPLY)
        align_scales(arithmetic, &left, &right);
    return compute(arithmetic, node->operation, left, right, are_whole ? node : NULL);
}
