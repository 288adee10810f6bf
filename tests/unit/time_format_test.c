// Patterns held to the C library's `strftime`, and read back by `parsetime`.
#include "runtime/time/time_format.h"

#include <time.h>

#include "runtime/time/time.h"
#include "tests/unit/support.h"

// The C library does not pad years before 1000.
#define YEAR_1001 INT64_C(-30578688000)

static Time random_time(uint64_t *seed, Time first) {
    return first + (Time)(next_random(seed) % (uint64_t)(TIME_LAST - first + 1));
}

TEST_IN_CONTEXT(time_format, agrees_with_strftime) {
    const char *pattern = "%a %A %b %B %c %C %d %D %e %F %g %G %h %H %I %j %k %l %m %M %n %p %P %r "
                          "%R %S %t %T %u %U %V %w %W %x %X %y %Y %% %-d %_m %0e %^a %-j";
    uint64_t seed = 1;
    for (int round = 0; round < 3000; round++) {
        Time time = random_time(&seed, YEAR_1001);
        struct tm fields;
        char expected[400];
        strftime(expected, sizeof expected, pattern, gmtime_r(&(time_t){time}, &fields));
        expect_text(context, urt_time_format(context, time, text_of(pattern)), expected);
    }
}

TEST_IN_CONTEXT(time_format, reads_back_what_it_writes) {
    const char *patterns[] = {"%c",          "%Y%m%d%H%M%S", "%A %-d %B %-Y %r", "%Y %j %T",
                              "%G %V %u %T", "%Y %U %w %T",  "%Y %W %a %T",      "%C %D %X"};
    uint64_t seed = 2;
    for (int round = 0; round < 40000; round++) {
        Time time = round < 8    ? TIME_FIRST
                    : round < 16 ? TIME_LAST
                                 : random_time(&seed, TIME_FIRST);
        Text pattern = text_of(patterns[round % 8]), text = urt_time_format(context, time, pattern);
        Time parsed;
        if (!urt_time_parse_pattern(context, text, pattern, &parsed) || parsed != time)
            cr_assert_fail("%.*s by %s", (int)text.length, text.bytes, patterns[round % 8]);
        text_release(context, text);
    }
}
