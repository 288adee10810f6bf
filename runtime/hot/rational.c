// Rational arithmetic, which LLVM inlines into a script. Each operator cross-multiplies in 128
// bits and then reduces, in 64 bits where the parts allow.
#include "runtime/number/rational.h"

#include "runtime/number/decimal.h"

// Euclid's first step evens out the sizes, and Stein's binary method does the rest. `b` is not 0.
static inline uint64_t common_divisor(uint64_t a, uint64_t b) {
    a %= b;
    if (a == 0)
        return b;
    int twos = __builtin_ctzll(a | b);
    a >>= __builtin_ctzll(a);
    b >>= __builtin_ctzll(b);
    while (a != b) {
        int zeros = __builtin_ctzll(a - b);
        uint64_t difference = a > b ? a - b : b - a;
        b = a < b ? a : b;
        a = difference >> zeros;
    }
    return a << twos;
}

static inline Rational reduced(Context *context, Site site, RationalPart numerator,
                               RationalPart denominator) {
    Rational narrow = {(int64_t)numerator, (int64_t)denominator};
    if (UNLIKELY(narrow.numerator != numerator || narrow.denominator != denominator))
        return urt_rational_reduce_wide(context, site, numerator, denominator);
    if (denominator == 1)
        return narrow;
    int64_t common =
        (int64_t)common_divisor(magnitude_of(narrow.numerator), (uint64_t)narrow.denominator);
    return (Rational){narrow.numerator / common, narrow.denominator / common};
}

static inline RationalPart times(int64_t left, int64_t right) {
    return (RationalPart)left * right;
}

Rational urt_rational_add(Context *context, Site site, Rational left, Rational right) {
    RationalPart sum =
        times(left.numerator, right.denominator) + times(right.numerator, left.denominator);
    return reduced(context, site, sum, times(left.denominator, right.denominator));
}

Rational urt_rational_subtract(Context *context, Site site, Rational left, Rational right) {
    RationalPart difference =
        times(left.numerator, right.denominator) - times(right.numerator, left.denominator);
    return reduced(context, site, difference, times(left.denominator, right.denominator));
}

Rational urt_rational_multiply(Context *context, Site site, Rational left, Rational right) {
    return reduced(context, site, times(left.numerator, right.numerator),
                   times(left.denominator, right.denominator));
}

Rational urt_rational_divide(Context *context, Site site, Rational left, Rational right) {
    if (UNLIKELY(right.numerator == 0))
        urt_number_fail(context, site, FAILURE_ZERO_DIVISOR);
    RationalPart above = times(left.numerator, right.denominator);
    RationalPart below = times(left.denominator, right.numerator);
    return reduced(context, site, below < 0 ? -above : above, below < 0 ? -below : below);
}

Rational urt_rational_negate(Context *context, Site site, Rational rational) {
    if (UNLIKELY(rational.numerator == INT64_MIN))
        return urt_rational_reduce_wide(context, site, -(RationalPart)INT64_MIN,
                                        rational.denominator);
    return (Rational){-rational.numerator, rational.denominator};
}

Rational urt_rational_abs(Context *context, Site site, Rational rational) {
    return rational.numerator < 0 ? urt_rational_negate(context, site, rational) : rational;
}

bool urt_rational_equal(Rational left, Rational right) {
    return left.numerator == right.numerator && left.denominator == right.denominator;
}

int urt_rational_compare(Rational left, Rational right) {
    RationalPart first = times(left.numerator, right.denominator);
    RationalPart second = times(right.numerator, left.denominator);
    return (first > second) - (first < second);
}

Rational urt_rational_min(Rational left, Rational right) {
    return urt_rational_compare(right, left) < 0 ? right : left;
}

Rational urt_rational_max(Rational left, Rational right) {
    return urt_rational_compare(left, right) < 0 ? right : left;
}

int64_t urt_rational_numerator(Rational rational) {
    return rational.numerator;
}

int64_t urt_rational_denominator(Rational rational) {
    return rational.denominator;
}

Rational urt_rational_from_integer(int64_t integer) {
    return (Rational){integer, 1};
}

Rational urt_rational_identity(Rational rational) {
    return rational;
}

int64_t urt_rational_to_integer(Rational rational) {
    return rational.numerator / rational.denominator;
}
