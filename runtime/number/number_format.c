// Numbers as text: positional, with no exponent and no trailing zeros. The small form is written
// with 64-bit arithmetic alone, straight into the Text that receives it.
#include "runtime/number/decimal.h"
#include "runtime/number/number_digits.h"
#include "runtime/text/text.h"

enum {
    WORD_DIGITS = 19, // what 64 bits always hold
};

static inline char *write_whole(char *out, uint64_t value) {
    return write_digits(out, value, decimal_length(value | 1));
}

static inline char *write_small(char *out, Number number) {
    *out = '-';
    out += number.coefficient < 0;
    uint64_t magnitude = magnitude_of(number.coefficient);
    if (number.scale == 0)
        return write_whole(out, magnitude);
    uint64_t whole = drop_small_digits(magnitude, number.scale);
    uint64_t fraction = magnitude - whole * (uint64_t)small_powers[number.scale];
    out = write_whole(out, whole);
    if (fraction == 0)
        return out;
    *out++ = '.';
    out = write_digits(out, fraction, (int)number.scale);
    while (out[-1] == '0')
        out--;
    return out;
}

static char *write_zeros(char *out, size_t count) {
    return (char *)memset(out, '0', count) + count;
}

static char *write_wide(char *out, Number number) {
    Decimal decimal = urt_decimal_trim(decimal_of(number));
    char padded[2 * WORD_DIGITS];
    Unsigned128 base = urt_decimal_powers[WORD_DIGITS];
    write_digits(padded, (uint64_t)(decimal.magnitude / base), WORD_DIGITS);
    write_digits(padded + WORD_DIGITS, (uint64_t)(decimal.magnitude % base), WORD_DIGITS);
    int64_t length = decimal_length(decimal.magnitude);
    const char *digits = padded + sizeof padded - length;
    int64_t before_point = length + decimal.exponent;

    if (decimal.negative)
        *out++ = '-';
    if (decimal.exponent >= 0)
        return write_zeros(mempcpy(out, digits, (size_t)length), (size_t)decimal.exponent);
    if (before_point <= 0) {
        out = write_zeros(mempcpy(out, "0.", 2), (size_t)-before_point);
        return mempcpy(out, digits, (size_t)length);
    }
    out = mempcpy(out, digits, (size_t)before_point);
    *out++ = '.';
    return mempcpy(out, digits + before_point, (size_t)-decimal.exponent);
}

size_t urt_number_write(Number number, char *buffer) {
    char *end = number_is_small(number) ? write_small(buffer, number) : write_wide(buffer, number);
    *end = '\0';
    return (size_t)(end - buffer);
}

// Kept apart so that its large buffer is not on the stack for every small number.
__attribute__((noinline)) static Text append_wide(Context *context, Text text, Number number) {
    char buffer[NUMBER_TEXT_MAX];
    return text_append_bytes(context, text, buffer, urt_number_write(number, buffer));
}

// It asks for little more room than it needs, so as to fit what a join has reserved.
__attribute__((noinline)) static Text append_small(Context *context, Text text, Number number) {
    size_t digits = (size_t)decimal_length(magnitude_of(number.coefficient) | 1);
    text = text_make_room(context, text, (digits > number.scale ? digits : number.scale + 1) + 2);
    char *start = text_end(text);
    return text_extend(text, (size_t)(write_small(start, number) - start));
}

Text urt_number_append(Context *context, Text text, Number number) {
    if (number.scale == 0)
        return urt_integer_append(context, text, number.coefficient);
    return (number_is_small(number) ? append_small : append_wide)(context, text, number);
}

// Up to eight digits are written at once, with no branch on how many they are.
Text urt_integer_append(Context *context, Text text, int64_t integer) {
    if ((uint64_t)integer >= EIGHT_DIGITS_LIMIT || !text_has_room(text, sizeof(uint64_t)))
        return append_small(context, text, (Number){integer, 0});
    uint64_t digits = eight_digits((uint32_t)integer);
    size_t zeros = (size_t)__builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    digits = (digits + '0' * EACH_BYTE) >> 8 * zeros;
    memcpy(text_end(text), &digits, sizeof digits);
    return text_extend(text, sizeof digits - zeros);
}

// The bytes, with `count` zeros put in at `position`.
static Text with_zeros(Context *context, const char *bytes, size_t length, size_t position,
                       int64_t count) {
    if (count > TEXT_MAX_LENGTH - (int64_t)length)
        urt_text_fail_too_long(context);
    Text text = urt_text_reserve(context, (int64_t)length + count);
    char *out = write_zeros(mempcpy(text_end(text), bytes, position), (size_t)count);
    memcpy(out, bytes + position, length - position);
    return text_extend(text, length + (size_t)count);
}

// For a small Number whose scale is at most `places`, which is from 1 to NUMBER_MAX_SCALE.
static Text fixed_small(Context *context, Number number, int places) {
    uint64_t magnitude = magnitude_of(number.coefficient);
    uint64_t whole = number.scale ? drop_small_digits(magnitude, number.scale) : magnitude;
    uint64_t fraction = magnitude - whole * (uint64_t)small_powers[number.scale];
    int sign = number.coefficient < 0, digits = decimal_length(whole | 1);
    int length = sign + digits + 1 + places;
    Text text = urt_text_reserve(context, length);
    *text_end(text) = '-';
    char *point = write_digits(text_end(text) + sign, whole, digits);
    *point = '.';
    write_digits(point + 1, fraction * (uint64_t)small_powers[places - number.scale], places);
    return text_extend(text, (size_t)length);
}

Text urt_number_fixed(Context *context, Number number, int64_t places) {
    number = urt_number_round(context, context->site, number, places);
    if (places > 0 && places <= NUMBER_MAX_SCALE && number.scale <= (uint64_t)places)
        return fixed_small(context, number, (int)places);
    char buffer[NUMBER_TEXT_MAX];
    size_t length = urt_number_write(number, buffer);
    if (places <= 0)
        return urt_text_from_bytes(context, buffer, length);
    const char *point = memchr(buffer, '.', length);
    if (point)
        places -= buffer + length - point - 1;
    else
        buffer[length++] = '.';
    return with_zeros(context, buffer, length, length, places);
}

Text urt_number_fill(Context *context, Number number, int64_t width) {
    if (number.scale == 0 && number.coefficient >= 0 && width > 0 && width <= NUMBER_MAX_SCALE &&
        number.coefficient < small_powers[width]) {
        Text text = urt_text_reserve(context, width);
        write_digits(text_end(text), (uint64_t)number.coefficient, (int)width);
        return text_extend(text, (size_t)width);
    }
    char buffer[NUMBER_TEXT_MAX];
    size_t length = urt_number_write(number, buffer);
    int64_t missing = width > (int64_t)length ? width - (int64_t)length : 0;
    return with_zeros(context, buffer, length, number_is_negative(number), missing);
}

static Text in_base(Context *context, Number number, int bits_per_digit, const char *function) {
    Decimal whole = decimal_of(urt_number_truncate(number));
    Unsigned128 rest;
    if (whole.exponent > DECIMAL_WORKING_DIGITS ||
        __builtin_mul_overflow(whole.magnitude, urt_decimal_powers[whole.exponent], &rest))
        urt_fail(context, "`%s` needs a number of at most 128 bits", function);
    char buffer[1 + 128];
    char *end = buffer + sizeof buffer, *start = end;
    do {
        *--start = "0123456789abcdef"[rest & ((1U << bits_per_digit) - 1)];
        rest >>= bits_per_digit;
    } while (rest != 0);
    if (whole.negative)
        *--start = '-';
    return urt_text_from_bytes(context, start, (size_t)(end - start));
}

Text urt_number_hex(Context *context, Number number) {
    return in_base(context, number, 4, "hex");
}

Text urt_number_binary(Context *context, Number number) {
    return in_base(context, number, 1, "binary");
}
