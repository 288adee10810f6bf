// Arithmetic on Numbers in the speculative version of a loop. It gives the same value as the
// runtime would, or else deoptimises.
#include "ir/speculate/speculate.h"

#include "ir/analysis/fractions.h"
#include "ir/analysis/scales.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/fixed.h"
#include "ir/lower/value.h"

// With more places, the coefficient of an everyday value might often pass 64 bits.
enum { MAX_SPECULATED_SCALE = 4 };

typedef struct {
    LLVMValueRef quotient; // cut toward zero
    LLVMValueRef remainder;
} Division;

static Fixed compute_guarded(FixedArithmetic *arithmetic, Operator operation, Fixed left,
                             Fixed right, const Node *node) {
    Lowering *lowering = arithmetic->lowering;
    if (operation == OPERATOR_DIVIDE)
        return (Fixed){.value = LLVMBuildUDiv(lowering->builder, left.value, right.value, "")};
    LLVMValueRef overflows = NULL;
    LLVMValueRef result =
        compute_checked(lowering, operation, node, left.value, right.value, &overflows);
    if (overflows)
        deoptimise_if(lowering, overflows);
    return (Fixed){.value = result};
}

// This leaves out both divisors that the instruction can trap on, 0 and -1.
static void guard_divisor(Lowering *lowering, LLVMValueRef divisor) {
    deoptimise_if(lowering, test(lowering, divisor, LLVMIntSLE, word(lowering, 0)));
}

static Division divide(Lowering *lowering, LLVMValueRef left, LLVMValueRef right) {
    guard_divisor(lowering, right);
    return (Division){LLVMBuildSDiv(lowering->builder, left, right, ""),
                      LLVMBuildSRem(lowering->builder, left, right, "")};
}

// LLVM makes a test of bits from a remainder that has one use, so this does not share the script's.
static LLVMValueRef leaves_remainder(Lowering *lowering, LLVMValueRef left, LLVMValueRef right) {
    int64_t divisor = LLVMIsAConstantInt(right) ? LLVMConstIntGetSExtValue(right) : 0;
    LLVMValueRef rest = divisor > 0 && (divisor & (divisor - 1)) == 0
                            ? LLVMBuildAnd(lowering->builder, left, word(lowering, divisor - 1), "")
                            : divide(lowering, left, right).remainder;
    return LLVMBuildIsNotNull(lowering->builder, rest, "");
}

static LLVMValueRef divide_exactly(Lowering *lowering, LLVMValueRef left, LLVMValueRef right) {
    LLVMBuilderRef builder = lowering->builder;
    LLVMValueRef is_inexact = leaves_remainder(lowering, left, right);
    LLVMValueRef is_taken = lowering->frame->speculation.is_taken;
    deoptimise_if(lowering,
                  is_taken ? LLVMBuildAnd(builder, is_taken, is_inexact, "") : is_inexact);
    LLVMValueRef quotient = LLVMBuildExactSDiv(builder, left, right, "");
    // In an arm that is not taken the quotient is poison, which no later check may branch on.
    return is_taken ? LLVMBuildFreeze(builder, quotient, "") : quotient;
}

// Returns false unless all are Numbers of known scales, with no more than `most_places` together.
static bool read_fixed(Lowering *lowering, const Value *values, int count, int most_places,
                       Fixed *fixed) {
    for (int i = 0; i < count; i++) {
        int scale =
            values[i].type->kind == TYPE_NUMBER ? known_scale(values[i].llvm) : SCALE_UNKNOWN;
        if (scale == SCALE_UNKNOWN || (most_places -= scale) < 0 || !can_guard(lowering))
            return false;
        fixed[i] = (Fixed){.value = part_of(lowering, values[i].llvm, 0), .scale = scale};
    }
    return true;
}

LLVMValueRef compute_speculatively(Lowering *lowering, const Node *node, const Value *values) {
    Fixed sides[2];
    int count = fixed_operand_count(node);
    if (count && read_fixed(lowering, values, count, MAX_SPECULATED_SCALE, sides)) {
        FixedArithmetic arithmetic = {lowering, compute_guarded, false};
        return fixed_as_number(lowering, compute_fixed(&arithmetic, node, sides));
    }
    if ((node->operation != OPERATOR_DIVIDE && node->operation != OPERATOR_REMAINDER) ||
        !is_likely_whole_number(lowering->analysis, node) ||
        !read_fixed(lowering, values, 2, 0, sides))
        return NULL;
    if (node->operation == OPERATOR_DIVIDE) {
        apply(lowering->log, OPTIMISATION_SPECULATE, node,
              "@ is taken to be exact, and is slow where it is not");
        return whole_number(lowering, divide_exactly(lowering, sides[0].value, sides[1].value));
    }
    guard_divisor(lowering, sides[1].value);
    return whole_number(lowering, remainder_of(lowering, node, sides[0].value, sides[1].value));
}

// The quotient of two 64-bit numbers is whole or at least 1 part in 10^19 away from any whole
// number, so rounding it to 34 digits first, as the general version does, changes nothing.
static LLVMValueRef cut_quotient(Lowering *lowering, Primitive cut, const Fixed *sides) {
    Division parts = divide(lowering, sides[0].value, sides[1].value);
    bool is_floor = cut == PRIMITIVE_FLOOR;
    if (!is_floor && cut != PRIMITIVE_CEILING)
        return parts.quotient;
    LLVMValueRef is_off =
        test(lowering, parts.remainder, is_floor ? LLVMIntSLT : LLVMIntSGT, word(lowering, 0));
    LLVMValueRef step = LLVMBuildIntCast2(lowering->builder, is_off, lowering->word, is_floor, "");
    return LLVMBuildNSWAdd(lowering->builder, parts.quotient, step, "");
}

bool lower_cut_quotient(Lowering *lowering, const Node *node, Value *result) {
    if (!can_guard(lowering) || !is_cut_quotient(lowering->analysis, node) ||
        !apply(lowering->log, OPTIMISATION_QUOTIENT, node, "@ is one division of whole numbers"))
        return false;
    const Node *division = operand(node, 0);
    Value *values = lower_operands(lowering, division, 2);
    Fixed sides[2];
    if (read_fixed(lowering, values, 2, 0, sides)) {
        LLVMValueRef cut = cut_quotient(lowering, primitive_of(node), sides);
        *result = owned(node->kind == NODE_CAST ? cut : whole_number(lowering, cut), node->type);
        return true;
    }
    Value quotient = call_builtin_function(lowering, division, values);
    *result = node->kind == NODE_CAST ? owned(count_from(lowering, quotient.llvm), node->type)
                                      : call_builtin_function(lowering, node, &quotient);
    return true;
}
