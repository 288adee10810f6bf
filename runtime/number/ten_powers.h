// The leading 128 bits of each power of ten that a conversion to or from a Real can need.
#ifndef URO_RUNTIME_NUMBER_TEN_POWERS_H
#define URO_RUNTIME_NUMBER_TEN_POWERS_H

#include <stdint.h>

enum { LEAST_TEN_POWER = -362, MOST_TEN_POWER = 324 };

// 10^n * 2^(127 - ten_power_order(n)), rounded up. Its top bit is set.
typedef struct {
    uint64_t high, low;
} TenPower;

extern const TenPower urt_ten_powers[MOST_TEN_POWER - LEAST_TEN_POWER + 1];

static inline TenPower ten_power(int power) {
    return urt_ten_powers[power - LEAST_TEN_POWER];
}

// The floor of log2(10^power), for the powers in the table.
static inline int ten_power_order(int power) {
    return power * 1741647 >> 19;
}

#endif
