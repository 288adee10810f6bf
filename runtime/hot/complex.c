// Complex arithmetic, which LLVM inlines into a script.
#include "runtime/number/complex.h"

Complex urt_complex_add(Complex left, Complex right) {
    return (Complex){left.re + right.re, left.im + right.im};
}

Complex urt_complex_subtract(Complex left, Complex right) {
    return (Complex){left.re - right.re, left.im - right.im};
}

Complex urt_complex_multiply(Complex left, Complex right) {
    return (Complex){left.re * right.re - left.im * right.im,
                     left.re * right.im + left.im * right.re};
}

// Smith's method: dividing through by the divisor's larger part avoids squares that overflow.
Complex urt_complex_divide(Complex left, Complex right) {
    if (__builtin_fabs(right.re) < __builtin_fabs(right.im)) {
        double ratio = right.re / right.im, scale = right.re * ratio + right.im;
        return (Complex){(left.re * ratio + left.im) / scale, (left.im * ratio - left.re) / scale};
    }
    double ratio = right.re == 0 ? right.im : right.im / right.re;
    double scale = right.re + right.im * ratio;
    return (Complex){(left.re + left.im * ratio) / scale, (left.im - left.re * ratio) / scale};
}

// These two subtract from 0 so as not to make a -0, which would turn `sqrt` to the other root.

Complex urt_complex_negate(Complex value) {
    return (Complex){0 - value.re, 0 - value.im};
}

Complex urt_complex_conjugate(Complex value) {
    return (Complex){value.re, 0 - value.im};
}

bool urt_complex_equal(Complex left, Complex right) {
    return left.re == right.re && left.im == right.im;
}

Complex urt_complex_of(double re, double im) {
    return (Complex){re, im};
}

double urt_complex_re(Complex value) {
    return value.re;
}

double urt_complex_im(Complex value) {
    return value.im;
}

Complex urt_complex_with_re(Complex value, double re) {
    return (Complex){re, value.im};
}

Complex urt_complex_with_im(Complex value, double im) {
    return (Complex){value.re, im};
}
