// Reads Numbers. Up to 18 plain digits go straight into the small form. Anything else takes one
// pass that keeps the first 37 significant digits and notes whether a later one is not 0, which is
// all that correct rounding needs to know, however long the text.
#include "runtime/core/bytes.h"
#include "runtime/number/decimal.h"
#include "runtime/number/number_digits.h"
#include "runtime/text/scanner.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

// Beyond any exponent that the digits of a text could make up for.
#define EXPONENT_LIMIT INT64_C(1000000000000000)

// The count of digits that were added to `value`.
static inline uint64_t read_short_digits(Scanner *scanner, int64_t *value) {
    const char *start = scanner->next;
    while (scanner_at_digit(scanner))
        *value = *value * 10 + (*scanner->next++ - '0');
    return (uint64_t)(scanner->next - start);
}

static inline bool read_short(Scanner scanner, Number *result) {
    bool negative = scanner_skip_sign(&scanner);
    if (scanner.end - scanner.next > NUMBER_MAX_SCALE)
        return false;
    int64_t value = 0;
    uint64_t whole_digits = read_short_digits(&scanner, &value);
    uint64_t scale = scan_byte(&scanner, '.') ? read_short_digits(&scanner, &value) : 0;
    if (scanner.next != scanner.end || whole_digits + scale == 0)
        return false;
    *result = (Number){negative ? -value : value, scale};
    return true;
}

// Up to eight bytes of digits, with at most one point, and no branch on how many they are. The load
// ends where the text does, and so may begin before it, which is safe only in a block.
static inline bool read_eight(Text text, Number *result) {
    if (text.length > 8 || !text.offset)
        return false;
    uint64_t inside = UINT64_MAX << 8 * (8 - text.length);
    uint64_t digits = (bytes_load_64(text.bytes + text.length - 8) ^ '0' * EACH_BYTE) & inside;
    uint64_t others = (digits | (digits + (0x80 - 10) * EACH_BYTE)) & 0x80 * EACH_BYTE, scale = 0;
    if (others) {
        int point = __builtin_ctzll(others) / 8;
        if (others & (others - 1) || (uint8_t)(digits >> 8 * point) != ('.' ^ '0'))
            return false;
        uint64_t before = (UINT64_C(1) << 8 * point) - 1;
        digits = (digits & before) << 8 | (digits & ~before << 8);
        scale = (uint64_t)(7 - point);
    }
    *result = (Number){(int64_t)value_of_eight_digits(digits), scale};
    return true;
}

static bool read_significand(Scanner *scanner, Decimal *decimal) {
    bool has_digit = false, has_point = false, has_more = false;
    for (;;) {
        for (; scanner_at_digit(scanner); scanner->next++) {
            scanner_notice_time(scanner);
            unsigned digit = (unsigned)(*scanner->next - '0');
            if (decimal->magnitude < urt_decimal_powers[DECIMAL_WORKING_DIGITS - 2]) {
                decimal->magnitude = decimal->magnitude * 10 + digit;
            } else {
                has_more |= digit != 0;
                decimal->exponent++;
            }
            decimal->exponent -= has_point;
            has_digit = true;
        }
        if (has_point || !scan_byte(scanner, '.'))
            break;
        has_point = true;
    }
    decimal->magnitude = decimal->magnitude * 10 + has_more;
    decimal->exponent--;
    return has_digit;
}

static bool read_exponent(Scanner *scanner, Decimal *decimal) {
    bool negative = scanner_skip_sign(scanner);
    if (!scanner_at_digit(scanner))
        return false;
    int64_t exponent = 0;
    for (; scanner_at_digit(scanner); scanner->next++) {
        scanner_notice_time(scanner);
        if (exponent < EXPONENT_LIMIT)
            exponent = exponent * 10 + (*scanner->next - '0');
    }
    decimal->exponent += negative ? -exponent : exponent;
    return true;
}

// False if the text is malformed. A value that is too large gives true and a failure.
static bool read_any(Scanner scanner, Number *result) {
    Decimal decimal = {.negative = scanner_skip_sign(&scanner)};
    if (!read_significand(&scanner, &decimal))
        return false;
    if ((scan_byte(&scanner, 'e') || scan_byte(&scanner, 'E')) &&
        !read_exponent(&scanner, &decimal))
        return false;
    if (scanner.next != scanner.end)
        return false;
    *result = urt_decimal_pack(decimal);
    return true;
}

bool urt_number_parse(const char *bytes, size_t length, Number *result) {
    Number number;
    if (length == 0 || !read_any((Scanner){bytes, bytes + length}, &number) ||
        number.scale == NUMBER_FAILED)
        return false;
    *result = number;
    return true;
}

Number urt_decimal_read(Text text) {
    Number number = {0, 0};
    if (text.length == 0 || read_eight(text, &number))
        return number;
    Scanner scanner = {text.bytes, text.bytes + text.length};
    if (LIKELY(read_short(scanner, &number)))
        return number;
    scanner = scanner_of_trimmed(text);
    if (!read_short(scanner, &number) && !read_any(scanner, &number))
        return number_failure(FAILURE_NO_NUMBER);
    return number;
}
