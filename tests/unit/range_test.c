// Counting ranges and finding their elements, against stepping through them.
#include "runtime/number/number.h"
#include "runtime/number/range.h"
#include "tests/unit/support.h"

static Number parsed(const char *digits) {
    Number number;
    cr_assert(urt_number_parse(digits, strlen(digits), &number));
    return number;
}

static Number times_ten_to(int64_t value, int exponent) {
    char digits[40];
    snprintf(digits, sizeof digits, "%lde%d", value, exponent);
    return parsed(digits);
}

TEST_IN_CONTEXT(range, agrees_with_stepping_at_every_magnitude) {
    static const int exponents[] = {0, -1, -18, -40, 17, 40, 6143};
    uint64_t state = 3;
    for (int round = 0; round < 7000; round++) {
        int64_t from = (int64_t)(next_random(&state) % 61) - 30;
        int64_t to = (int64_t)(next_random(&state) % 61) - 30;
        int64_t wanted = (int64_t)(next_random(&state) % 61) - 30;
        int64_t step = (int64_t)(next_random(&state) % 7 + 1) * (round % 2 ? 1 : -1);
        int64_t count = 0;
        bool holds = false;
        for (int64_t at = from; step > 0 ? at <= to : at >= to; at += step, count++)
            holds |= at == wanted;
        int power = exponents[round % 7];
        Number start = times_ten_to(from, power), end = times_ten_to(to, power);
        Number stride = times_ten_to(step, power), sought = times_ten_to(wanted, power);
        if (urt_range_count(context, 1, start, end, stride) != count ||
            urt_range_holds(context, 1, sought, start, end, stride) != holds)
            cr_assert_fail("%ld in %ld..%ld step %ld, e%d", wanted, from, to, step, power);
    }
}

TEST_IN_CONTEXT(range, at_the_limits) {
    Number one = {1, 0};
    cr_expect_eq(urt_range_count_whole(context, 1, INT64_MIN, INT64_MAX, 1), INT64_MAX);
    cr_expect_eq(urt_range_count_whole(context, 1, INT64_MAX, INT64_MIN, INT64_MIN), 2);
    cr_expect_eq(urt_range_count(context, 1, one, parsed("1e6000"), parsed("1e-6000")), INT64_MAX);
    cr_expect_eq(urt_range_count(context, 1, parsed("-9e6144"), parsed("9e6144"), parsed("1e6144")),
                 19);
    cr_expect(urt_range_fits((Number){INT64_MAX - 1, 0}, one, 2));
    cr_expect_not(urt_range_fits((Number){INT64_MAX - 1, 0}, one, 3));
    cr_expect(urt_number_equal(urt_range_element(context, 1, (Number){INT64_MAX, 0}, one, 1),
                               parsed("9223372036854775808")));
    cr_expect(urt_range_endless_holds(context, 1, parsed("1e50"), one, (Number){3, 0}));
    cr_expect_not(urt_range_endless_holds(context, 1, parsed("1e50"), one, (Number){2, 0}));
}
