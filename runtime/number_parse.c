// Reads Numbers. Up to 18 plain digits go straight into the small form. Anything else takes one
// pass that keeps the first 37 significant digits and notes whether a later one is not 0, which is
// all that correct rounding needs to know, however long the text.
#include "runtime/decimal.h"

// Beyond any exponent that the digits of a text could make up for.
#define EXPONENT_LIMIT INT64_C(1000000000000000)

typedef struct {
    const char *next, *end;
} Reader;

static inline bool accept(Reader *reader, char byte) {
    bool found = reader->next < reader->end && *reader->next == byte;
    reader->next += found;
    return found;
}

static inline bool at_digit(const Reader *reader) {
    return reader->next < reader->end && (unsigned char)(*reader->next - '0') <= 9;
}

// Whether the sign is a minus.
static inline bool read_sign(Reader *reader) {
    return !accept(reader, '+') && accept(reader, '-');
}

// The count of digits that were added to `value`.
static inline uint64_t read_short_digits(Reader *reader, int64_t *value) {
    const char *start = reader->next;
    while (at_digit(reader))
        *value = *value * 10 + (*reader->next++ - '0');
    return (uint64_t)(reader->next - start);
}

static inline bool read_short(Reader reader, Number *result) {
    bool negative = read_sign(&reader);
    if (reader.end - reader.next > NUMBER_MAX_SCALE)
        return false;
    int64_t value = 0;
    uint64_t whole_digits = read_short_digits(&reader, &value);
    uint64_t scale = accept(&reader, '.') ? read_short_digits(&reader, &value) : 0;
    if (reader.next != reader.end || whole_digits + scale == 0)
        return false;
    *result = (Number){negative ? -value : value, scale};
    return true;
}

static bool read_significand(Reader *reader, Decimal *decimal) {
    bool has_digit = false, has_point = false, has_more = false;
    for (;;) {
        for (; at_digit(reader); reader->next++) {
            unsigned digit = (unsigned)(*reader->next - '0');
            if (decimal->magnitude < urt_decimal_powers[DECIMAL_WORKING_DIGITS - 2]) {
                decimal->magnitude = decimal->magnitude * 10 + digit;
            } else {
                has_more |= digit != 0;
                decimal->exponent++;
            }
            decimal->exponent -= has_point;
            has_digit = true;
        }
        if (has_point || !accept(reader, '.'))
            break;
        has_point = true;
    }
    decimal->magnitude = decimal->magnitude * 10 + has_more;
    decimal->exponent--;
    return has_digit;
}

static bool read_exponent(Reader *reader, Decimal *decimal) {
    bool negative = read_sign(reader);
    if (!at_digit(reader))
        return false;
    int64_t exponent = 0;
    for (; at_digit(reader); reader->next++)
        if (exponent < EXPONENT_LIMIT)
            exponent = exponent * 10 + (*reader->next - '0');
    decimal->exponent += negative ? -exponent : exponent;
    return true;
}

// False if the text is malformed. A value that is too large gives true and a failure.
static bool read_any(Reader reader, Number *result) {
    Decimal decimal = {.negative = read_sign(&reader)};
    if (!read_significand(&reader, &decimal))
        return false;
    if ((accept(&reader, 'e') || accept(&reader, 'E')) && !read_exponent(&reader, &decimal))
        return false;
    if (reader.next != reader.end)
        return false;
    *result = urt_decimal_pack(decimal);
    return true;
}

bool urt_number_parse(const char *bytes, size_t length, Number *result) {
    Number number;
    if (length == 0 || !read_any((Reader){bytes, bytes + length}, &number) ||
        number.scale == NUMBER_FAILED)
        return false;
    *result = number;
    return true;
}

static bool is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static bool is_no_break_space(const char *bytes) {
    return bytes[0] == '\xc2' && bytes[1] == '\xa0';
}

static Reader without_spaces(Reader reader) {
    while (reader.next < reader.end) {
        bool has_two = reader.end - reader.next >= 2;
        if (is_space(*reader.next))
            reader.next++;
        else if (is_space(reader.end[-1]))
            reader.end--;
        else if (has_two && is_no_break_space(reader.next))
            reader.next += 2;
        else if (has_two && is_no_break_space(reader.end - 2))
            reader.end -= 2;
        else
            break;
    }
    return reader;
}

Number urt_number_from_text(Context *context, Site site, Text text) {
    Number number = {0, 0};
    if (text.length == 0)
        return number;
    Reader reader = {text.bytes, text.bytes + text.length};
    if (LIKELY(read_short(reader, &number)))
        return number;
    reader = without_spaces(reader);
    if (read_short(reader, &number) || !read_any(reader, &number))
        return number;
    return number_checked(context, site, number);
}
