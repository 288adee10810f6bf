// Real: IEEE 754 binary64. The compiler writes its operators itself, and its functions are here.
//
// Wherever a Real meets decimal digits (its text, `number`, `round`, `fixed`), it stands for the
// shortest digits that read back as it. So these all agree with what `print` shows.
#ifndef URO_RUNTIME_NUMBER_REAL_H
#define URO_RUNTIME_NUMBER_REAL_H

#include "runtime/core/shape.h"

enum { REAL_TEXT_MAX = sizeof "-0.0000012345678901234567" };

// Equality is IEEE's. The order is total: -0 ties with 0, and nan comes last.
extern const Shape urt_real_shape;

// An unsigned word that has the order of `urt_real_shape`.
static inline uint64_t real_order_key(double real) {
    if (__builtin_isnan(real))
        return UINT64_MAX;
    uint64_t bits;
    __builtin_memcpy(&bits, &real, sizeof bits);
    // A negative Real's bits are 2^63 + its magnitude, so their opposite is 2^63 - its magnitude.
    return bits >> 63 ? -bits : bits | UINT64_C(1) << 63;
}

// The value is digits * 10^exponent.
typedef struct {
    uint64_t digits;
    int exponent;
} RealDigits;

// The fewest digits that read back as the magnitude of a finite Real, and of those the nearest.
RealDigits urt_real_digits(double real);
// The Number with those digits.
Number urt_real_finite_to_number(double real);
// Writes the text and a terminator, at most REAL_TEXT_MAX bytes. Returns the text's length.
size_t urt_real_write(double real, char *buffer);
// Takes `text` over and returns it with the Real's text added.
Text urt_real_append(Context *context, Text text, double real);

// The slow paths of hot/real.c.

__attribute__((const)) double urt_real_from_long_number(Number number);
__attribute__((const)) double urt_real_round_digits(double real, int64_t places);

// Built-in functions, described in frontend/builtins/real.def

double urt_real_from_number(Number number);
double urt_real_from_integer(int64_t integer);
double urt_real_identity(double real);
Number urt_real_to_number(Context *context, double real);
bool urt_number_parse_text(Text text, Number *result);
bool urt_real_parse(Text text, double *result);

double urt_real_abs(double real);
double urt_real_min(double left, double right);
double urt_real_max(double left, double right);
double urt_real_floor(double real);
double urt_real_ceiling(double real);
double urt_real_truncate(double real);
double urt_real_round(double real, int64_t places);

double urt_real_thousands(double real);
double urt_real_millions(double real);
double urt_real_kilobytes(double real);
double urt_real_megabytes(double real);
double urt_real_gigabytes(double real);
double urt_real_terabytes(double real);
double urt_real_petabytes(double real);

double urt_real_factorial(Context *context, double real);
double urt_real_sqrt(double real);
double urt_real_power(double base, double exponent);

Number urt_number_sin(Context *context, Number number);
Number urt_number_cos(Context *context, Number number);
Number urt_number_tan(Context *context, Number number);
Number urt_number_asin(Context *context, Number number);
Number urt_number_acos(Context *context, Number number);
Number urt_number_atan(Context *context, Number number);

Text urt_real_fixed(Context *context, double real, int64_t places);
Text urt_real_fill(Context *context, double real, int64_t width);

#endif
