// Rational: a fraction in lowest terms, with 64-bit parts and a denominator above 0.
//
// Arithmetic is inlined from hot/rational.c. It works in 128 bits, so a result is an overflow only
// if it does not fit once it has been reduced.
#ifndef URO_RUNTIME_NUMBER_RATIONAL_H
#define URO_RUNTIME_NUMBER_RATIONAL_H

#include "runtime/core/shape.h"

__extension__ typedef __int128 RationalPart;

extern const Shape urt_rational_shape;

// For the compiler, which has no Context. False if a part does not fit.
bool urt_rational_try_from_number(Number number, Rational *result);
// Takes `text` over and returns it with `1/3` or `3` added.
Text urt_rational_append(Context *context, Text text, Rational rational);
bool urt_rational_equal(Rational left, Rational right);
// -1, 0 or 1.
int urt_rational_compare(Rational left, Rational right);

// The slow path of hot/rational.c. The denominator is above 0.
Rational urt_rational_reduce_wide(Context *context, Site site, RationalPart numerator,
                                  RationalPart denominator);

// Built-in functions, described in frontend/builtins/rational.def

Rational urt_rational_add(Context *context, Site site, Rational left, Rational right);
Rational urt_rational_subtract(Context *context, Site site, Rational left, Rational right);
Rational urt_rational_multiply(Context *context, Site site, Rational left, Rational right);
Rational urt_rational_divide(Context *context, Site site, Rational left, Rational right);
Rational urt_rational_remainder(Context *context, Site site, Rational left, Rational right);
Rational urt_rational_negate(Context *context, Site site, Rational rational);
int64_t urt_rational_numerator(Rational rational);
int64_t urt_rational_denominator(Rational rational);

Rational urt_rational_from_number(Context *context, Site site, Number number);
Rational urt_rational_from_integer(int64_t integer);
Rational urt_rational_from_real(Context *context, Site site, double real);
Rational urt_rational_identity(Rational rational);
Number urt_rational_to_number(Context *context, Site site, Rational rational);
double urt_rational_to_real(Rational rational);
int64_t urt_rational_to_integer(Rational rational);

Rational urt_rational_abs(Context *context, Site site, Rational rational);
Rational urt_rational_min(Rational left, Rational right);
Rational urt_rational_max(Rational left, Rational right);
Rational urt_rational_floor(Rational rational);
Rational urt_rational_ceiling(Rational rational);
Rational urt_rational_truncate(Rational rational);
Rational urt_rational_round(Context *context, Site site, Rational rational, int64_t places);
Rational urt_rational_power(Context *context, Site site, Rational base, Number power);

#endif
