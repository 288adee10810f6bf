// Roots, powers, logarithms and factorials. Results that can be exact are worked out in integers,
// and the rest come from Intel's decimal128 library.
#include "runtime/context.h"
#include "runtime/decimal_library.h"

typedef BID_UINT128 LibraryFunction(BID_UINT128, _IDEC_round, _IDEC_flags *);

static Number checked(Context *context, Number result) {
    return number_checked(context, context->site, result);
}

static Number call_library(Context *context, LibraryFunction *function, Number number) {
    _IDEC_flags flags = 0;
    BID_UINT128 result = function(number_to_library(number), BID_ROUNDING_TO_NEAREST, &flags);
    return checked(context, number_from_library(result));
}

// A constant between 1 and 10, from the two halves of its 34 digits.
static Number constant(uint64_t first_half, uint64_t second_half) {
    Unsigned128 digits = first_half * urt_decimal_powers[DECIMAL_DIGITS / 2] + second_half;
    return urt_decimal_pack((Decimal){digits, 1 - DECIMAL_DIGITS, false});
}

Number urt_number_pi(void) {
    return constant(31415926535897932, 38462643383279503);
}

Number urt_number_e(void) {
    return constant(27182818284590452, 35360287471352662);
}

Number urt_number_golden_ratio(void) {
    return constant(16180339887498948, 48204586834365638);
}

Number urt_number_sqrt(Context *context, Number number) {
    if (number_is_negative(number))
        urt_fail(context, "a negative number has no square root");
    return call_library(context, bid128_sqrt, number);
}

Number urt_number_exp(Context *context, Number number) {
    return call_library(context, bid128_exp, number);
}

static void require_logarithm(Context *context, Number number) {
    if (number_is_negative(number) || number_is_zero(number))
        urt_fail(context, "only a number above 0 has a logarithm");
}

Number urt_number_ln(Context *context, Number number) {
    require_logarithm(context, number);
    return call_library(context, bid128_log, number);
}

Number urt_number_log10(Context *context, Number number) {
    require_logarithm(context, number);
    Decimal decimal = urt_decimal_trim(decimal_of(number));
    if (decimal.magnitude == 1)
        return (Number){decimal.exponent, 0};
    return call_library(context, bid128_log10, number);
}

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

static bool is_whole(Number number) {
    return urt_number_equal(number, urt_number_truncate(number));
}

Number urt_number_power(Context *context, Number base, Number exponent) {
    if (number_is_zero(base)) {
        if (number_is_negative(exponent))
            urt_fail(context, "division by zero: 0 has no negative power");
        return (Number){number_is_zero(exponent), 0};
    }
    int64_t whole;
    Number result;
    if (urt_number_to_whole(exponent, &whole) && whole_power(base, whole, &result))
        return checked(context, result);
    if (number_is_negative(base) && !is_whole(exponent))
        urt_fail(context, "a negative number can only be raised to a whole power");
    if (urt_number_equal(exponent, (Number){5, 1}))
        return urt_number_sqrt(context, base);
    _IDEC_flags flags = 0;
    BID_UINT128 power = bid128_pow(number_to_library(base), number_to_library(exponent),
                                   BID_ROUNDING_TO_NEAREST, &flags);
    return checked(context, number_from_library(power));
}

// The product is carried to 52 digits, the last 18 of them in `low`, so that what two thousand
// steps cut off stays far below the 34 digits that count.
static Decimal factorial(uint64_t count) {
    const uint64_t base = (uint64_t)small_powers[18];
    Unsigned128 high = 0, low = 1;
    int64_t exponent = 0;
    for (uint64_t factor = 2; factor <= count; factor++) {
        low *= factor;
        high = high * factor + low / base;
        low %= base;
        for (; high >= urt_decimal_powers[DECIMAL_DIGITS]; high /= 10, exponent++)
            low = (high % 10 * base + low) / 10;
    }
    int room = DECIMAL_WORKING_DIGITS - decimal_length(high);
    int dropped = room < 18 ? 18 - room : 0;
    Unsigned128 digits =
        high * urt_decimal_powers[18 - dropped] + low / urt_decimal_powers[dropped];
    return (Decimal){digits | (low % urt_decimal_powers[dropped] != 0), exponent + dropped, false};
}

Number urt_number_factorial(Context *context, Number number) {
    enum { SURELY_TOO_LARGE = 2200 };
    if (number_is_negative(number) || !is_whole(number))
        urt_fail(context, "`factorial` needs a whole number that is not negative");
    int64_t count = urt_number_to_count(number);
    if (count >= SURELY_TOO_LARGE)
        urt_number_fail(context, context->site, FAILURE_OVERFLOW);
    return checked(context, urt_decimal_pack(factorial((uint64_t)count)));
}
