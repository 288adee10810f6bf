// A host's fraction may have any terms, but the runtime counts on the lowest.
#ifndef URO_JIT_API_FRACTION_H
#define URO_JIT_API_FRACTION_H

#include "include/uro.h"
#include "runtime/number/decimal.h"

// Returns NULL, or why the fraction is no Rational.
static inline const char *reduce_fraction(uro_fraction *fraction) {
    if (fraction->denominator == 0)
        return "its denominator is 0";
    uint64_t top = magnitude_of(fraction->numerator), bottom = magnitude_of(fraction->denominator);
    uint64_t divisor = bottom;
    for (uint64_t rest = top % bottom; rest;) {
        uint64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    top /= divisor;
    bottom /= divisor;
    bool is_negative = (fraction->numerator < 0) != (fraction->denominator < 0);
    if (bottom > INT64_MAX || top > (uint64_t)INT64_MAX + is_negative)
        return "its lowest terms do not fit 64 bits";
    *fraction = (uro_fraction){(int64_t)(is_negative ? -top : top), (int64_t)bottom};
    return NULL;
}

#endif
