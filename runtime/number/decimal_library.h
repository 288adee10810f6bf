// The way to Intel's decimal128 library and back. The build of it that is linked takes arguments by
// value and keeps neither its rounding mode nor its flags in globals.
#ifndef URO_RUNTIME_NUMBER_DECIMAL_LIBRARY_H
#define URO_RUNTIME_NUMBER_DECIMAL_LIBRARY_H

#include <bid_conf.h>
#include <bid_functions.h>

#include "runtime/number/decimal.h"

static inline BID_UINT128 decimal_to_library(Decimal decimal) {
    return (BID_UINT128){{(uint64_t)decimal.magnitude, decimal_high_word(decimal)}};
}

// Only for a finite value.
static inline Decimal decimal_from_library(BID_UINT128 value) {
    return decimal_from_words(value.w[0], value.w[1]);
}

static inline BID_UINT128 number_to_library(Number number) {
    return decimal_to_library(decimal_of(number));
}

// An infinity becomes a failure.
static inline Number number_from_library(BID_UINT128 value) {
    bool is_finite = (value.w[1] >> 59 & 0xf) != 0xf;
    return is_finite ? urt_decimal_pack(decimal_from_library(value))
                     : number_failure(FAILURE_OVERFLOW);
}

#endif
