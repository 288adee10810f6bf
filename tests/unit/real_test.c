// Reals as text, both ways, held to the C library's correctly rounded conversions.
#include "runtime/number/real.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/number/number.h"
#include "tests/unit/support.h"

// Half of them are in the range that integers settle, and half are anywhere.
static double random_real(uint64_t *seed) {
    double significand = (double)(next_random(seed) >> 11);
    uint64_t choice = next_random(seed);
    return ldexp(significand, choice % 2 ? 5 - (int)(choice % 113) : 970 - (int)(choice % 2080));
}

TEST_IN_CONTEXT(real, text_at_the_thresholds) {
    const struct {
        double real;
        const char *text;
    } cases[] = {
        {0, "0"},
        {-0.0, "-0"},
        {-NAN, "nan"},
        {-INFINITY, "-inf"},
        {1e20, "100000000000000000000"},
        {1e21, "1e+21"},
        {1e23, "1e+23"},
        {1e-6, "0.000001"},
        {-1.2345678901234567e-6, "-0.0000012345678901234567"},
        {1.5e-7, "1.5e-7"},
        {0x1p-44, "5.684341886080802e-14"},
        {0x1p89, "6.189700196426902e+26"},
        {5e-324, "5e-324"},
        {1.7976931348623157e308, "1.7976931348623157e+308"},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++)
        expect_text(context, urt_real_append(context, TEXT_LITERAL(""), cases[at].real),
                    cases[at].text);
}

TEST_IN_CONTEXT(real, digits_read_back_and_fewer_do_not) {
    uint64_t seed = 1;
    for (int round = 0; round < 30000; round++) {
        double real = random_real(&seed), parsed;
        char text[REAL_TEXT_MAX], shorter[40];
        urt_real_write(real, text);
        int length = snprintf(NULL, 0, "%lu", urt_real_digits(real).digits);
        snprintf(shorter, sizeof shorter, "%.*e", length - 2, real);
        if (strtod(text, NULL) != real || (length > 1 && strtod(shorter, NULL) == real) ||
            !urt_real_parse(text_of(text), &parsed) || parsed != real ||
            urt_real_from_number(urt_real_to_number(context, real)) != real)
            cr_assert_fail("%a is written as %s", real, text);
    }
}

Test(real, a_far_digit_breaks_a_tie) {
    char text[1200] = "9007199254740993.";
    size_t length = strlen(text);
    memset(text + length, '0', 1000);
    double real;
    cr_expect(urt_real_parse(text_of(text), &real) && real == 0x1p53);
    text[length + 1000] = '1';
    cr_expect(urt_real_parse(text_of(text), &real) && real == 0x1p53 + 2);
}

Test(real, the_order_is_total_and_zeros_hash_alike) {
    const Operations *operations = urt_real_shape.operations;
    const double rising[] = {-INFINITY, -2, -5e-324, 0, 5e-324, 1, INFINITY, -NAN}, zero = -0.0;
    for (int left = 0; left < 8; left++)
        for (int right = 0; right < 8; right++)
            cr_expect_eq(operations->compare(&rising[left], &rising[right], NULL),
                         (left > right) - (left < right));
    cr_expect_eq(operations->compare(&zero, &rising[3], NULL), 0);
    cr_expect_eq(operations->hash(&zero, 7, NULL), operations->hash(&rising[3], 7, NULL));
    cr_expect_not(operations->equal(&rising[7], &rising[7], NULL));
}
