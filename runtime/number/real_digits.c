// Finds the shortest digits that read back as a Real, by Giulietti's Schubfach method.
//
// Every decimal between the midpoints to a Real's two neighbours reads back as it. A power of ten
// scales those midpoints to lie 1 to 10 apart. Then at most one multiple of ten is between them,
// which is the answer, and otherwise one of the two whole numbers around the Real is.
#include <string.h>

#include "runtime/number/number_scale.h"
#include "runtime/number/real.h"
#include "runtime/number/ten_powers.h"

enum { FRACTION_BITS = 52, EXPONENT_MASK = 0x7ff, EXPONENT_BIAS = 1023 + FRACTION_BITS };

#define LEADING_BIT (UINT64_C(1) << FRACTION_BITS)

// The whole part of the product, made odd if there is a fraction. So it compares with an even
// number as the exact product would. The power's own rounding adds at most 1 to the fraction's
// word.
static inline uint64_t scale_to_odd(uint64_t value, TenPower power) {
    Unsigned128 product = (Unsigned128)value * power.high + ((Unsigned128)value * power.low >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

static inline RealDigits drop_zeros(RealDigits found, int count) {
    uint64_t power = (uint64_t)small_powers[count];
    return found.digits % power ? found
                                : (RealDigits){found.digits / power, found.exponent + count};
}

static RealDigits trimmed(RealDigits found) {
    if (found.digits % 10)
        return found;
    return drop_zeros(drop_zeros(drop_zeros(drop_zeros(drop_zeros(found, 16), 8), 4), 2), 1);
}

// For the Real that is significand * 2^twos. The gap below a power of two is half as wide.
static RealDigits shortest_digits(uint64_t significand, int twos, bool is_lopsided) {
    // The floor of the logarithm of the distance between the midpoints.
    int tens = (twos * 1262611 - (is_lopsided ? 524031 : 0)) >> 22;
    TenPower power = ten_power(-tens);
    int shift = twos + ten_power_order(-tens) + 1;
    // These three are in quarters. A midpoint itself reads as the even neighbour.
    uint64_t quarters = 4 * significand, is_odd = significand % 2;
    uint64_t value = scale_to_odd(quarters << shift, power);
    uint64_t least = scale_to_odd((quarters - 2 + is_lopsided) << shift, power) + is_odd;
    uint64_t most = scale_to_odd((quarters + 2) << shift, power) - is_odd;

    uint64_t fewer = most / 40;
    if (least <= 40 * fewer)
        return trimmed((RealDigits){fewer, tens + 1});
    uint64_t below = value / 4;
    bool is_nearer_above = value % 4 + below % 2 > 2;
    bool goes_up = (least > 4 * below) | (is_nearer_above & (4 * below + 4 <= most));
    return (RealDigits){below + goes_up, tens};
}

RealDigits urt_real_digits(double real) {
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    uint64_t fraction = bits % LEADING_BIT;
    int biased = (int)(bits >> FRACTION_BITS & EXPONENT_MASK);
    if (biased == 0)
        return fraction ? shortest_digits(fraction, 1 - EXPONENT_BIAS, false) : (RealDigits){0, 0};
    return shortest_digits(LEADING_BIT | fraction, biased - EXPONENT_BIAS, !fraction && biased > 1);
}
