// Reals as text and as Numbers, both from their shortest digits, and the shape of a Real.
#include "runtime/number/real.h"

#include <math.h>

#include "runtime/number/decimal.h"
#include "runtime/number/number_digits.h"
#include "runtime/text/text.h"

// A Real is written without an exponent from 1e-6 up to, but not including, 1e21.
enum { LEAST_PLAIN_ORDER = -6, MOST_PLAIN_ORDER = 20 };

// Writes `length` digits, with a point after the first `whole` of them if more follow.
static char *write_with_point(char *out, uint64_t digits, int length, int whole) {
    if (whole == length)
        return write_digits(out, digits, length);
    char *end = write_digits(out + 1, digits, length);
    memmove(out, out + 1, (size_t)whole);
    out[whole] = '.';
    return end;
}

static char *write_finite(char *out, RealDigits real) {
    int length = decimal_length(real.digits | 1), order = length + real.exponent - 1;
    if (order < LEAST_PLAIN_ORDER || order > MOST_PLAIN_ORDER) {
        out = write_with_point(out, real.digits, length, 1);
        *out++ = 'e';
        *out++ = order < 0 ? '-' : '+';
        return write_digits(out, magnitude_of(order), decimal_length(magnitude_of(order)));
    }
    if (order < 0)
        return write_with_point(out, real.digits, length - order, 1);
    if (real.exponent < 0)
        return write_with_point(out, real.digits, length, order + 1);
    return write_digits(write_digits(out, real.digits, length), 0, real.exponent);
}

size_t urt_real_write(double real, char *buffer) {
    char *out = buffer;
    if (signbit(real) && !isnan(real))
        *out++ = '-';
    out = isfinite(real) ? write_finite(out, urt_real_digits(real))
                         : stpcpy(out, isnan(real) ? "nan" : "inf");
    *out = '\0';
    return (size_t)(out - buffer);
}

Text urt_real_append(Context *context, Text text, double real) {
    text = text_make_room(context, text, REAL_TEXT_MAX);
    return text_extend(text, urt_real_write(real, text_end(text)));
}

Number urt_real_finite_to_number(double real) {
    RealDigits shortest = urt_real_digits(real);
    int64_t digits = (int64_t)shortest.digits;
    if (shortest.exponent <= 0 && shortest.exponent >= -NUMBER_MAX_SCALE)
        return (Number){real < 0 ? -digits : digits, (uint64_t)-shortest.exponent};
    return urt_decimal_pack((Decimal){shortest.digits, shortest.exponent, real < 0});
}

Number urt_real_to_number(Context *context, double real) {
    if (!isfinite(real))
        urt_fail(context, "a Number cannot be %s", isnan(real) ? "nan" : real < 0 ? "-inf" : "inf");
    return urt_real_finite_to_number(real);
}

double urt_real_from_long_number(Number number) {
    return urt_number_to_double(number);
}

// Rounding is defined on a Real's shortest digits. Once scaled, those are within two units in the
// last place of the product below, so they need only be found where that lies as close to a half.
static bool round_quickly(double real, int64_t places, Number *rounded) {
    if (places < 0 || places > NUMBER_MAX_SCALE)
        return false;
    double scaled = fabs(real) * (double)small_powers[places];
    if (!(scaled < 0x1p48))
        return false;
    int64_t whole = (int64_t)scaled;
    double past_half = scaled - (double)whole - 0.5;
    whole += past_half > 0;
    *rounded = (Number){real < 0 ? -whole : whole, (uint64_t)places};
    return fabs(past_half) > scaled * 0x1p-50;
}

double urt_real_round_digits(double real, int64_t places) {
    Number rounded;
    if (round_quickly(real, places, &rounded))
        return copysign((double)rounded.coefficient / (double)small_powers[places], real);
    if (!isfinite(real))
        return real;
    // Every Real is far too small for this to overflow a Number.
    rounded = urt_decimal_round(urt_real_finite_to_number(real), places, ROUND_HALF_AWAY);
    return copysign(urt_number_to_double(rounded), real);
}

Text urt_real_fixed(Context *context, double real, int64_t places) {
    Number rounded;
    if (round_quickly(real, places, &rounded))
        return urt_number_fixed(context, rounded, places);
    if (!isfinite(real))
        return urt_real_append(context, TEXT_LITERAL(""), real);
    return urt_number_fixed(context, urt_real_finite_to_number(real), places);
}

Text urt_real_fill(Context *context, double real, int64_t width) {
    char buffer[REAL_TEXT_MAX];
    size_t length = urt_real_write(real, buffer);
    if (!isfinite(real) || width <= (int64_t)length)
        return urt_text_from_bytes(context, buffer, length);
    if (width > TEXT_MAX_LENGTH)
        urt_text_fail_too_long(context);
    size_t sign = buffer[0] == '-', zeros = (size_t)width - length;
    Text text = urt_text_reserve(context, width);
    char *out = mempcpy(text_end(text), buffer, sign);
    memset(out, '0', zeros);
    memcpy(out + zeros, buffer + sign, length - sign);
    return text_extend(text, (size_t)width);
}

static bool equal_reals(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    return *(const double *)left == *(const double *)right;
}

static uint64_t hash_real(const void *value, uint64_t seed, const Shape *shape) {
    uint64_t key = real_order_key(*(const double *)value);
    return urt_integer_shape_hash(&key, seed, shape);
}

static int compare_reals(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    uint64_t first = real_order_key(*(const double *)left);
    uint64_t second = real_order_key(*(const double *)right);
    return (first > second) - (first < second);
}

static Text append_real(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_real_append(context, text, *(const double *)value);
}

static const Operations real_operations = {
    .equal = equal_reals,
    .hash = hash_real,
    .compare = compare_reals,
    .append = append_real,
};

const Shape urt_real_shape = {&real_operations, sizeof(double), "Real", 0, NULL};
