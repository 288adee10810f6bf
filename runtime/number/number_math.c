// Roots, logarithms and factorials. Results that can be exact are worked out in integers,
// and the rest come from Intel's decimal128 library.
#include "runtime/core/context.h"
#include "runtime/number/decimal_library.h"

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
    if (number_is_negative(number) || !urt_number_is_whole(number))
        urt_fail(context, "`factorial` needs a whole number that is not negative");
    int64_t count = urt_number_to_count(number);
    if (count >= SURELY_TOO_LARGE)
        urt_number_fail(context, context->site, FAILURE_OVERFLOW);
    return checked(context, urt_decimal_pack(factorial((uint64_t)count)));
}
