// What Rationals do out of line: reducing in 128 bits, conversions, rounding, text and shape.
#include "runtime/number/rational.h"

#include <math.h>

#include "runtime/collections/map.h"
#include "runtime/number/decimal.h"
#include "runtime/number/integer.h"
#include "runtime/number/real.h"
#include "runtime/text/text.h"

static __attribute__((noreturn, cold)) void fail_overflow(Context *context, Site site) {
    urt_fail_at(context, site, "Rational overflow: a part of the result does not fit in 64 bits");
}

static bool try_reduce(RationalPart numerator, RationalPart denominator, Rational *result) {
    RationalPart common = denominator;
    for (RationalPart rest = numerator < 0 ? -numerator : numerator; rest != 0;) {
        RationalPart next = common % rest;
        common = rest;
        rest = next;
    }
    numerator /= common;
    denominator /= common;
    if (numerator < INT64_MIN || numerator > INT64_MAX || denominator > INT64_MAX)
        return false;
    *result = (Rational){(int64_t)numerator, (int64_t)denominator};
    return true;
}

Rational urt_rational_reduce_wide(Context *context, Site site, RationalPart numerator,
                                  RationalPart denominator) {
    Rational result;
    if (!try_reduce(numerator, denominator, &result))
        fail_overflow(context, site);
    return result;
}

Rational urt_rational_remainder(Context *context, Site site, Rational left, Rational right) {
    if (right.numerator == 0)
        urt_number_fail(context, site, FAILURE_ZERO_DIVISOR);
    RationalPart dividend = (RationalPart)left.numerator * right.denominator;
    RationalPart divisor = (RationalPart)right.numerator * left.denominator;
    return urt_rational_reduce_wide(context, site, dividend % divisor,
                                    (RationalPart)left.denominator * right.denominator);
}

// Each power of ten is applied as a 2 and a 5, which cancel at once where they can. So the parts
// stay in lowest terms, and one that outgrows 64 bits will not come back.
static bool try_from_decimal(Decimal decimal, Rational *result) {
    RationalPart numerator = (RationalPart)decimal.magnitude, denominator = 1;
    for (int64_t power = 0; power < decimal.exponent; power++) {
        if (numerator > INT64_MAX)
            return false;
        numerator *= 10;
    }
    for (int64_t power = 0; power > decimal.exponent; power--) {
        if (denominator > INT64_MAX)
            return false;
        int cancelled = (numerator % 2 ? 1 : 2) * (numerator % 5 ? 1 : 5);
        numerator /= cancelled;
        denominator *= 10 / cancelled;
    }
    return try_reduce(decimal.negative ? -numerator : numerator, denominator, result);
}

bool urt_rational_try_from_number(Number number, Rational *result) {
    return try_from_decimal(decimal_of(number), result);
}

Rational urt_rational_from_number(Context *context, Site site, Number number) {
    Rational result = {number.coefficient, 1};
    if (number.scale != 0 && !urt_rational_try_from_number(number, &result))
        fail_overflow(context, site);
    return result;
}

// A Real that fits has no bit below 2^-62, so scaling by that leaves a whole number.
Rational urt_rational_from_real(Context *context, Site site, double real) {
    double scaled = real * 0x1p62;
    Rational result;
    if (fabs(real) <= 0x1p63 && scaled == trunc(scaled) &&
        try_reduce((RationalPart)scaled, INT64_C(1) << 62, &result))
        return result;
    char text[REAL_TEXT_MAX];
    urt_real_write(real, text);
    urt_fail_at(context, site, "no Rational with 64-bit parts is exactly the Real %s", text);
}

Number urt_rational_to_number(Context *context, Site site, Rational rational) {
    return urt_number_divide(context, site, (Number){rational.numerator, 0},
                             (Number){rational.denominator, 0});
}

// The quotient has 64 bits or more, and its last tells whether any were lost, so it rounds once.
double urt_rational_to_real(Rational rational) {
    uint64_t magnitude = magnitude_of(rational.numerator);
    uint64_t divisor = (uint64_t)rational.denominator;
    if ((magnitude | divisor) >> 53 == 0)
        return (double)rational.numerator / (double)rational.denominator;
    int shift = 64 + __builtin_clzll(magnitude | 1);
    Unsigned128 dividend = (Unsigned128)magnitude << shift;
    double real = ldexp((double)(dividend / divisor | (dividend % divisor != 0)), -shift);
    return rational.numerator < 0 ? -real : real;
}

Rational urt_rational_truncate(Rational rational) {
    return (Rational){rational.numerator / rational.denominator, 1};
}

Rational urt_rational_floor(Rational rational) {
    bool is_below = rational.numerator % rational.denominator < 0;
    return (Rational){rational.numerator / rational.denominator - is_below, 1};
}

Rational urt_rational_ceiling(Rational rational) {
    bool is_above = rational.numerator % rational.denominator > 0;
    return (Rational){rational.numerator / rational.denominator + is_above, 1};
}

Rational urt_rational_round(Context *context, Site site, Rational rational, int64_t places) {
    enum { MOST_PLACES = 19 }; // 10^19 times a part still fits in 128 bits
    if (places < -MOST_PLACES)
        return (Rational){0, 1};
    if (places > MOST_PLACES)
        urt_fail_at(context, site, "a Rational can be rounded to at most %d places", MOST_PLACES);
    Unsigned128 above = magnitude_of(rational.numerator), below = (uint64_t)rational.denominator;
    *(places < 0 ? &below : &above) *= urt_decimal_powers[magnitude_of(places)];
    Unsigned128 rounded = above / below + (2 * (above % below) >= below);
    Rational result;
    if (!try_from_decimal((Decimal){rounded, -places, rational.numerator < 0}, &result))
        fail_overflow(context, site);
    return result;
}

Rational urt_rational_power(Context *context, Site site, Rational base, Number power) {
    int64_t exponent = urt_number_to_integer(context, site, power);
    Rational result = {1, 1};
    if (exponent < 0)
        base = urt_rational_divide(context, site, result, base);
    for (uint64_t bits = magnitude_of(exponent); bits; bits >>= 1) {
        if (bits & 1)
            result = urt_rational_multiply(context, site, result, base);
        if (bits > 1)
            base = urt_rational_multiply(context, site, base, base);
    }
    return result;
}

Text urt_rational_append(Context *context, Text text, Rational rational) {
    text = urt_integer_append(context, text, rational.numerator);
    if (rational.denominator == 1)
        return text;
    text = text_append_string(context, text, "/");
    return urt_integer_append(context, text, rational.denominator);
}

static bool equal_rationals(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    return urt_rational_equal(*(const Rational *)left, *(const Rational *)right);
}

static uint64_t hash_rational(const void *value, uint64_t seed, const Shape *shape) {
    const Rational *rational = value;
    seed = hash_mix(urt_integer_shape_hash(&rational->numerator, seed, shape));
    return urt_integer_shape_hash(&rational->denominator, seed, shape);
}

static int compare_rationals(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    return urt_rational_compare(*(const Rational *)left, *(const Rational *)right);
}

static Text append_rational(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_rational_append(context, text, *(const Rational *)value);
}

static const Operations rational_operations = {
    .equal = equal_rationals,
    .hash = hash_rational,
    .compare = compare_rationals,
    .append = append_rational,
};

const Shape urt_rational_shape = {&rational_operations, sizeof(Rational), "Rational", 0, NULL};
