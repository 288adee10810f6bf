// Time: a wall-clock date and time to the second, in the Gregorian calendar, years 1 to 9999.
//
// A Time is a count of seconds, so comparing and moving it are integer operations, and calendar.h
// splits it when a field is wanted. Every function that makes a Time checks its range, and those
// that take one rely on that.
#ifndef URO_RUNTIME_TIME_TIME_H
#define URO_RUNTIME_TIME_TIME_H

#include "runtime/core/value.h"

#define TIME_FIRST INT64_C(-62135596800) // 1 January 1, 00:00:00
#define TIME_LAST INT64_C(253402300799)  // 31 December 9999, 23:59:59

// `month` must be from 1 to 12.
int urt_days_in_month(int64_t year, int month);
// Reads `2024-03-15`, which a `T` or a space and then `10:20` or `10:20:30` may follow. False if
// the bytes are anything else, or no such time exists.
bool urt_time_parse_iso(const char *bytes, size_t length, Time *result);
// Takes `text` over and returns it with the time's text added.
Text urt_time_append(Context *context, Text text, Time time);
// The completed months, where the fraction of `to`'s second is `nanoseconds` more than `from`'s.
// Both may lie some centuries after year 9999.
int64_t urt_time_count_months(Time from, Time to, int64_t nanoseconds);

// Built-in functions, described in frontend/builtins/time.def

Time urt_time_now(Context *context);
int64_t urt_time_this_year(Context *context);
Time urt_time_today(Context *context, int64_t hour, int64_t minute, int64_t second);
Time urt_time_tomorrow(Context *context, int64_t hour, int64_t minute, int64_t second);
Time urt_time_yesterday(Context *context, int64_t hour, int64_t minute, int64_t second);
Time urt_time_start_of_today(Context *context);
Time urt_time_start_of_tomorrow(Context *context);
Time urt_time_start_of_yesterday(Context *context);

Time urt_time_date(Context *context, Site site, int64_t day, int64_t month, int64_t year);
Time urt_time_new_year(Context *context, Site site, int64_t year);
Time urt_time_christmas(Context *context, Site site, int64_t year);
Time urt_time_easter(Context *context, Site site, int64_t year);

// Both move by `amount` units. `unit` is their length, and is negative to move back.
Time urt_time_move_seconds(Context *context, Site site, Time time, Number amount, int64_t unit);
Time urt_time_move_months(Context *context, Site site, Time time, Number amount, int64_t unit);

int64_t urt_time_year(Time time);
int64_t urt_time_month(Time time);
int64_t urt_time_day(Time time);
int64_t urt_time_hour(Time time);
int64_t urt_time_minute(Time time);
int64_t urt_time_second(Time time);
int64_t urt_time_weekday(Time time);
int64_t urt_time_day_of_year(Time time);

Time urt_time_set_year(Context *context, Site site, Time time, int64_t year);
Time urt_time_set_month(Context *context, Site site, Time time, int64_t month);
Time urt_time_set_day(Context *context, Site site, Time time, int64_t day);
Time urt_time_set_hour(Context *context, Site site, Time time, int64_t hour);
Time urt_time_set_minute(Context *context, Site site, Time time, int64_t minute);
Time urt_time_set_second(Context *context, Site site, Time time, int64_t second);
Time urt_time_set_clock(Context *context, Site site, Time time, int64_t hour, int64_t minute,
                        int64_t second);

bool urt_time_same_date(Time left, Time right);
bool urt_time_same_clock(Time left, Time right);
int64_t urt_time_seconds_between(Time left, Time right);
int64_t urt_time_minutes_between(Time left, Time right);
int64_t urt_time_hours_between(Time left, Time right);
int64_t urt_time_days_between(Time left, Time right);
int64_t urt_time_months_between(Time left, Time right);
int64_t urt_time_years_between(Time left, Time right);
int64_t urt_time_full_months(Time from, Time to);
int64_t urt_time_full_years(Time from, Time to);

Text urt_time_date_text(Context *context, Time time);
Text urt_time_clock_text(Context *context, Time time);
Text urt_time_month_name(Context *context, int64_t month);
Text urt_time_weekday_name(Context *context, int64_t weekday);

#endif
