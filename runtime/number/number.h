// Number: an exact decimal of 34 significant digits, rounded half to even.
//
// A value that fits a 64-bit coefficient and a scale up to NUMBER_MAX_SCALE is always held in that
// small form, and hot/number.c computes with it inline. All else goes through decimal.h. Functions
// without a Context cannot fail; those without a Site fail at the Context's.
#ifndef URO_RUNTIME_NUMBER_NUMBER_H
#define URO_RUNTIME_NUMBER_NUMBER_H

#include "runtime/core/shape.h"

// The longest text is a sign, "0.", 6142 zeros and 34 digits. A terminator follows it.
enum { NUMBER_TEXT_MAX = 6180 };

static inline bool number_is_small(Number number) {
    return number.scale <= NUMBER_MAX_SCALE;
}

static inline bool number_is_zero(Number number) {
    return number_is_small(number) && number.coefficient == 0;
}

static inline bool number_is_negative(Number number) {
    return number_is_small(number) ? number.coefficient < 0 : (int64_t)number.scale < 0;
}

// Operators

Number urt_number_add(Context *context, Site site, Number left, Number right);
Number urt_number_subtract(Context *context, Site site, Number left, Number right);
Number urt_number_multiply(Context *context, Site site, Number left, Number right);
Number urt_number_divide(Context *context, Site site, Number left, Number right);
// The result has the sign of `left`.
Number urt_number_remainder(Context *context, Site site, Number left, Number right);
// The quotient, rounded down, rounded up or cut toward zero.
Number urt_number_divide_down(Context *context, Site site, Number left, Number right);
Number urt_number_divide_up(Context *context, Site site, Number left, Number right);
Number urt_number_divide_to_zero(Context *context, Site site, Number left, Number right);
Number urt_number_negate(Number number);
bool urt_number_equal(Number left, Number right);
bool urt_number_less(Number left, Number right);
__attribute__((const)) bool urt_number_is_whole(Number number);
// Cut toward zero, and clamped to the range of the result.
int64_t urt_number_to_count(Number number);
// For an exponent from 0 to NUMBER_MAX_SCALE.
int64_t urt_number_power_of_ten(int64_t exponent);
// The same value with a scale of `places`, which is a small one, if it can have that.
Number urt_number_pad(Number number, uint64_t places);
// The nearest double, or an infinity.
double urt_number_to_double(Number number);
// The slow path of hot/power.c.
Number urt_number_general_power(Context *context, Number base, Number exponent);

// For the compiler, which has no Context. On false, `*result` is left alone.

// False on overflow.
bool urt_number_try_add(Number left, Number right, Number *result);
bool urt_number_try_multiply(Number left, Number right, Number *result);
// False if the number has a fraction or does not fit.
bool urt_number_to_whole(Number number, int64_t *result);
// Reads an optional sign, digits with an optional point, and an optional exponent, correctly
// rounded. False if the bytes are anything else, or the value is too large.
bool urt_number_parse(const char *bytes, size_t length, Number *result);
// Writes the text and a terminator, at most NUMBER_TEXT_MAX bytes. Returns the text's length.
size_t urt_number_write(Number number, char *buffer);

// Each takes `text` over and returns it with the value's text added.

Text urt_number_append(Context *context, Text text, Number number);
Text urt_integer_append(Context *context, Text text, int64_t integer);

// The operations of `urt_integer_shape` that serve any type held in an int64_t.

bool urt_integer_shape_equal(const void *left, const void *right, const Shape *shape);
uint64_t urt_integer_shape_hash(const void *value, uint64_t seed, const Shape *shape);
int urt_integer_shape_compare(const void *left, const void *right, const Shape *shape);

// Built-in functions, described in frontend/builtins/number.def

Number urt_number_abs(Number number);
Number urt_number_min(Number left, Number right);
Number urt_number_max(Number left, Number right);
Number urt_number_floor(Number number);
Number urt_number_ceiling(Number number);
Number urt_number_truncate(Number number);
Number urt_number_round(Context *context, Site site, Number number, int64_t places);
Number urt_number_identity(Number number);
Number urt_number_from_text(Context *context, Site site, Text text);

Number urt_number_thousands(Context *context, Site site, Number number);
Number urt_number_millions(Context *context, Site site, Number number);
Number urt_number_kilobytes(Context *context, Site site, Number number);
Number urt_number_megabytes(Context *context, Site site, Number number);
Number urt_number_gigabytes(Context *context, Site site, Number number);
Number urt_number_terabytes(Context *context, Site site, Number number);
Number urt_number_petabytes(Context *context, Site site, Number number);

Number urt_number_factorial(Context *context, Number number);
Number urt_number_sqrt(Context *context, Number number);
Number urt_number_power(Context *context, Number base, Number exponent);
Number urt_number_exp(Context *context, Number number);
Number urt_number_ln(Context *context, Number number);
Number urt_number_log10(Context *context, Number number);
Number urt_number_pi(void);
Number urt_number_e(void);
Number urt_number_golden_ratio(void);

Text urt_number_fixed(Context *context, Number number, int64_t places);
Text urt_number_fill(Context *context, Number number, int64_t width);
Text urt_number_format_size(Context *context, Number bytes);
Text urt_number_hex(Context *context, Number number);
Text urt_number_binary(Context *context, Number number);

#endif
