// Powers of ten for the small form of a Number. The tables are static so that each hot helper
// carries them into its bitcode, where an entry folds to a constant once the scale is known.
#ifndef URO_RUNTIME_NUMBER_NUMBER_SCALE_H
#define URO_RUNTIME_NUMBER_NUMBER_SCALE_H

#include "runtime/core/value.h"

__extension__ typedef unsigned __int128 Unsigned128;

// clang-format off
#define EACH_SMALL_POWER(ENTRY)                                                                    \
    ENTRY(1), ENTRY(10), ENTRY(100), ENTRY(1000), ENTRY(10000), ENTRY(100000), ENTRY(1000000),     \
    ENTRY(10000000), ENTRY(100000000), ENTRY(1000000000), ENTRY(10000000000),                      \
    ENTRY(100000000000), ENTRY(1000000000000), ENTRY(10000000000000), ENTRY(100000000000000),      \
    ENTRY(1000000000000000), ENTRY(10000000000000000), ENTRY(100000000000000000),                  \
    ENTRY(1000000000000000000)
// clang-format on

#define SMALL_RECIPROCAL(power) (UINT64_MAX / (power))

static const int64_t small_powers[NUMBER_MAX_SCALE + 1] = {EACH_SMALL_POWER(INT64_C)};
static const uint64_t small_reciprocals[NUMBER_MAX_SCALE + 1] = {
    EACH_SMALL_POWER(SMALL_RECIPROCAL)};

static inline uint64_t magnitude_of(int64_t value) {
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

// magnitude / 10^count. Two multiplications take a fraction of the time of one 64-bit division.
// The reciprocal is rounded down, so the estimate is right or one too low.
static inline uint64_t drop_small_digits(uint64_t magnitude, uint64_t count) {
    uint64_t power = (uint64_t)small_powers[count];
    uint64_t estimate = (uint64_t)((Unsigned128)magnitude * small_reciprocals[count] >> 64);
    return estimate + (magnitude - estimate * power >= power);
}

#endif
