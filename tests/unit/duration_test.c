// The text of a Duration reads back as it, over the whole range.
#include "runtime/time/duration.h"

#include "tests/unit/support.h"

static void expect_round_trip(Context *context, Duration duration) {
    Text text = urt_duration_append(context, TEXT_LITERAL(""), duration);
    Duration parsed;
    if (!urt_duration_parse(text, &parsed) || parsed != duration)
        cr_assert_fail("%ld is written as %.*s", duration, (int)text.length, text.bytes);
    text_release(context, text);
}

TEST_IN_CONTEXT(duration, text_reads_back) {
    expect_round_trip(context, INT64_MIN);
    expect_round_trip(context, INT64_MAX);
    uint64_t seed = 1;
    for (int round = 0; round < 10000; round++)
        expect_round_trip(context, (int64_t)next_random(&seed) >> round % 64);
}

TEST_IN_CONTEXT(duration, the_least_has_a_remainder) {
    cr_expect_eq(urt_duration_remainder(context, 0, INT64_MIN, -1), 0);
}

static void divide_the_least(Context *context) {
    urt_duration_divide(context, 0, INT64_MIN, (Number){-1, 0});
}

Test(duration, the_least_has_no_opposite) {
    expect_error(divide_the_least, "overflow");
}
