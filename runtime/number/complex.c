// The Complex functions that need the C library, and a Complex's text and shape.
#include "runtime/number/complex.h"

#include <complex.h>
#include <math.h>

#include "runtime/collections/map.h"
#include "runtime/number/real.h"
#include "runtime/text/text.h"

double urt_complex_abs(Complex value) {
    return hypot(value.re, value.im);
}

Complex urt_complex_sqrt(Complex value) {
    double complex root = csqrt(__builtin_complex(value.re, value.im));
    return (Complex){creal(root), cimag(root)};
}

Text urt_complex_append(Context *context, Text text, Complex value) {
    text = urt_real_append(context, text, value.re == 0 ? 0 : value.re);
    text = text_append_string(context, text, value.im < 0 ? "-" : "+");
    text = urt_real_append(context, text, fabs(value.im));
    return text_append_string(context, text, "j");
}

static bool equal_complex(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    return urt_complex_equal(*(const Complex *)left, *(const Complex *)right);
}

static uint64_t hash_complex(const void *value, uint64_t seed, const Shape *shape) {
    (void)shape;
    const Complex *parts = value;
    seed = hash_mix(urt_real_shape.operations->hash(&parts->re, seed, &urt_real_shape));
    return urt_real_shape.operations->hash(&parts->im, seed, &urt_real_shape);
}

static Text append_complex(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_complex_append(context, text, *(const Complex *)value);
}

static const Operations complex_operations = {
    .equal = equal_complex,
    .hash = hash_complex,
    .append = append_complex,
};

const Shape urt_complex_shape = {&complex_operations, sizeof(Complex), "Complex", 0, NULL};
