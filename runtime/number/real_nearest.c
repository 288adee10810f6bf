// Finds the Real that is nearest to a decimal, by the method of Eisel and Lemire, widened to 38
// digits. The digits times the leading bits of a power of ten give 127 bits or 128, of which only
// the last is in doubt. That decides the rounding unless the value is all but halfway between two
// Reals.
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/number/decimal.h"
#include "runtime/number/ten_powers.h"

enum {
    WORD_DIGITS = 19,
    FRACTION_BITS = DBL_MANT_DIG - 1,
    LEAST_TWOS = DBL_MIN_EXP - DBL_MANT_DIG, // the least Real is 2 to this
};

// Written without a point, which `strtod` would read by the locale.
static double read_digits(Unsigned128 magnitude, int tens) {
    Unsigned128 base = urt_decimal_powers[WORD_DIGITS];
    char buffer[64];
    snprintf(buffer, sizeof buffer, "%" PRIu64 "%0*" PRIu64 "e%d", (uint64_t)(magnitude / base),
             WORD_DIGITS, (uint64_t)(magnitude % base), tens);
    return strtod(buffer, NULL);
}

// A true tie is a whole number times a power of two, and converting that number rounds it once.
static __attribute__((noinline)) double settle_tie(Unsigned128 magnitude, int tens) {
    if (abs(tens) > DECIMAL_WORKING_DIGITS)
        return read_digits(magnitude, tens);
    Unsigned128 fives = urt_decimal_powers[abs(tens)] >> abs(tens), whole = magnitude / fives;
    bool is_exact =
        tens < 0 ? whole * fives == magnitude : !__builtin_mul_overflow(magnitude, fives, &whole);
    return is_exact ? ldexp((double)whole, tens) : read_digits(magnitude, tens);
}

static inline int leading_zeros(Unsigned128 value) {
    uint64_t high = (uint64_t)(value >> 64);
    return high ? __builtin_clzll(high) : 64 + __builtin_clzll((uint64_t)value);
}

static inline double nearest(Unsigned128 magnitude, int tens) {
    int zeros = leading_zeros(magnitude);
    TenPower power = ten_power(tens);
    Unsigned128 product =
        multiply_high(magnitude << zeros, (Unsigned128)power.high << 64 | power.low);
    // The value is less than 2^twos away from `top` and `rest`, as one number, times 2^twos.
    uint64_t top = (uint64_t)(product >> 64), rest = (uint64_t)product;
    int twos = ten_power_order(tens) + 1 - zeros;
    int dropped = 63 - DBL_MANT_DIG + (int)(top >> 63); // of the bits of `top`
    if (UNLIKELY(twos + 64 + dropped < LEAST_TWOS)) {
        dropped = LEAST_TWOS - twos - 64;
        if (dropped > 64)
            return 0;
    }
    uint64_t halves = top >> (dropped - 1);
    if (UNLIKELY(rest == 0 && top << (64 - dropped) == UINT64_C(1) << 63))
        return settle_tie(magnitude, tens);
    // The leading bit adds 1 to the exponent, and so does a carry from rounding.
    uint64_t bits =
        ((uint64_t)(twos + 64 + dropped - LEAST_TWOS) << FRACTION_BITS) + halves / 2 + halves % 2;
    if (UNLIKELY(bits >> FRACTION_BITS >= 2 * DBL_MAX_EXP - 1))
        return INFINITY;
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

static inline double decimal_to_double(Decimal decimal) {
    double magnitude = decimal.magnitude == 0 || decimal.exponent < LEAST_TEN_POWER ? 0
                       : decimal.exponent > DBL_MAX_10_EXP
                           ? INFINITY
                           : nearest(decimal.magnitude, (int)decimal.exponent);
    return decimal.negative ? -magnitude : magnitude;
}

double urt_decimal_to_double(Decimal decimal) {
    return decimal_to_double(decimal);
}

double urt_number_to_double(Number number) {
    if (number.scale == 0)
        return (double)number.coefficient;
    // Both operands are exact, so the division rounds once.
    if (number_is_small(number) && magnitude_of(number.coefficient) <= UINT64_C(1) << DBL_MANT_DIG)
        return (double)number.coefficient / (double)small_powers[number.scale];
    return decimal_to_double(decimal_of(number));
}
