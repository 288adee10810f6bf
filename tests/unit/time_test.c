// Times by example, and the calendar held to the C library's on every day of its range.
#include "runtime/time/time.h"

#include <time.h>

#include "runtime/number/number.h"
#include "tests/unit/support.h"

enum { HOUR = 3600, DAY = 86400 };

static Time at(const char *iso) {
    Time time;
    cr_assert(urt_time_parse_iso(iso, strlen(iso), &time), "%s", iso);
    return time;
}

static struct tm split(Time time) {
    struct tm fields;
    gmtime_r(&(time_t){time}, &fields);
    return fields;
}

TEST_IN_CONTEXT(time, every_day_agrees_with_gmtime) {
    uint64_t seed = 1;
    for (Time midnight = TIME_FIRST; midnight <= TIME_LAST; midnight += DAY) {
        Time time = midnight + (Time)(next_random(&seed) % DAY);
        struct tm fields = split(time);
        int year = fields.tm_year + 1900, month = fields.tm_mon + 1;
        if (urt_time_year(time) != year || urt_time_month(time) != month ||
            urt_time_day(time) != fields.tm_mday || urt_time_hour(time) != fields.tm_hour ||
            urt_time_minute(time) != fields.tm_min || urt_time_second(time) != fields.tm_sec ||
            urt_time_weekday(time) != (fields.tm_wday ? fields.tm_wday : 7) ||
            urt_time_day_of_year(time) != fields.tm_yday + 1 ||
            urt_time_date(context, 0, fields.tm_mday, month, year) != midnight ||
            (fields.tm_mday == 1 && urt_days_in_month(year - (month == 1), (month + 10) % 12 + 1) !=
                                        split(time - DAY).tm_mday))
            cr_assert_fail("%d-%d-%d", year, month, fields.tm_mday);
    }
}

TEST_IN_CONTEXT(time, moves_by_months_agree_with_timegm) {
    uint64_t seed = 2;
    const Time first = at("0101-01-01"), last = at("9899-01-01");
    for (int i = 0; i < 50000; i++) {
        Time time = first + (Time)(next_random(&seed) % (uint64_t)(last - first));
        int months = (int)(next_random(&seed) % 2400) - 1200;
        struct tm fields = split(time), month_end = fields;
        fields.tm_mon += months;
        month_end.tm_mon += months + 1;
        month_end.tm_mday = 0;
        Time same_day = timegm(&fields), last_day = timegm(&month_end);
        Time moved = urt_time_move_months(context, 0, time, (Number){months, 0}, 1);
        cr_assert_eq(moved, same_day < last_day ? same_day : last_day);
        cr_assert_eq(urt_time_months_between(time, moved), months < 0 ? -months : months);
    }
}

TEST_IN_CONTEXT(time, fractions) {
    Time noon = at("2000-01-01T12:00");
    cr_expect_eq(urt_time_move_seconds(context, 0, noon, (Number){15, 1}, HOUR), noon + 5400);
    cr_expect_eq(urt_time_move_seconds(context, 0, noon, (Number){19, 1}, -1), noon - 1);
    cr_expect_eq(urt_time_move_months(context, 0, noon, (Number){200, 2}, -12),
                 at("1998-01-01 12:00"));
}

TEST_IN_CONTEXT(time, text) {
    expect_text(context, urt_time_append(context, (Text){0}, TIME_FIRST), "1 January 1, 00:00:00");
    expect_text(context, urt_time_append(context, (Text){0}, TIME_LAST),
                "31 December 9999, 23:59:59");
    expect_text(context, urt_time_date_text(context, at("0987-09-30")), "30 September 987");
    expect_text(context, urt_time_clock_text(context, at("1960-01-01T06:05:01")), "06:05:01");
    expect_text(context, urt_time_month_name(context, 3), "March");
    expect_text(context, urt_time_weekday_name(context, 7), "Sunday");
}

Test(time, iso) {
    cr_expect_eq(at("2005-02-05T15:03:40"), 1107615820);
    static const char *const wrong[] = {"",
                                        "2024",
                                        "2023-02-29",
                                        "0000-01-01",
                                        "2024-13-01",
                                        "2024/03/15",
                                        "2024-03-15T10",
                                        "2024-03-15T24:00",
                                        "2024-03-15T10:20:60",
                                        "2024-03-15T10:20:30Z"};
    Time time;
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        cr_expect_not(urt_time_parse_iso(wrong[i], strlen(wrong[i]), &time), "%s", wrong[i]);
}

// The earliest and the latest date, and the years in which the rule's two exceptions apply.
TEST_IN_CONTEXT(time, easter) {
    static const char *const sundays[] = {"1818-03-22", "1943-04-25", "1954-04-18",
                                          "1981-04-19", "2000-04-23", "2024-03-31",
                                          "2049-04-18", "2076-04-19", "2285-03-22"};
    for (size_t i = 0; i < sizeof sundays / sizeof *sundays; i++) {
        Time sunday = at(sundays[i]);
        cr_expect_eq(urt_time_easter(context, 0, urt_time_year(sunday)), sunday, "%s", sundays[i]);
    }
}

TEST_IN_CONTEXT(time, setters_leave_the_other_fields) {
    Time time = at("1960-06-04T01:02:03");
    cr_expect_eq(urt_time_set_year(context, 0, time, 2001), at("2001-06-04T01:02:03"));
    cr_expect_eq(urt_time_set_month(context, 0, time, 12), at("1960-12-04T01:02:03"));
    cr_expect_eq(urt_time_set_day(context, 0, time, 30), at("1960-06-30T01:02:03"));
    cr_expect_eq(urt_time_set_hour(context, 0, time, 23), at("1960-06-04T23:02:03"));
    cr_expect_eq(urt_time_set_minute(context, 0, time, 59), at("1960-06-04T01:59:03"));
    cr_expect_eq(urt_time_set_second(context, 0, time, 0), at("1960-06-04T01:02:00"));
}

Test(time, distances) {
    Time early = at("1969-12-31T23:59:59"), late = at("1970-01-02T23:59:58");
    cr_expect_eq(urt_time_seconds_between(late, early), 2 * DAY - 1);
    cr_expect_eq(urt_time_minutes_between(early, late), 2879);
    cr_expect_eq(urt_time_hours_between(late, early), 47);
    cr_expect_eq(urt_time_days_between(early, late), 1);
    cr_expect_eq(urt_time_years_between(early, late), 1);
    cr_expect(urt_time_same_clock(early, late + 1) && !urt_time_same_clock(early, late));
    cr_expect(urt_time_same_date(early, early - HOUR) && !urt_time_same_date(early, early + 1));
}

TEST_IN_CONTEXT(time, fixed_clock) {
    context->clock.is_fixed = true;
    context->clock.fixed = at("2024-03-01T10:20:30");
    cr_expect_eq(urt_time_this_year(context), 2024);
    cr_expect_eq(urt_time_start_of_yesterday(context), at("2024-02-29"));
    cr_expect_eq(urt_time_tomorrow(context, 8, 30, 0), at("2024-03-02T08:30"));
}

#define TEST_ERROR(name, call, message)                                                            \
    static void name(Context *context) {                                                           \
        call;                                                                                      \
    }                                                                                              \
    Test(time, name) {                                                                             \
        expect_error(name, message);                                                               \
    }

TEST_ERROR(no_leap_day, urt_time_set_year(context, 0, at("2000-02-29"), 1900),
           "no 29 February 1900")
TEST_ERROR(year_zero, urt_time_new_year(context, 0, 0), "no year 0")
TEST_ERROR(month_13, urt_time_month_name(context, 13), "no month 13")
TEST_ERROR(hour_24, urt_time_set_hour(context, 0, 0, 24), "no 24:00:00")
TEST_ERROR(past_the_end, urt_time_move_seconds(context, 0, TIME_LAST, (Number){1, 0}, 1), "9999")
TEST_ERROR(before_the_start, urt_time_move_months(context, 0, TIME_FIRST, (Number){1, 0}, -1),
           "9999")
TEST_ERROR(huge_move, urt_time_move_seconds(context, 0, 0, (Number){INT64_MAX, 0}, DAY), "9999")
TEST_ERROR(half_a_year, urt_time_move_months(context, 0, 0, (Number){5, 1}, 12), "whole")
