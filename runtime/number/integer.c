// Reads Integers, and words the errors of their functions.
#include "runtime/number/integer.h"

#include <inttypes.h>

#include "runtime/core/context.h"
#include "runtime/number/number.h"
#include "runtime/number/real.h"
#include "runtime/text/scanner.h"

#define INTEGER_RANGE "an Integer runs from -9223372036854775808 to 9223372036854775807"

void urt_integer_fail_overflow(Context *context, Site site) {
    urt_fail_at(context, site, "overflow: " INTEGER_RANGE);
}

void urt_integer_fail_number(Context *context, Site site, Number number) {
    if (urt_number_is_whole(number))
        urt_integer_fail_overflow(context, site);
    char digits[NUMBER_TEXT_MAX];
    urt_number_write(number, digits);
    urt_fail_at(context, site, "a whole number is needed, not %s; `integer(x)` cuts the fraction",
                digits);
}

void urt_integer_fail_real(Context *context, Site site, double real) {
    char digits[REAL_TEXT_MAX];
    urt_real_write(real, digits);
    urt_fail_at(context, site, "%s does not fit: " INTEGER_RANGE, digits);
}

void urt_integer_fail_shift(Context *context, Site site, int64_t bits) {
    urt_fail_at(context, site, "a shift must be by 0 to 63 bits, not %" PRId64, bits);
}

bool urt_integer_parse(Text text, int64_t *result) {
    Scanner scanner = scanner_of_trimmed(text);
    int sign = scanner_skip_sign(&scanner) ? -1 : 1;
    int64_t value = 0;
    do {
        scanner_notice_time(&scanner);
        if (!scanner_at_digit(&scanner) || __builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, sign * (*scanner.next++ - '0'), &value))
            return false;
    } while (!scanner_is_done(&scanner));
    *result = value;
    return true;
}
