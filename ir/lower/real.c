// The Real functions that are a few instructions, and so need no call in any tier. A power with a
// constant exponent takes the steps of runtime/number/real_power.c, and gives the same bits.
#include "ir/lower/expression.h"

#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "runtime/number/real_power.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    LLVMValueRef high;
    LLVMValueRef low; // NULL while `high` is exact
} Pair;

static LLVMValueRef real(Lowering *lowering, double value) {
    return LLVMConstReal(lowering->real, value);
}

static LLVMValueRef add(Lowering *lowering, LLVMValueRef left, LLVMValueRef right) {
    return LLVMBuildFAdd(lowering->builder, left, right, "");
}

static LLVMValueRef multiply(Lowering *lowering, LLVMValueRef left, LLVMValueRef right) {
    return LLVMBuildFMul(lowering->builder, left, right, "");
}

static LLVMValueRef negate(Lowering *lowering, LLVMValueRef value) {
    return LLVMBuildFNeg(lowering->builder, value, "");
}

static LLVMValueRef reciprocal(Lowering *lowering, LLVMValueRef value) {
    return LLVMBuildFDiv(lowering->builder, real(lowering, 1), value, "");
}

// The pair times `factor`, with its low part times `weight`.
static Pair multiply_pair(Lowering *lowering, Pair pair, LLVMValueRef factor, LLVMValueRef weight) {
    LLVMValueRef high = multiply(lowering, pair.high, factor);
    LLVMValueRef low =
        call_intrinsic(lowering, "llvm.fma", VALUES(pair.high, factor, negate(lowering, high)));
    return (Pair){high, pair.low ? add(lowering, low, multiply(lowering, weight, pair.low)) : low};
}

static Pair raise_pair(Lowering *lowering, LLVMValueRef base, unsigned count) {
    Pair power = {base, NULL};
    for (unsigned bit = top_bit(count) / 2; bit; bit /= 2) {
        LLVMValueRef twice = power.low ? add(lowering, power.high, power.high) : NULL;
        power = multiply_pair(lowering, power, power.high, twice);
        if (count & bit)
            power = multiply_pair(lowering, power, base, base);
    }
    return power;
}

static LLVMValueRef invert(Lowering *lowering, Pair pair) {
    LLVMValueRef guess = reciprocal(lowering, pair.high), opposite = negate(lowering, guess);
    LLVMValueRef shortfall =
        call_intrinsic(lowering, "llvm.fma", VALUES(opposite, pair.high, real(lowering, 1)));
    shortfall = add(lowering, shortfall, multiply(lowering, opposite, pair.low));
    return add(lowering, guess, multiply(lowering, guess, shortfall));
}

// Whether the power might leave PAIR_RANGE. Most exponents get one bound, so that the terms of a
// polynomial share a test.
static LLVMValueRef is_extreme(Lowering *lowering, LLVMValueRef base, unsigned count) {
    enum { USUAL_EXPONENT = 16, FRACTION_BITS = 52, EXPONENT_MASK = 0x7ff, BIAS = 1023 };
    int64_t reach =
        PAIR_RANGE / (count <= USUAL_EXPONENT ? USUAL_EXPONENT : LARGEST_SMALL_EXPONENT);
    LLVMBuilderRef builder = lowering->builder;
    LLVMValueRef bits = LLVMBuildBitCast(builder, base, lowering->word, "");
    bits = LLVMBuildLShr(builder, bits, word(lowering, FRACTION_BITS), "");
    bits = LLVMBuildAnd(builder, bits, word(lowering, EXPONENT_MASK), "");
    return test(lowering, plus(lowering, bits, reach - BIAS), LLVMIntUGE,
                word(lowering, 2 * reach));
}

static LLVMValueRef power_in_pairs(Lowering *lowering, const Node *node, const Value *values,
                                   int exponent) {
    unsigned count = (unsigned)abs(exponent);
    Pair power = raise_pair(lowering, values[0].llvm, count);
    LLVMValueRef usual =
        exponent < 0 ? invert(lowering, power) : add(lowering, power.high, power.low);
    Merge result = new_merge(lowering, lowering->real, "power");
    LLVMBasicBlockRef inside =
        begin_rare(lowering, is_extreme(lowering, values[0].llvm, count), "extreme");
    arrive(lowering, result, call_builtin_function(lowering, node, values).llvm);
    start_block(lowering, inside);
    arrive(lowering, result, usual);
    return finish_merge(lowering, result);
}

static LLVMValueRef half_power(Lowering *lowering, LLVMValueRef base) {
    LLVMValueRef root = call_intrinsic(lowering, "llvm.sqrt", VALUES(base));
    LLVMValueRef is_least =
        LLVMBuildFCmp(lowering->builder, LLVMRealOEQ, base, real(lowering, -INFINITY), "");
    return call_intrinsic(lowering, "llvm.fabs",
                          VALUES(LLVMBuildSelect(lowering->builder, is_least, base, root, "")));
}

static LLVMValueRef compute_power(Lowering *lowering, const Node *node, const Value *values) {
    LLVMValueRef base = values[0].llvm;
    if (!LLVMIsAConstantFP(values[1].llvm))
        return NULL;
    LLVMBool is_rounded;
    double exponent = LLVMConstRealGetDouble(values[1].llvm, &is_rounded);
    if (exponent != 0.5 && !is_small_exponent(exponent)) {
        LLVMValueRef call = ASK(lowering, lowering->real, "pow", base, values[1].llvm);
        mark_as_pure(lowering, call);
        return call;
    }
    bool needs_pairs = exponent < -1 || exponent > 2;
    if (needs_pairs && !lowering->frame->is_optimised) // a call is far quicker to compile
        return NULL;
    if (needs_pairs && lowering->options.lacks_fma) {
        refrain(lowering->log, OPTIMISATION_POWER, node, "@ needs a CPU with fused multiply-add");
        return NULL;
    }
    if (!apply(lowering->log, OPTIMISATION_POWER, node, "@ is computed without a call"))
        return NULL;
    if (needs_pairs)
        return power_in_pairs(lowering, node, values, (int)exponent);
    if (exponent == 0.5)
        return half_power(lowering, base);
    if (exponent == 2)
        return multiply(lowering, base, base);
    return exponent == 1 ? base : exponent == 0 ? real(lowering, 1) : reciprocal(lowering, base);
}

LLVMValueRef compute_real_function(Lowering *lowering, const Node *node, const Value *values) {
    switch (primitive_of(node)) {
    case PRIMITIVE_REAL_SQRT:
        return call_intrinsic(lowering, "llvm.sqrt", VALUES(values[0].llvm));
    case PRIMITIVE_REAL_ABS:
        return call_intrinsic(lowering, "llvm.fabs", VALUES(values[0].llvm));
    case PRIMITIVE_REAL_POWER:
        return compute_power(lowering, node, values);
    default:
        return NULL;
    }
}
