// What the runtime's `power` of Reals and the compiler's inline form of it agree on.
//
// A small whole power is multiplied out from the exponent's top bit down, in a pair of Reals: a
// product, and the sum of what rounding has left out of it. Those parts are exact, whether they
// come from a fused multiply-add or from split factors, so every CPU gives the same bits. The
// result is within 0.500000001 units in the last place, which is closer than `pow` comes.
#ifndef URO_RUNTIME_NUMBER_REAL_POWER_H
#define URO_RUNTIME_NUMBER_REAL_POWER_H

#include <stdbool.h>

enum { LARGEST_SMALL_EXPONENT = 64 };

// From 2^-900 to 2^900 no part underflows or overflows. Other results are left to `pow`.
enum { PAIR_RANGE = 900 };
#define LARGEST_PAIR 0x1p900

static inline bool is_small_exponent(double exponent) {
    return __builtin_fabs(exponent) <= LARGEST_SMALL_EXPONENT && exponent == (int)exponent;
}

static inline unsigned top_bit(unsigned count) {
    return 1U << (31 - __builtin_clz(count));
}

#endif
