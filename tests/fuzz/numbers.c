// Fuzzes the readers of Number, Integer and Real. What they read must agree with `strtod` and
// `strtoll`, and must be written as a text that reads back the same.
#include <errno.h>
#include <math.h>

#include "runtime/number/integer.h"
#include "runtime/number/number.h"
#include "runtime/number/real.h"
#include "tests/fuzz/fuzz.h"

static void check_number_round_trip(Number number) {
    char written[NUMBER_TEXT_MAX], rewritten[NUMBER_TEXT_MAX];
    Number again;
    REQUIRE(urt_number_parse(written, urt_number_write(number, written), &again));
    REQUIRE(urt_number_equal(number, again));
    urt_number_write(again, rewritten);
    REQUIRE(strcmp(written, rewritten) == 0);
    REQUIRE(urt_number_to_double(number) == strtod(written, NULL));
}

static void check_real_round_trip(double real) {
    char written[REAL_TEXT_MAX];
    double again;
    REQUIRE(urt_real_parse(text_view(written, urt_real_write(real, written)), &again));
    REQUIRE(isnan(real) ? isnan(again) : again == real && strtod(written, NULL) == real);
}

// The first 34 digits that count, and whether more follow.
UNGUIDED static bool significant_digits(const char *string, char digits[35]) {
    size_t count = 0;
    for (; *string && *string != 'e' && *string != 'E'; string++) {
        if (*string < '0' || *string > '9' || (*string == '0' && count == 0))
            continue;
        if (count < 34)
            digits[count++] = *string;
        else if (*string != '0')
            return true;
    }
    memset(digits + count, '0', 34 - count);
    return false;
}

// `string` is a decimal number to the C library.
static void check_decimal(Text text, const char *string) {
    double expected = strtod(string, NULL), real;
    REQUIRE(urt_real_parse(text, &real) ? real == expected : isinf(expected));
    Number number;
    if (!urt_number_parse_text(text, &number)) {
        REQUIRE(isinf(expected));
        return;
    }
    char written[NUMBER_TEXT_MAX], digits[35] = "", written_digits[35] = "";
    urt_number_write(number, written);
    significant_digits(written, written_digits);
    if (significant_digits(string, digits)) {
        double rounded = strtod(written, NULL);
        REQUIRE(rounded == expected || nextafter(rounded, expected) == expected);
    } else {
        REQUIRE(strtod(written, NULL) == expected);
        REQUIRE(expected == 0 || strcmp(digits, written_digits) == 0);
    }
}

static void check_plain_forms(Text text) {
    char *string = strndup(text.bytes, text.length), *end;
    REQUIRE(string);
    if (text.length && strspn(string, "0123456789+-.eE") == text.length) {
        Number number;
        (void)strtod(string, &end);
        if (*end)
            REQUIRE(!urt_number_parse_text(text, &number));
        else
            check_decimal(text, string);
        errno = 0;
        int64_t expected = strtoll(string, &end, 10), integer;
        bool fits = errno == 0;
        if (!*end)
            REQUIRE(urt_integer_parse(text, &integer) ? fits && integer == expected : !fits);
    }
    free(string);
}

static void check_readers(Context *context) {
    Text text = *(Text *)((Trial *)context)->data;
    Number number;
    double real;
    int64_t integer, again;
    check_plain_forms(text);
    if (urt_number_parse_text(text, &number)) {
        check_number_round_trip(number);
        REQUIRE(urt_number_equal(number, urt_number_from_text(context, 0, text)));
    }
    if (urt_real_parse(text, &real))
        check_real_round_trip(real);
    if (urt_integer_parse(text, &integer)) {
        Text written = urt_integer_append(context, TEXT_LITERAL(""), integer);
        REQUIRE(urt_integer_parse(written, &again) && again == integer);
        text_release(context, written);
    }
    if (text.length == sizeof real) {
        memcpy(&real, text.bytes, sizeof real);
        check_real_round_trip(real);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = text_view((const char *)data, size);
    REQUIRE(run_trial(check_readers, &text));
    return 0;
}
