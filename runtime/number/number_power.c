// Powers. A whole exponent is tried in 128-bit integers first, which is exact wherever the result
// fits a Number. Other powers come from the decimal library, with help where it would fall short of
// 30 correct digits.
#include "runtime/core/context.h"
#include "runtime/number/decimal_library.h"

enum { NEAREST = BID_ROUNDING_TO_NEAREST };

// Raises by squaring. False if the result outgrows 128 bits.
static bool raise_exactly(Unsigned128 base, uint64_t count, Unsigned128 *result) {
    for (*result = 1; count > 0; count /= 2) {
        if (count % 2 && __builtin_mul_overflow(*result, base, result))
            return false;
        if (count > 1 && __builtin_mul_overflow(base, base, &base))
            return false;
    }
    return true;
}

// Replaces a trimmed Decimal by its reciprocal, if that ends: 1 / 2^n is 5^n / 10^n, and the other
// way round.
static bool invert_exactly(Decimal *decimal) {
    unsigned prime = decimal->magnitude % 2 == 0 ? 2 : 5;
    Unsigned128 rest = decimal->magnitude, inverse;
    int count = 0;
    for (; rest % prime == 0; rest /= prime)
        count++;
    if (rest != 1 || !raise_exactly(10 / prime, (uint64_t)count, &inverse))
        return false;
    *decimal = (Decimal){inverse, -decimal->exponent - count, decimal->negative};
    return true;
}

// The power of a base other than 0, exact or correctly rounded, if integers are enough for it.
static bool whole_power(Number base, int64_t exponent, Number *result) {
    uint64_t count = magnitude_of(exponent);
    Decimal decimal = urt_decimal_trim(decimal_of(base));
    bool divides = exponent < 0 && !invert_exactly(&decimal);
    if (count > INT32_MAX || !raise_exactly(decimal.magnitude, count, &decimal.magnitude))
        return false;
    decimal.exponent *= (int64_t)count;
    decimal.negative &= count % 2;
    if (divides) {
        if (decimal.magnitude >= urt_decimal_powers[DECIMAL_DIGITS])
            return false;
        Number divisor = urt_decimal_pack((Decimal){decimal.magnitude, 0, decimal.negative});
        int64_t shift = decimal.exponent;
        decimal = decimal_of(urt_decimal_divide((Number){1, 0}, divisor));
        decimal.exponent -= shift;
    }
    *result = urt_decimal_pack(decimal);
    return true;
}

// A value of about 68 digits, as a sum: `low` is what rounding left out of `high`.
typedef struct {
    BID_UINT128 high, low;
} Pair;

static Pair multiply_pairs(Pair left, Pair right) {
    _IDEC_flags flags = 0;
    BID_UINT128 product = bid128_mul(left.high, right.high, NEAREST, &flags);
    BID_UINT128 error = bid128_fma(left.high, right.high, bid128_negate(product), NEAREST, &flags);
    error = bid128_fma(left.high, right.low, error, NEAREST, &flags);
    error = bid128_fma(left.low, right.high, error, NEAREST, &flags);
    error = bid128_fma(left.low, right.low, error, NEAREST, &flags);
    BID_UINT128 high = bid128_add(product, error, NEAREST, &flags);
    BID_UINT128 absorbed = bid128_sub(high, product, NEAREST, &flags);
    return (Pair){high, bid128_sub(error, absorbed, NEAREST, &flags)};
}

// `count` is whole, and only its magnitude is used.
static BID_UINT128 raise_in_pairs(BID_UINT128 base, Decimal count) {
    Unsigned128 bits;
    // So large an exponent is even, and takes every base but 1 and -1 out of range.
    if (count.exponent > DECIMAL_WORKING_DIGITS ||
        __builtin_mul_overflow(count.magnitude, urt_decimal_powers[count.exponent], &bits))
        bits = ~(Unsigned128)1;
    Pair factor = {base, bid128_from_int32(0)}, result = factor;
    Unsigned128 bit = (Unsigned128)1 << 127;
    while (bit > bits)
        bit /= 2;
    for (bit /= 2; bit > 0; bit /= 2) {
        result = multiply_pairs(result, result);
        if (bits & bit)
            result = multiply_pairs(result, factor);
    }
    return result.high;
}

// The library's error grows with the exponent, so it only gets the fraction of a large one.
static Number inexact_power(Number base, Number exponent) {
    const Number library_limit = {100, 0};
    _IDEC_flags flags = 0;
    BID_UINT128 library_base = number_to_library(base);
    Number size = urt_number_abs(exponent);
    if (urt_number_less(size, library_limit))
        return number_from_library(
            bid128_pow(library_base, number_to_library(exponent), NEAREST, &flags));

    Number whole = urt_number_truncate(size), fraction = urt_decimal_subtract(size, whole);
    BID_UINT128 power = raise_in_pairs(library_base, decimal_of(whole));
    if (!number_is_zero(fraction)) {
        BID_UINT128 rest = bid128_pow(library_base, number_to_library(fraction), NEAREST, &flags);
        power = bid128_mul(power, rest, NEAREST, &flags);
    }
    if (!number_is_negative(exponent))
        return number_from_library(power);
    if (!bid128_isFinite(power))
        return (Number){0, 0};
    return number_from_library(bid128_div(bid128_from_int32(1), power, NEAREST, &flags));
}

Number urt_number_general_power(Context *context, Number base, Number exponent) {
    if (number_is_zero(base)) {
        if (number_is_negative(exponent))
            urt_fail(context, "division by zero: 0 has no negative power");
        return (Number){number_is_zero(exponent), 0};
    }
    int64_t whole;
    Number result;
    if (urt_number_to_whole(exponent, &whole) && whole_power(base, whole, &result))
        return number_checked(context, context->site, result);
    if (number_is_negative(base) && !urt_number_is_whole(exponent))
        urt_fail(context, "a negative number can only be raised to a whole power");
    if (urt_number_equal(exponent, (Number){5, 1}))
        return urt_number_sqrt(context, base);
    return number_checked(context, context->site, inexact_power(base, exponent));
}
