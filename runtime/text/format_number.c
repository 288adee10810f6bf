// Writes a number by a format. It is rounded as a row of digits, so a percentage cannot overflow,
// and a half goes away from zero as in `round`. A Real has the digits that it prints as.
#include "runtime/text/format.h"

#include <math.h>

#include "runtime/number/decimal.h"
#include "runtime/number/number_digits.h"
#include "runtime/number/real.h"
#include "runtime/text/text.h"

enum { USUAL_PLACES = 6, WORD_DIGITS = 19, GROUP = 3 };

// The value is 0.DIGITS times ten to the `point`. The first digit is not 0, and zero has none.
typedef struct {
    char digits[2 * WORD_DIGITS];
    int64_t count, point;
    bool is_negative;
} Digits;

static Digits digits_of(Decimal decimal) {
    Digits row = {.is_negative = decimal.negative};
    if (!decimal.magnitude)
        return row;
    row.count = decimal_length(decimal.magnitude);
    row.point = row.count + decimal.exponent;
    if (row.count <= WORD_DIGITS) {
        write_digits(row.digits, (uint64_t)decimal.magnitude, (int)row.count);
    } else {
        Unsigned128 base = urt_decimal_powers[WORD_DIGITS];
        char *low = write_digits(row.digits, (uint64_t)(decimal.magnitude / base),
                                 (int)row.count - WORD_DIGITS);
        write_digits(low, (uint64_t)(decimal.magnitude % base), WORD_DIGITS);
    }
    while (row.digits[row.count - 1] == '0')
        row.count--;
    return row;
}

static char digit_at(const Digits *row, int64_t position) {
    return position >= 0 && position < row->count ? row->digits[position] : '0';
}

static void round_to(Digits *row, int64_t kept) {
    if (kept >= row->count)
        return;
    bool goes_up = digit_at(row, kept) >= '5';
    row->count = kept > 0 ? kept : 0;
    if (!goes_up)
        return;
    while (row->count && row->digits[row->count - 1] == '9')
        row->count--;
    if (row->count) {
        row->digits[row->count - 1]++;
        return;
    }
    row->digits[row->count++] = '1';
    row->point++;
}

static char sign_of(FormatSpec spec, bool is_negative) {
    return is_negative ? '-' : spec.sign == SIGN_PLUS ? '+' : spec.sign == SIGN_SPACE ? ' ' : '\0';
}

static int64_t grouped_length(FormatSpec spec, int64_t digits) {
    return digits + (spec.has_groups ? (digits - 1) / GROUP : 0);
}

// Zeros that fill are grouped like the digits, and no comma comes first.
static Text lay_out(Context *context, FormatSpec spec, const Digits *row, int64_t places,
                    Text suffix) {
    char sign = sign_of(spec, row->is_negative);
    int64_t whole = row->count && row->point > 0 ? row->point : 1;
    int64_t rest = places + (places > 0) + suffix.length;
    while (spec.has_groups && spec.fill == '0' && spec.alignment == ALIGN_AFTER_SIGN &&
           (sign != 0) + grouped_length(spec, whole) + rest < (int64_t)spec.width)
        whole++;
    size_t length = (size_t)(grouped_length(spec, whole) + rest);
    Text padded;
    char *out = urt_pad(context, spec, sign, length, length, &padded);
    for (int64_t left = whole; left > 0; left--) {
        *out++ = digit_at(row, row->point - left);
        if (spec.has_groups && left > 1 && left % GROUP == 1)
            *out++ = ',';
    }
    if (places)
        *out++ = '.';
    for (int64_t i = 0; i < places; i++)
        *out++ = digit_at(row, row->point + i);
    bytes_copy(out, suffix.bytes, suffix.length);
    return padded;
}

static Text with_exponent(Context *context, FormatSpec spec, Digits *row, int64_t places) {
    round_to(row, 1 + places);
    int64_t exponent = row->count ? row->point - 1 : 0;
    uint64_t size = magnitude_of(exponent);
    char suffix[sizeof "e+6144"] = {'e', exponent < 0 ? '-' : '+'};
    char *end = write_digits(suffix + 2, size, size < 100 ? 2 : decimal_length(size));
    row->point = 1;
    return lay_out(context, spec, row, places, text_view(suffix, (size_t)(end - suffix)));
}

// For a text of ASCII, which may begin with a minus.
static Text pad_written(Context *context, FormatSpec spec, Text written) {
    bool is_negative = *written.bytes == '-';
    written = text_slice(written, is_negative, written.length);
    Text padded;
    char *out =
        urt_pad(context, spec, sign_of(spec, is_negative), written.length, written.length, &padded);
    for (uint32_t i = 0; i < written.length; i++) {
        char digit = written.bytes[i];
        out[i] = spec.notation == NOTATION_CAPITAL_HEX && digit >= 'a' && digit <= 'f'
                     ? (char)(digit - 'a' + 'A')
                     : digit;
    }
    return padded;
}

static Text as_whole(Context *context, FormatSpec spec, Number number, const Digits *row) {
    if (row->count > row->point)
        urt_fail(context, "the format `%c` needs a whole number; round it, or write `.0f`",
                 FORMAT_LETTERS[spec.notation - 1]);
    if (spec.notation == NOTATION_WHOLE)
        return lay_out(context, spec, row, 0, TEXT_LITERAL(""));
    Text written =
        (spec.notation == NOTATION_BINARY ? urt_number_binary : urt_number_hex)(context, number);
    Text padded = pad_written(context, spec, written);
    text_release(context, written);
    return padded;
}

static Text format_finite(Context *context, FormatSpec spec, Number number, bool is_negative) {
    Digits row = digits_of(decimal_of(number));
    row.is_negative = is_negative;
    int64_t places = spec.has_places ? (int64_t)spec.places : USUAL_PLACES;
    switch (spec.notation) {
    case NOTATION_PLAIN:
        return lay_out(context, spec, &row, row.count > row.point ? row.count - row.point : 0,
                       TEXT_LITERAL(""));
    case NOTATION_FIXED:
        round_to(&row, row.point + places);
        return lay_out(context, spec, &row, places, TEXT_LITERAL(""));
    case NOTATION_PERCENT:
        row.point += 2;
        round_to(&row, row.point + places);
        return lay_out(context, spec, &row, places, TEXT_LITERAL("%"));
    case NOTATION_EXPONENT:
        return with_exponent(context, spec, &row, places);
    default:
        return as_whole(context, spec, number, &row);
    }
}

Text urt_number_format_by(Context *context, Number number, int64_t word) {
    return format_finite(context, (FormatSpec){.word = word}, number, number_is_negative(number));
}

Text urt_real_format_by(Context *context, double real, int64_t word) {
    FormatSpec spec = {.word = word};
    char written[REAL_TEXT_MAX] = "";
    bool is_plain = spec.notation == NOTATION_PLAIN;
    size_t length = is_plain || !isfinite(real) ? urt_real_write(real, written) : 0;
    if (isfinite(real) && (!is_plain || !memchr(written, 'e', length)))
        return format_finite(context, spec, urt_real_finite_to_number(real), signbit(real));
    if (spec.notation == NOTATION_PERCENT)
        written[length++] = '%';
    return pad_written(context, spec, text_view(written, length));
}

Text urt_number_format(Context *context, Number number, Text format) {
    return urt_number_format_by(context, number, urt_need_format(context, format, false).word);
}

Text urt_real_format(Context *context, double real, Text format) {
    return urt_real_format_by(context, real, urt_need_format(context, format, false).word);
}
