// The slow paths of Number: all that the inline code in hot/number.c does not finish itself.
//
// A Number is taken apart into a Decimal, worked on with 128-bit integers and packed again. Only a
// product or a divisor too long for that goes to Intel's decimal128 library. Packing is the one
// place that rounds, checks the range and picks the form, so every path gives the same digits.
#ifndef URO_RUNTIME_NUMBER_DECIMAL_H
#define URO_RUNTIME_NUMBER_DECIMAL_H

#include "runtime/number/number.h"
#include "runtime/number/number_scale.h"

enum {
    DECIMAL_DIGITS = 34,
    DECIMAL_WORKING_DIGITS = 38, // what 128 bits always hold
    // The powers of ten that the first digit of a Number can stand for.
    DECIMAL_MIN_ORDER = -6143,
    DECIMAL_MAX_ORDER = 6144,
    DECIMAL_EXPONENT_BIAS = 6176,
    DECIMAL_EXPONENT_SHIFT = 49,
};

// The value is magnitude * 10^exponent.
typedef struct {
    Unsigned128 magnitude;
    int64_t exponent;
    bool negative;
} Decimal;

// A slow path cannot raise an error, as it promises LLVM to have no effects. It returns a scale
// that no Number has, with the reason in the coefficient, and its inline caller raises the error.
enum { NUMBER_FAILED = NUMBER_MAX_SCALE + 1 };
typedef enum { FAILURE_OVERFLOW, FAILURE_ZERO_DIVISOR, FAILURE_NO_NUMBER } Failure;

__attribute__((noreturn, cold)) void urt_number_fail(Context *context, Site site, Failure failure);

static inline Number number_failure(Failure failure) {
    return (Number){failure, NUMBER_FAILED};
}

static inline Number number_checked(Context *context, Site site, Number result) {
    if (UNLIKELY(result.scale == NUMBER_FAILED))
        urt_number_fail(context, site, (Failure)result.coefficient);
    return result;
}

typedef enum { ROUND_TO_ZERO, ROUND_DOWN, ROUND_UP, ROUND_HALF_AWAY } Rounding;

// These may return a failure.
__attribute__((const)) Number urt_decimal_add(Number left, Number right);
__attribute__((const)) Number urt_decimal_subtract(Number left, Number right);
__attribute__((const)) Number urt_decimal_multiply(Number left, Number right);
__attribute__((const)) Number urt_decimal_divide(Number left, Number right);
__attribute__((const)) Number urt_decimal_remainder(Number left, Number right);
// Spaces may surround it, and an empty text is 0.
Number urt_decimal_read(Text text);
// Cannot fail unless `places` is negative.
__attribute__((const)) Number urt_decimal_round(Number number, int64_t places, Rounding rounding);

__attribute__((const)) Number urt_decimal_negate(Number number);
// -1, 0 or 1.
__attribute__((const)) int urt_decimal_compare(Number left, Number right);
__attribute__((const)) int64_t urt_decimal_to_count(Number number);

// Rounds half to even, turns what is too small into 0, and returns a failure for what is too large.
// The result has no trailing zeros that it can do without, and is small wherever it can be.
Number urt_decimal_pack(Decimal decimal);
// The same value with no trailing zeros in its magnitude.
Decimal urt_decimal_trim(Decimal decimal);
// The nearest double, or an infinity, for up to DECIMAL_WORKING_DIGITS digits.
double urt_decimal_to_double(Decimal decimal);

extern const Unsigned128 urt_decimal_powers[DECIMAL_WORKING_DIGITS + 1];

// Reads the two halves of a finite decimal128.
static inline Decimal decimal_from_words(uint64_t low, uint64_t high) {
    uint64_t top = high & ((UINT64_C(1) << DECIMAL_EXPONENT_SHIFT) - 1);
    int64_t biased = (int64_t)(high << 1 >> (DECIMAL_EXPONENT_SHIFT + 1));
    return (Decimal){(Unsigned128)top << 64 | low, biased - DECIMAL_EXPONENT_BIAS, high >> 63};
}

// The upper half of the decimal128 for a Decimal whose digits and exponent fit one.
static inline uint64_t decimal_high_word(Decimal decimal) {
    return (uint64_t)decimal.negative << 63 |
           (uint64_t)(decimal.exponent + DECIMAL_EXPONENT_BIAS) << DECIMAL_EXPONENT_SHIFT |
           (uint64_t)(decimal.magnitude >> 64);
}

static inline Decimal decimal_of(Number number) {
    if (!number_is_small(number))
        return decimal_from_words((uint64_t)number.coefficient, number.scale);
    return (Decimal){magnitude_of(number.coefficient), -(int64_t)number.scale,
                     number.coefficient < 0};
}

// The upper half of a 256-bit product.
static inline Unsigned128 multiply_high(Unsigned128 left, Unsigned128 right) {
    Unsigned128 left_low = (uint64_t)left, right_low = (uint64_t)right;
    Unsigned128 first = (left >> 64) * right_low + (left_low * right_low >> 64);
    Unsigned128 second = left_low * (right >> 64) + (uint64_t)first;
    return (left >> 64) * (right >> 64) + (first >> 64) + (second >> 64);
}

// The count of digits, which is 0 for 0. 1233 / 4096 is just under log10(2).
static inline int decimal_length(Unsigned128 magnitude) {
    uint64_t high = (uint64_t)(magnitude >> 64);
    int bits = high ? 128 - __builtin_clzll(high) : 64 - __builtin_clzll((uint64_t)magnitude | 1);
    int estimate = bits * 1233 >> 12;
    return estimate + (magnitude >= urt_decimal_powers[estimate]);
}

#endif
