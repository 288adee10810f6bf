// Patterns held to the C library's `strftime` and `strptime`, and read back by `parsetime`.
#include "runtime/time/time_format.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "runtime/time/instant.h"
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

static const char *pick(uint64_t *seed, const char *const *choices, size_t count) {
    return choices[next_random(seed) % count];
}

#define PICK(seed, ...)                                                                            \
    pick(seed, (const char *[]){__VA_ARGS__},                                                      \
         sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))

static void use_zone(const char *zone) {
    setenv("TZ", zone, 1);
    tzset();
}

// The manual lists the cases that are left out.
TEST_IN_CONTEXT(time_format, flags_widths_and_modifiers_agree_with_strftime) {
    static const char letters[] = "aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%";
    use_zone("NST3:30NDT,M3.2.0,M11.1.0");
    uint64_t seed = 3;
    for (int round = 0; round < 30000; round++) {
        char letter = letters[next_random(&seed) % (sizeof letters - 1)], pattern[20], expected[80];
        const char *modifier = strchr("cCxXyY", letter)            ? "E"
                               : strchr("deHImMSuUVwWybB", letter) ? "O"
                                                                   : "";
        const char *padding = PICK(&seed, "", "", "-", "_", "0", "_0", "0-");
        const char *casing = letter == 'P' ? "" : PICK(&seed, "", "", "^", "#", "^#");
        const char *width = letter == 'z' ? "" : PICK(&seed, "", "", "1", "3", "12", "30");
        snprintf(pattern, sizeof pattern, "<%%%s%s%s%s%c>", padding, casing, width,
                 PICK(&seed, "", modifier), letter);
        time_t timestamp = (time_t)(next_random(&seed) % 4000000000);
        struct tm fields;
        strftime(expected, sizeof expected, pattern, localtime_r(&timestamp, &fields));
        Text text =
            urt_instant_format(context, (Instant){timestamp, fields.tm_gmtoff}, text_of(pattern));
        if (!text_equal(text, text_of(expected)))
            cr_assert_fail("%s gives %.*s, not %s", pattern, (int)text.length, text.bytes,
                           expected);
        text_release(context, text);
    }
}

TEST_IN_CONTEXT(time_format, agrees_with_strptime) {
    // How a text is written, and how it is read.
    static const char *const forms[][2] = {
        {"%Y-%_m-%e %k:%_M:%_S", "%F %T"},
        {"%b%_3d,%_6Y %-l:%-M:%-S%P", "%B%d,%Y%n%I:%M:%S%p"},
        {"%C %y %m %d %T", "%EC %y %Om %Od %OH:%OM:%OS"},
        {"%Y/%-j %T", "%EY/%-3j%t%EX"},
        {"%^A %^b %-d %Y", "%#a %h %e %Y"},
        {"%Y %U %w %T", "%4Y %U %w %_H:%0M:%^S"},
        {"%F %T  %z", "%F %T%z"},
        {"%F %T%:z XYZ", "%F %T%z %Z"},
        {"%F %R:60", "%F %T"},
        {"%F %R:61 %z", "%F %T %z"},
        {"%Y%m%d 9%M%S", "%Y%m%d %H%M%S"},
        {"%c", "%Ec"},
    };
    use_zone("UTC0");
    uint64_t seed = 4;
    for (size_t round = 0; round < 5000; round++) {
        const char *const *form = forms[round % (sizeof forms / sizeof *forms)];
        int64_t offset = ((int64_t)(next_random(&seed) % 97) - 48) * 900;
        Instant instant = {random_time(&seed, YEAR_1001) / 2, offset};
        Text text = urt_instant_format(context, instant, text_of(form[0]));
        char string[80];
        snprintf(string, sizeof string, "%.*s", (int)text.length, text.bytes);
        struct tm fields = {0};
        const char *rest = strptime(string, form[1], &fields);
        cr_assert(rest && !*rest, "the C library cannot read %s by %s", string, form[1]);
        offset = fields.tm_gmtoff;
        Time expected = timegm(&fields) - offset, time;
        if (!urt_time_parse_pattern(context, text, text_of(form[1]), &time) || time != expected ||
            !urt_instant_parse_pattern(context, text, text_of(form[1]), &instant) ||
            instant.timestamp != expected || instant_offset(instant) != offset)
            cr_assert_fail("%s by %s", string, form[1]);
        text_release(context, text);
    }
}

TEST_IN_CONTEXT(time_format, reads_the_names_of_the_local_zone) {
    const char *zones[] = {"CET-1CEST,M3.5.0,M10.5.0/3", "AEST-10AEDT,M10.1.0,M4.1.0/3",
                           "GMT0BST,M3.5.0/1,M10.5.0", "<+0545>-5:45"};
    for (size_t zone = 0; zone < sizeof zones / sizeof *zones; zone++) {
        use_zone(zones[zone]);
        // Each hour of 2024, the repeated ones among them.
        for (time_t timestamp = 1704067200; timestamp < 1735689600; timestamp += 3600) {
            struct tm fields;
            char string[80];
            strftime(string, sizeof string, "%b %e %T %Z %Y", localtime_r(&timestamp, &fields));
            Instant instant;
            if (!urt_instant_parse_pattern(context, text_of(string), text_of("%b %e %T %Z %Y"),
                                           &instant) ||
                instant.timestamp != timestamp || instant_offset(instant) != fields.tm_gmtoff)
                cr_assert_fail("%s", string);
        }
    }
}
