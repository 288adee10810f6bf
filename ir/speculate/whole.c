// Arithmetic on Numbers that are known to be whole, as plain 64-bit instructions. It gives the same
// value as the runtime would, or else leaves the quick copy of the loop (see speculate.c).
#include "ir/lower/lowering.h"

typedef struct {
    LLVMValueRef quotient; // cut toward zero
    LLVMValueRef remainder;
} Division;

// This leaves out both divisors that the instruction can trap on, 0 and -1.
static void bet_on_divisor(Lowering *lowering, LLVMValueRef divisor) {
    bail_if(lowering, test(lowering, divisor, LLVMIntSLE, word(lowering, 0)));
}

static Division divide(Lowering *lowering, LLVMValueRef left, LLVMValueRef right) {
    bet_on_divisor(lowering, right);
    return (Division){LLVMBuildSDiv(lowering->builder, left, right, ""),
                      LLVMBuildSRem(lowering->builder, left, right, "")};
}

static LLVMValueRef divide_exactly(Lowering *lowering, LLVMValueRef left, LLVMValueRef right) {
    LLVMValueRef is_inexact =
        LLVMBuildIsNotNull(lowering->builder, divide(lowering, left, right).remainder, "");
    LLVMValueRef guard = lowering->frame->guard;
    bail_if(lowering, guard ? LLVMBuildAnd(lowering->builder, guard, is_inexact, "") : is_inexact);
    LLVMValueRef quotient = LLVMBuildExactSDiv(lowering->builder, left, right, "");
    // In an arm that is not taken the quotient is poison, which no later check may branch on.
    return guard ? LLVMBuildFreeze(lowering->builder, quotient, "") : quotient;
}

static LLVMValueRef apply(Lowering *lowering, const Node *node, LLVMValueRef left,
                          LLVMValueRef right) {
    if (node->operation == OPERATOR_REMAINDER) {
        bet_on_divisor(lowering, right);
        return remainder_of(lowering, left, right);
    }
    if (node->operation == OPERATOR_DIVIDE)
        return divide_exactly(lowering, left, right);
    LLVMValueRef overflows = NULL;
    LLVMValueRef result = compute_checked(lowering, node, left, right, &overflows);
    if (overflows)
        bail_if(lowering, overflows);
    return result;
}

static bool can_compute(const Lowering *lowering, const Value *values, int count) {
    for (int i = 0; i < count; i++)
        if (values[i].type->kind != TYPE_NUMBER || !is_whole(values[i].llvm))
            return false;
    return lowering->frame->bail != NULL;
}

LLVMValueRef compute_whole(Lowering *lowering, const Node *node, const Value *values) {
    int count = node->operands.count;
    if (!node->operation || !bets_on(lowering, node) || !can_compute(lowering, values, count))
        return NULL;
    LLVMValueRef left = count == 2 ? part_of(lowering, values[0].llvm, 0) : word(lowering, 0);
    LLVMValueRef right = part_of(lowering, values[count - 1].llvm, 0);
    return whole_number(lowering, apply(lowering, node, left, right));
}

bool is_cut_quotient(const Lowering *lowering, const Node *node) {
    bool cuts = node->kind == NODE_CAST ? node->cast == CAST_TO_COUNT
                                        : calls_symbol(node, "urt_number_floor") ||
                                              calls_symbol(node, "urt_number_ceiling") ||
                                              calls_symbol(node, "urt_number_truncate");
    const Node *division = cuts ? operand(node, 0) : NULL;
    if (!division || !calls_symbol(division, "urt_number_divide") || division->effects)
        return false;
    return bets_on(lowering, operand(division, 0)) && bets_on(lowering, operand(division, 1));
}

// The quotient of two 64-bit numbers is whole or at least 1 part in 10^19 away from any whole
// number, so rounding it to 34 digits first, as the general copy does, changes nothing.
Value lower_cut_quotient(Lowering *lowering, const Node *node) {
    const Node *division = operand(node, 0);
    Value *sides = lower_operands(lowering, division, 2);
    if (!can_compute(lowering, sides, 2)) {
        Value quotient = call_builtin_function(lowering, division, sides);
        return node->kind == NODE_CAST ? owned(count_from(lowering, quotient.llvm), node->type)
                                       : call_builtin_function(lowering, node, &quotient);
    }
    Division parts =
        divide(lowering, part_of(lowering, sides[0].llvm, 0), part_of(lowering, sides[1].llvm, 0));
    LLVMValueRef result = parts.quotient;
    bool is_floor = calls_symbol(node, "urt_number_floor");
    if (is_floor || calls_symbol(node, "urt_number_ceiling")) {
        LLVMValueRef is_off =
            test(lowering, parts.remainder, is_floor ? LLVMIntSLT : LLVMIntSGT, word(lowering, 0));
        LLVMValueRef step =
            LLVMBuildIntCast2(lowering->builder, is_off, lowering->word, is_floor, "");
        result = LLVMBuildNSWAdd(lowering->builder, result, step, "");
    }
    return owned(node->kind == NODE_CAST ? result : whole_number(lowering, result), node->type);
}
