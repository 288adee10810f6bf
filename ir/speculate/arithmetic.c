// Arithmetic on Numbers in the speculative version of a loop. It gives the same value as the
// runtime would, or else deoptimises.
#include "ir/speculate/speculate.h"

#include "ir/analysis/fractions.h"
#include "ir/analysis/ranges.h"
#include "ir/analysis/scales.h"
#include "ir/analysis/variables.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/fixed.h"
#include "ir/lower/value.h"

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

static Fixed compute_unguarded(FixedArithmetic *arithmetic, Operator operation, Fixed left,
                               Fixed right, const Node *node) {
    if (operation == OPERATOR_DIVIDE)
        return compute_guarded(arithmetic, operation, left, right, node);
    LLVMValueRef (*build)(LLVMBuilderRef, LLVMValueRef, LLVMValueRef, const char *) =
        operation == OPERATOR_ADD        ? LLVMBuildNSWAdd
        : operation == OPERATOR_SUBTRACT ? LLVMBuildNSWSub
                                         : LLVMBuildNSWMul;
    return (Fixed){.value = build(arithmetic->lowering->builder, left.value, right.value, "")};
}

// Whether no step of a call on fractions can overflow, whatever places its values are given.
static bool has_room_for_places(Lowering *lowering, const Node *node, int count) {
    const Analysis *analysis = lowering->analysis;
    if (!may_have_fraction(analysis, operand(node, 0)) && !may_have_fraction(analysis, node))
        return false;
    if (is_proved(lowering, node, PROVED_TO_FIT))
        return true;
    for (int i = 0; i < count; i++)
        if (!is_within(range_of(analysis, operand(node, i)), FIXED_ROOM))
            return false;
    return is_within(range_of(analysis, node), FIXED_ROOM) &&
           apply(lowering->log, OPTIMISATION_VALUE_RANGES, node, "@ cannot overflow");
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

// Amounts such as 5 and 4.99 stand side by side in a list, so a branch on the scale would often be
// mispredicted. Where the scale is a constant, all of this folds away.
Fixed guard_places(Lowering *lowering, LLVMValueRef number, int places) {
    LLVMValueRef scale = part_of(lowering, number, 1);
    deoptimise_if(lowering, test(lowering, scale, LLVMIntUGT, word(lowering, places)));
    LLVMValueRef zeros = LLVMBuildSub(lowering->builder, word(lowering, places), scale, "");
    LLVMValueRef factor = ASK(lowering, lowering->word, "urt_number_power_of_ten", zeros);
    LLVMValueRef padded = call_intrinsic(lowering, "llvm.smul.with.overflow",
                                         VALUES(part_of(lowering, number, 0), factor));
    deoptimise_if(lowering, part_of(lowering, padded, 1));
    return (Fixed){.value = part_of(lowering, padded, 0), .scale = places};
}

// A record is made with its fields padded, and an update or a guard leaves its place so.
static bool is_likely_padded(const Lowering *lowering, const Node *node) {
    return node->kind == NODE_FIELD || node->kind == NODE_TAKE ||
           (node->kind == NODE_VARIABLE && is_changed(lowering->analysis, node->variable));
}

static Fixed guard_padded(Lowering *lowering, LLVMValueRef number, int places) {
    Merge padded = new_merge(lowering, lowering->word, "padded");
    LLVMValueRef differs =
        test(lowering, part_of(lowering, number, 1), LLVMIntNE, word(lowering, places));
    LLVMBasicBlockRef usual = begin_rare(lowering, differs, "pad");
    arrive(lowering, padded, guard_places(lowering, number, places).value);
    start_block(lowering, usual);
    arrive(lowering, padded, part_of(lowering, number, 0));
    return (Fixed){.value = finish_merge(lowering, padded), .scale = places};
}

// The scale that an operand has or can be given, or ANY_PLACES.
static int scale_to_expect(const Lowering *lowering, const Node *node, Value value) {
    if (value.type->kind != TYPE_NUMBER)
        return ANY_PLACES;
    int scale = known_scale(value.llvm);
    return scale == SCALE_UNKNOWN ? likely_places(lowering->analysis, node) : scale;
}

// Reads the node's first operands. Returns false, and writes nothing, unless all are Numbers,
// neither they nor a product of them has more than `most_places`, and all have room for those.
static bool read_fixed(Lowering *lowering, const Node *node, const Value *values, int count,
                       int most_places, Fixed *fixed) {
    if (!can_guard(lowering))
        return false;
    bool is_large = false, has_places = false;
    for (int i = 0; i < count; i++) {
        fixed[i] = (Fixed){.scale = scale_to_expect(lowering, operand(node, i), values[i])};
        is_large |= may_be_large(lowering->analysis, operand(node, i));
        has_places |= fixed[i].scale > 0;
        if (fixed[i].scale > most_places || (is_large && has_places))
            return false;
        if (node->operation == OPERATOR_MULTIPLY)
            most_places -= fixed[i].scale;
    }
    for (int i = 0; i < count; i++) {
        if (known_scale(values[i].llvm) != SCALE_UNKNOWN)
            fixed[i].value = part_of(lowering, values[i].llvm, 0);
        else if (is_likely_padded(lowering, operand(node, i)))
            fixed[i] = guard_padded(lowering, values[i].llvm, fixed[i].scale);
        else
            fixed[i] = guard_places(lowering, values[i].llvm, fixed[i].scale);
    }
    return true;
}

void align_speculatively(Lowering *lowering, const Node *node, Value *sides) {
    Fixed fixed[2];
    if (!read_fixed(lowering, node, sides, 2, MAX_FIXED_PLACES, fixed))
        return;
    align_scales(&(FixedArithmetic){lowering, compute_guarded, false}, &fixed[0], &fixed[1]);
    for (int i = 0; i < 2; i++)
        sides[i].llvm = whole_number(lowering, fixed[i].value);
}

static LLVMValueRef compute_quotient(Lowering *lowering, const Node *node, const Value *values) {
    Fixed sides[2];
    if (is_likely_whole_number(lowering->analysis, node)) {
        if (!read_fixed(lowering, node, values, 2, 0, sides))
            return NULL;
        apply(lowering->log, OPTIMISATION_SPECULATE, node,
              "@ is taken to be exact, and is slow where it is not");
        return whole_number(lowering, divide_exactly(lowering, sides[0].value, sides[1].value));
    }
    int shift = places_shifted(node);
    if (!shift || !read_fixed(lowering, node, values, 1, MAX_FIXED_PLACES - shift, sides))
        return NULL;
    sides[0].scale += shift;
    return fixed_as_number(lowering, sides[0]);
}

// A remainder of 32 bits takes a cheaper multiplication, which also has a form for vectors.
static bool has_short_sides(Lowering *lowering, const Node *node) {
    FOR_EACH (side, node->operands) {
        ValueRange range = range_of(lowering->analysis, *side);
        if (range.least < 0 || range.most > UINT32_MAX)
            return false;
    }
    return !lowering->frame->speculation.is_taken &&
           apply(lowering->log, OPTIMISATION_VALUE_RANGES, node, "neither side of @ is negative");
}

static LLVMValueRef short_remainder(Lowering *lowering, LLVMValueRef left, LLVMValueRef right) {
    LLVMBuilderRef builder = lowering->builder;
    left = LLVMBuildTrunc(builder, left, lowering->half, "");
    right = LLVMBuildTrunc(builder, right, lowering->half, "");
    return LLVMBuildZExt(builder, LLVMBuildURem(builder, left, right, ""), lowering->word, "");
}

static LLVMValueRef compute_remainder(FixedArithmetic *arithmetic, const Node *node,
                                      const Value *values) {
    Lowering *lowering = arithmetic->lowering;
    Fixed sides[2];
    if (!read_fixed(lowering, node, values, 2, MAX_FIXED_PLACES, sides))
        return NULL;
    align_scales(arithmetic, &sides[0], &sides[1]);
    guard_divisor(lowering, sides[1].value);
    sides[0].value = !sides[0].scale && has_short_sides(lowering, node)
                         ? short_remainder(lowering, sides[0].value, sides[1].value)
                         : remainder_of(lowering, node, sides[0].value, sides[1].value);
    return fixed_as_number(lowering, sides[0]);
}

LLVMValueRef compute_speculatively(Lowering *lowering, const Node *node, const Value *values) {
    FixedArithmetic arithmetic = {lowering, compute_guarded, false};
    if (node->type->kind != TYPE_NUMBER)
        return NULL;
    if (node->operation == OPERATOR_DIVIDE)
        return compute_quotient(lowering, node, values);
    if (node->operation == OPERATOR_REMAINDER)
        return compute_remainder(&arithmetic, node, values);
    Fixed sides[2];
    int count = fixed_operand_count(node);
    if (!count || !read_fixed(lowering, node, values, count, MAX_FIXED_PLACES, sides))
        return NULL;
    if (has_room_for_places(lowering, node, count))
        arithmetic.compute = compute_unguarded;
    return fixed_as_number(lowering, compute_fixed(&arithmetic, node, sides));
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

// For the same reason it does not move a quotient to or past a half.
static Fixed round_quotient(Lowering *lowering, int places, Fixed left, Fixed right) {
    LLVMBuilderRef builder = lowering->builder;
    FixedArithmetic arithmetic = {lowering, compute_guarded, false};
    right.scale += places;
    align_scales(&arithmetic, &left, &right);
    guard_divisor(lowering, right.value);
    LLVMValueRef sign = sign_of(lowering, left.value);
    // Without a sign, the sum has room.
    LLVMValueRef half = LLVMBuildLShr(builder, right.value, word(lowering, 1), "");
    LLVMValueRef size = LLVMBuildAdd(builder, with_sign(lowering, left.value, sign), half, "");
    size = LLVMBuildUDiv(builder, size, right.value, "");
    return (Fixed){.value = with_sign(lowering, size, sign), .scale = places};
}

static Value lower_rounded_quotient(Lowering *lowering, const Node *node) {
    const Node *division = operand(node, 0);
    Value *values = lower_operands(lowering, division, 2);
    Fixed sides[2];
    if (read_fixed(lowering, division, values, 2, MAX_FIXED_PLACES, sides)) {
        Fixed rounded = round_quotient(lowering, places_rounded_to(node), sides[0], sides[1]);
        return owned(fixed_as_number(lowering, rounded), node->type);
    }
    Value arguments[2] = {call_builtin_function(lowering, division, values)};
    arguments[1] = lower_value(lowering, operand(node, 1));
    return call_builtin_function(lowering, node, arguments);
}

static LLVMValueRef cut_in_runtime(Lowering *lowering, Primitive cut, const Node *division,
                                   const Value *values) {
    const char *symbol = cut == PRIMITIVE_FLOOR     ? "urt_number_divide_down"
                         : cut == PRIMITIVE_CEILING ? "urt_number_divide_up"
                                                    : "urt_number_divide_to_zero";
    return ASK(lowering, lowering->number, symbol, lowering->frame->context,
               site_of(lowering, division), values[0].llvm, values[1].llvm);
}

bool lower_cut_quotient(Lowering *lowering, const Node *node, Value *result) {
    bool rounds = can_guard(lowering) && is_rounded_quotient(lowering->analysis, node);
    // The IR that shows each cast is that of the script as it was written.
    if (!(rounds || is_cut_quotient(lowering->analysis, node)) || lowering->options.show_casts ||
        !apply(lowering->log, OPTIMISATION_QUOTIENT, node, "@ is one division of whole numbers"))
        return false;
    if (rounds) {
        *result = lower_rounded_quotient(lowering, node);
        return true;
    }
    const Node *division = operand(node, 0);
    Value *values = lower_operands(lowering, division, 2);
    Fixed sides[2];
    LLVMValueRef cut =
        read_fixed(lowering, division, values, 2, 0, sides)
            ? whole_number(lowering, cut_quotient(lowering, primitive_of(node), sides))
            : cut_in_runtime(lowering, primitive_of(node), division, values);
    *result = owned(node->kind == NODE_CAST ? count_from(lowering, cut) : cut, node->type);
    return true;
}
