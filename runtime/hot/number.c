// The Number operations that LLVM inlines into a script. Each handles small operands with a small
// result and hands all else to decimal.c. The tests on scales come first and stand alone, so they
// fold away where a scale is constant or an earlier operation has settled it. A test for overflow
// has an `if` of its own, or LLVM computes it as a value instead of branching on the flag.
#include "runtime/number/number.h"

#include "runtime/number/decimal.h"

static inline bool share_small_scale(Number left, Number right) {
    return left.scale == right.scale && number_is_small(right);
}

// Brings both to the larger of their scales. False if either is wide, or would no longer fit.
static inline bool align(Number *left, Number *right) {
    uint64_t scale = left->scale > right->scale ? left->scale : right->scale;
    if (UNLIKELY(scale > NUMBER_MAX_SCALE))
        return false;
    int64_t first, second;
    if (UNLIKELY(
            __builtin_mul_overflow(left->coefficient, small_powers[scale - left->scale], &first) ||
            __builtin_mul_overflow(right->coefficient, small_powers[scale - right->scale],
                                   &second)))
        return false;
    *left = (Number){first, scale};
    *right = (Number){second, scale};
    return true;
}

Number urt_number_add(Context *context, Site site, Number left, Number right) {
    int64_t sum;
    if (LIKELY(share_small_scale(left, right)) || align(&left, &right)) {
        if (LIKELY(!__builtin_add_overflow(left.coefficient, right.coefficient, &sum)))
            return (Number){sum, right.scale};
    }
    return number_checked(context, site, urt_decimal_add(left, right));
}

Number urt_number_subtract(Context *context, Site site, Number left, Number right) {
    int64_t difference;
    if (LIKELY(share_small_scale(left, right)) || align(&left, &right)) {
        if (LIKELY(!__builtin_sub_overflow(left.coefficient, right.coefficient, &difference)))
            return (Number){difference, right.scale};
    }
    return number_checked(context, site, urt_decimal_subtract(left, right));
}

Number urt_number_multiply(Context *context, Site site, Number left, Number right) {
    int64_t product;
    if (LIKELY(number_is_small(left) && number_is_small(right) &&
               left.scale + right.scale <= NUMBER_MAX_SCALE)) {
        if (LIKELY(!__builtin_mul_overflow(left.coefficient, right.coefficient, &product)))
            return (Number){product, left.scale + right.scale};
    }
    return number_checked(context, site, urt_decimal_multiply(left, right));
}

Number urt_number_divide(Context *context, Site site, Number left, Number right) {
    if (LIKELY(right.scale == 0 && right.coefficient > 0 && number_is_small(left))) {
        if (LIKELY(left.coefficient % right.coefficient == 0))
            return (Number){left.coefficient / right.coefficient, left.scale};
        // 10^n ends in n zero bits, and dividing by it only moves the point.
        uint64_t places = (uint64_t)__builtin_ctzll((uint64_t)right.coefficient);
        if (left.scale + places <= NUMBER_MAX_SCALE && small_powers[places] == right.coefficient)
            return (Number){left.coefficient, left.scale + places};
    }
    return number_checked(context, site, urt_decimal_divide(left, right));
}

Number urt_number_remainder(Context *context, Site site, Number left, Number right) {
    if (LIKELY(share_small_scale(left, right) && right.coefficient > 0))
        return (Number){left.coefficient % right.coefficient, right.scale};
    return number_checked(context, site, urt_decimal_remainder(left, right));
}

Number urt_number_negate(Number number) {
    if (LIKELY(number_is_small(number) && number.coefficient != INT64_MIN))
        return (Number){-number.coefficient, number.scale};
    return urt_decimal_negate(number);
}

bool urt_number_equal(Number left, Number right) {
    if (LIKELY(share_small_scale(left, right)))
        return left.coefficient == right.coefficient;
    if (align(&left, &right))
        return left.coefficient == right.coefficient;
    return urt_decimal_compare(left, right) == 0;
}

bool urt_number_less(Number left, Number right) {
    if (LIKELY(share_small_scale(left, right)))
        return left.coefficient < right.coefficient;
    if (align(&left, &right))
        return left.coefficient < right.coefficient;
    return urt_decimal_compare(left, right) < 0;
}

int64_t urt_number_to_count(Number number) {
    return LIKELY(number.scale == 0) ? number.coefficient : urt_decimal_to_count(number);
}

int64_t urt_number_power_of_ten(int64_t exponent) {
    return small_powers[exponent];
}

Number urt_number_pad(Number number, uint64_t places) {
    int64_t padded;
    if (number.scale > places ||
        __builtin_mul_overflow(number.coefficient, small_powers[places - number.scale], &padded))
        return number;
    return (Number){padded, places};
}

Number urt_number_abs(Number number) {
    if (LIKELY(number_is_small(number) && number.coefficient != INT64_MIN))
        return (Number){(int64_t)magnitude_of(number.coefficient), number.scale};
    return number_is_negative(number) ? urt_decimal_negate(number) : number;
}

Number urt_number_min(Number left, Number right) {
    return urt_number_less(right, left) ? right : left;
}

Number urt_number_max(Number left, Number right) {
    return urt_number_less(left, right) ? right : left;
}

// Every way to round is a bias added to the magnitude before its digits are dropped.
static inline Number round_to(Number number, int64_t places, Rounding rounding) {
    if (UNLIKELY(!number_is_small(number) || places < 0))
        return urt_decimal_round(number, places, rounding);
    if (number.scale <= (uint64_t)places)
        return number;
    uint64_t count = number.scale - (uint64_t)places, unit = (uint64_t)small_powers[count];
    bool negative = number.coefficient < 0;
    uint64_t bias = rounding == ROUND_HALF_AWAY                      ? unit / 2
                    : rounding == (negative ? ROUND_DOWN : ROUND_UP) ? unit - 1
                                                                     : 0;
    int64_t kept = (int64_t)drop_small_digits(magnitude_of(number.coefficient) + bias, count);
    return (Number){negative ? -kept : kept, (uint64_t)places};
}

Number urt_number_floor(Number number) {
    return round_to(number, 0, ROUND_DOWN);
}

Number urt_number_ceiling(Number number) {
    return round_to(number, 0, ROUND_UP);
}

Number urt_number_truncate(Number number) {
    return round_to(number, 0, ROUND_TO_ZERO);
}

Number urt_number_round(Context *context, Site site, Number number, int64_t places) {
    Number rounded = round_to(number, places, ROUND_HALF_AWAY);
    return places < 0 ? number_checked(context, site, rounded) : rounded;
}

Number urt_number_identity(Number number) {
    return number;
}

Number urt_number_thousands(Context *context, Site site, Number number) {
    return urt_number_multiply(context, site, number, (Number){1000, 0});
}

Number urt_number_millions(Context *context, Site site, Number number) {
    return urt_number_multiply(context, site, number, (Number){1000000, 0});
}

Number urt_number_kilobytes(Context *context, Site site, Number number) {
    return urt_number_multiply(context, site, number, (Number){INT64_C(1) << 10, 0});
}

Number urt_number_megabytes(Context *context, Site site, Number number) {
    return urt_number_multiply(context, site, number, (Number){INT64_C(1) << 20, 0});
}

Number urt_number_gigabytes(Context *context, Site site, Number number) {
    return urt_number_multiply(context, site, number, (Number){INT64_C(1) << 30, 0});
}

Number urt_number_terabytes(Context *context, Site site, Number number) {
    return urt_number_multiply(context, site, number, (Number){INT64_C(1) << 40, 0});
}

Number urt_number_petabytes(Context *context, Site site, Number number) {
    return urt_number_multiply(context, site, number, (Number){INT64_C(1) << 50, 0});
}
