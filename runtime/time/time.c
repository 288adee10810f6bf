// The ways to make and change a Time that are not worth inlining: the clock, feast days,
// setters and ages.
#include "runtime/time/time.h"

#include <time.h>

#include "runtime/core/context.h"
#include "runtime/core/system.h"
#include "runtime/number/number.h"
#include "runtime/time/calendar.h"

int urt_days_in_month(int64_t year, int month) {
    return (int)calendar_month_length(year, (uint32_t)month);
}

int64_t urt_time_scale_amount(Number amount, int64_t unit) {
    Number product;
    if (!urt_number_try_multiply(amount, (Number){unit, 0}, &product))
        return number_is_negative(amount) == (unit < 0) ? INT64_MAX : INT64_MIN;
    return urt_number_to_count(product);
}

Time urt_time_now(Context *context) {
    if (context->clock.is_fixed)
        return context->clock.fixed;
    // `time` reads a coarser clock, which can still be in the last second when others have left it.
    struct timespec instant;
    struct tm local;
    if (clock_gettime(CLOCK_REALTIME, &instant) != 0 || !urt_local_fields(instant.tv_sec, &local))
        urt_fail(context, "the system's clock cannot be read");
    return urt_time_move_seconds(context, context->site, 0,
                                 (Number){instant.tv_sec + local.tm_gmtoff, 0}, 1);
}

int64_t urt_time_this_year(Context *context) {
    return urt_time_year(urt_time_now(context));
}

static Time days_from_now(Context *context, int64_t days, int64_t hour, int64_t minute,
                          int64_t second) {
    Time moved = urt_time_move_seconds(context, context->site, urt_time_now(context),
                                       (Number){days, 0}, SECONDS_PER_DAY);
    return urt_time_set_clock(context, context->site, moved, hour, minute, second);
}

Time urt_time_today(Context *context, int64_t hour, int64_t minute, int64_t second) {
    return days_from_now(context, 0, hour, minute, second);
}

Time urt_time_tomorrow(Context *context, int64_t hour, int64_t minute, int64_t second) {
    return days_from_now(context, 1, hour, minute, second);
}

Time urt_time_yesterday(Context *context, int64_t hour, int64_t minute, int64_t second) {
    return days_from_now(context, -1, hour, minute, second);
}

Time urt_time_start_of_today(Context *context) {
    return urt_time_today(context, 0, 0, 0);
}

Time urt_time_start_of_tomorrow(Context *context) {
    return urt_time_tomorrow(context, 0, 0, 0);
}

Time urt_time_start_of_yesterday(Context *context) {
    return urt_time_yesterday(context, 0, 0, 0);
}

Time urt_time_new_year(Context *context, Site site, int64_t year) {
    return urt_time_date(context, site, 1, 1, year);
}

Time urt_time_christmas(Context *context, Site site, int64_t year) {
    return urt_time_date(context, site, 25, 12, year);
}

// Easter is the Sunday after the church's first full moon on or after 21 March.
Time urt_time_easter(Context *context, Site site, int64_t year) {
    Time equinox = urt_time_date(context, site, 21, 3, year);
    int64_t lunar_year = year % 19, century = year / 100;
    int64_t dropped_leap_days = century - century / 4, lunar_drift = (8 * century + 13) / 25;
    int64_t days_to_moon = (19 * lunar_year + 15 + dropped_leap_days - lunar_drift) % 30;
    if (days_to_moon == 29 || (days_to_moon == 28 && lunar_year > 10))
        days_to_moon--;
    Time full_moon = equinox + days_to_moon * SECONDS_PER_DAY;
    return full_moon + (7 - urt_time_weekday(full_moon) % 7) * SECONDS_PER_DAY;
}

Time urt_time_set_year(Context *context, Site site, Time time, int64_t year) {
    Date date = calendar_date(time);
    return urt_time_date(context, site, date.day, date.month, year) + calendar_second_of_day(time);
}

Time urt_time_set_month(Context *context, Site site, Time time, int64_t month) {
    Date date = calendar_date(time);
    return urt_time_date(context, site, date.day, month, date.year) + calendar_second_of_day(time);
}

Time urt_time_set_day(Context *context, Site site, Time time, int64_t day) {
    Date date = calendar_date(time);
    return urt_time_date(context, site, day, date.month, date.year) + calendar_second_of_day(time);
}

Time urt_time_set_hour(Context *context, Site site, Time time, int64_t hour) {
    return urt_time_set_clock(context, site, time, hour, urt_time_minute(time),
                              urt_time_second(time));
}

Time urt_time_set_minute(Context *context, Site site, Time time, int64_t minute) {
    return urt_time_set_clock(context, site, time, urt_time_hour(time), minute,
                              urt_time_second(time));
}

Time urt_time_set_second(Context *context, Site site, Time time, int64_t second) {
    return urt_time_set_clock(context, site, time, urt_time_hour(time), urt_time_minute(time),
                              second);
}

// Months are taken to have 32 days, so one is complete when the day and the clock come round again,
// or else when the next month begins.
enum { SECONDS_PER_EVEN_MONTH = 32 * SECONDS_PER_DAY };

static int64_t place_in_months(Time time) {
    Date date = calendar_date(time);
    return ((int64_t)date.year * 12 + date.month) * SECONDS_PER_EVEN_MONTH +
           (int64_t)date.day * SECONDS_PER_DAY + calendar_second_of_day(time);
}

int64_t urt_time_count_months(Time from, Time to, int64_t nanoseconds) {
    int64_t seconds = place_in_months(to) - place_in_months(from);
    // A second that is not complete does not count.
    seconds += (seconds < 0 && nanoseconds > 0) - (seconds > 0 && nanoseconds < 0);
    return seconds / SECONDS_PER_EVEN_MONTH;
}

int64_t urt_time_full_months(Time from, Time to) {
    return urt_time_count_months(from, to, 0);
}

int64_t urt_time_full_years(Time from, Time to) {
    return urt_time_full_months(from, to) / 12;
}
