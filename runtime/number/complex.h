// Complex: two Reals. As with a Real, nothing is an error. Arithmetic is inlined from
// hot/complex.c.
#ifndef URO_RUNTIME_NUMBER_COMPLEX_H
#define URO_RUNTIME_NUMBER_COMPLEX_H

#include "runtime/core/shape.h"

// It has no order.
extern const Shape urt_complex_shape;

// Takes `text` over and returns it with `1+2j` added. A zero is written without its sign.
Text urt_complex_append(Context *context, Text text, Complex value);
bool urt_complex_equal(Complex left, Complex right);

// Built-in functions, described in frontend/builtins/complex.def

Complex urt_complex_add(Complex left, Complex right);
Complex urt_complex_subtract(Complex left, Complex right);
Complex urt_complex_multiply(Complex left, Complex right);
Complex urt_complex_divide(Complex left, Complex right);
Complex urt_complex_negate(Complex value);

Complex urt_complex_of(double re, double im);
double urt_complex_re(Complex value);
double urt_complex_im(Complex value);
Complex urt_complex_with_re(Complex value, double re);
Complex urt_complex_with_im(Complex value, double im);

Complex urt_complex_conjugate(Complex value);
double urt_complex_abs(Complex value);
Complex urt_complex_sqrt(Complex value);

#endif
