// Finds the shortest digits that read back as a Real.
//
// Every decimal between the midpoints to a Real's two neighbours reads back as it. From about 1e-14
// to 9e15, 128-bit integers hold those midpoints exactly, and digits are dropped for as long as a
// decimal is left between them. Other Reals are printed ever longer until one reads back.
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/number/decimal.h"
#include "runtime/number/real.h"

enum {
    FRACTION_BITS = 52,
    EXPONENT_BIAS = 1023 + FRACTION_BITS,
    MOST_EXACT_HALVINGS = 99, // beyond this, 55 bits times the power of five outgrow 128
};

#define LEADING_BIT (UINT64_C(1) << FRACTION_BITS)

// For the Real that is significand / 2^halvings.
static RealDigits exact_digits(uint64_t significand, int halvings) {
    // With this many places, neighbours are 10 to 100 units apart. 1233 / 4096 is about log10(2).
    int places = (halvings * 1233 >> 12) + 2, shift = halvings + 2 - places;
    Unsigned128 quarter_gap = urt_decimal_powers[places] >> places;
    Unsigned128 value = quarter_gap * 4 * significand;
    // The gap below a power of two is half as wide, and a midpoint reads as the even neighbour.
    Unsigned128 below = value - (significand == LEADING_BIT ? 1 : 2) * quarter_gap;
    Unsigned128 above = value + 2 * quarter_gap;
    uint64_t is_odd = significand % 2;
    uint64_t least = (uint64_t)((below + is_odd - 1) >> shift) + 1;
    uint64_t most = (uint64_t)((above - is_odd) >> shift);

    uint64_t digits = (uint64_t)(value >> shift), unit = 1;
    for (; (least + 9) / 10 <= most / 10; places--) {
        least = (least + 9) / 10;
        most /= 10;
        digits /= 10;
        unit *= 10;
    }
    Unsigned128 lost = value - ((Unsigned128)(digits * unit) << shift);
    digits += 2 * lost + digits % 2 > (Unsigned128)unit << shift;
    return (RealDigits){digits < least ? least : digits > most ? most : digits, -places};
}

// Neither this nor `read_back` relies on the decimal point, which follows the locale.
static RealDigits nearest_digits(double magnitude, int count) {
    char buffer[64];
    snprintf(buffer, sizeof buffer, "%.*e", count - 1, magnitude);
    const char *at = buffer;
    uint64_t digits = 0;
    for (; *at != 'e'; at++)
        if (*at >= '0' && *at <= '9')
            digits = digits * 10 + (uint64_t)(*at - '0');
    return (RealDigits){digits, (int)strtol(at + 1, NULL, 10) - (count - 1)};
}

static double read_back(RealDigits candidate) {
    char buffer[64];
    snprintf(buffer, sizeof buffer, "%" PRIu64 "e%d", candidate.digits, candidate.exponent);
    return strtod(buffer, NULL);
}

// Any DBL_DIG digits survive the trip through a normal Real, so shorter ones show up as zeros.
static RealDigits searched_digits(double magnitude, bool is_power_of_two) {
    for (int count = magnitude < DBL_MIN ? 1 : DBL_DIG; count < DBL_DECIMAL_DIG; count++) {
        RealDigits candidate = nearest_digits(magnitude, count);
        if (read_back(candidate) == magnitude)
            return candidate;
        // The nearest digits can miss the narrow side while the next ones hit the wide side.
        candidate.digits++;
        if (is_power_of_two && read_back(candidate) == magnitude)
            return candidate;
    }
    return nearest_digits(magnitude, DBL_DECIMAL_DIG);
}

RealDigits urt_real_digits(double real) {
    double magnitude = fabs(real);
    if (magnitude == 0)
        return (RealDigits){0, 0};
    uint64_t bits;
    memcpy(&bits, &magnitude, sizeof bits);
    uint64_t fraction = bits % LEADING_BIT;
    int halvings = EXPONENT_BIAS - (int)(bits >> FRACTION_BITS);
    if (halvings >= 0 && halvings <= MOST_EXACT_HALVINGS)
        return exact_digits(LEADING_BIT | fraction, halvings);
    RealDigits found = searched_digits(magnitude, fraction == 0);
    for (; found.digits % 10 == 0; found.digits /= 10)
        found.exponent++;
    return found;
}
