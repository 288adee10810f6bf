// `parsenumber` and `parsereal`. A short plain decimal is read in one pass of 64-bit arithmetic.
// A Real of over 38 digits goes to `strtod`, without the point that it would read by the locale.
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime/number/decimal.h"
#include "runtime/number/real.h"
#include "runtime/text/scanner.h"

// No midpoint between two Reals has more digits than this, so later ones only matter as a whole.
enum { DECIDING_DIGITS = 768 };

// Beyond any exponent that the digits of a text could make up for.
#define EXPONENT_LIMIT INT64_C(1000000000000)

// Digits with an optional point, and no sign.
static inline bool read_short(Scanner scanner, Number *result) {
    if (scanner.end - scanner.next > NUMBER_MAX_SCALE)
        return false;
    int64_t whole = 0, fraction = 0;
    bool has_digits = scan_digits(&scanner, 1, NUMBER_MAX_SCALE, &whole);
    uint64_t scale = scan_byte(&scanner, '.') ? (uint64_t)(scanner.end - scanner.next) : 0;
    has_digits |= scan_digits(&scanner, 1, NUMBER_MAX_SCALE, &fraction);
    if (!has_digits || !scanner_is_done(&scanner))
        return false;
    *result = (Number){whole * small_powers[scale] + fraction, scale};
    return true;
}

bool urt_number_parse_text(Text text, Number *result) {
    Scanner whole = scanner_of_trimmed(text), magnitude = whole;
    bool is_negative = scanner_skip_sign(&magnitude);
    if (!read_short(magnitude, result))
        return urt_number_parse(whole.next, (size_t)(whole.end - whole.next), result);
    if (is_negative)
        result->coefficient = -result->coefficient;
    return true;
}

// Adds the exponent, if there is one. False if it has no digits.
static bool read_exponent(Scanner *scanner, int64_t *exponent) {
    if (!scan_word(scanner, "e"))
        return true;
    bool is_negative = scanner_skip_sign(scanner), has_digits = scanner_at_digit(scanner);
    int64_t written = 0;
    for (; scanner_at_digit(scanner); scanner->next++) {
        scanner_notice_time(scanner);
        if (written < EXPONENT_LIMIT)
            written = written * 10 + (*scanner->next - '0');
    }
    *exponent += is_negative ? -written : written;
    return has_digits;
}

static bool read_long(Scanner scanner, double *result) {
    char buffer[DECIDING_DIGITS + sizeof "1e-9223372036854775808"];
    size_t length = 0;
    int64_t exponent = 0;
    bool has_digits = false, has_point = false, has_more = false;
    do {
        for (; scanner_at_digit(&scanner); scanner.next++) {
            scanner_notice_time(&scanner);
            if (length == DECIDING_DIGITS) {
                has_more |= *scanner.next != '0';
                exponent++;
            } else if (length > 0 || *scanner.next != '0') {
                buffer[length++] = *scanner.next;
            }
            exponent -= has_point;
            has_digits = true;
        }
        has_point = !has_point && scan_byte(&scanner, '.');
    } while (has_point);
    if (!has_digits || !read_exponent(&scanner, &exponent) || !scanner_is_done(&scanner))
        return false;
    if (length <= DECIMAL_WORKING_DIGITS) {
        Decimal decimal = {.exponent = exponent};
        for (size_t i = 0; i < length; i++)
            decimal.magnitude = decimal.magnitude * 10 + (unsigned)(buffer[i] - '0');
        *result = urt_decimal_to_double(decimal);
        return true;
    }
    snprintf(buffer + length, sizeof buffer - length, "%de%" PRId64, has_more, exponent - 1);
    *result = strtod(buffer, NULL);
    return true;
}

static bool is_word(Scanner scanner, const char *word) {
    return scan_word(&scanner, word) && scanner_is_done(&scanner);
}

bool urt_real_parse(Text text, double *result) {
    Scanner scanner = scanner_of_trimmed(text);
    bool is_negative = scanner_skip_sign(&scanner);
    Number number;
    double magnitude;
    if (read_short(scanner, &number))
        magnitude = urt_real_from_number(number);
    else if (is_word(scanner, "inf") || is_word(scanner, "infinity"))
        magnitude = INFINITY;
    else if (is_word(scanner, "nan"))
        magnitude = NAN;
    else if (!read_long(scanner, &magnitude))
        return false;
    *result = is_negative ? -magnitude : magnitude;
    return true;
}
