// The Time operations that LLVM inlines into a script. They are plain arithmetic, so a date in
// literals folds to a constant and several fields of one Time share the work of splitting it.
#include "runtime/number/number.h"
#include "runtime/number/number_scale.h"
#include "runtime/time/calendar.h"

Time urt_time_date(Context *context, Site site, int64_t day, int64_t month, int64_t year) {
    if (UNLIKELY(!calendar_has_date(day, month, year)))
        urt_time_fail_date(context, site, day, month, year);
    return calendar_midnight((Date){(uint32_t)year, (uint32_t)month, (uint32_t)day});
}

Time urt_time_set_clock(Context *context, Site site, Time time, int64_t hour, int64_t minute,
                        int64_t second) {
    if (UNLIKELY(!calendar_has_clock(hour, minute, second)))
        urt_time_fail_clock(context, site, hour, minute, second);
    return time - calendar_second_of_day(time) + calendar_clock_seconds(hour, minute, second);
}

static inline int64_t scale_amount(Number amount, int64_t unit) {
    int64_t product;
    if (LIKELY(amount.scale == 0 && !__builtin_mul_overflow(amount.coefficient, unit, &product)))
        return product;
    return urt_time_scale_amount(amount, unit);
}

// In both moves the sum is unsigned, so one comparison catches an overflow and either end.

Time urt_time_move_seconds(Context *context, Site site, Time time, Number amount, int64_t unit) {
    uint64_t seconds = (uint64_t)(time - TIME_FIRST) + (uint64_t)scale_amount(amount, unit);
    if (UNLIKELY(seconds > TIME_LAST - TIME_FIRST))
        urt_time_fail_range(context, site);
    return (Time)seconds + TIME_FIRST;
}

Time urt_time_move_months(Context *context, Site site, Time time, Number amount, int64_t unit) {
    if (UNLIKELY(amount.scale != 0) && !urt_number_is_whole(amount))
        urt_time_fail_fraction(context, site);
    Date date = calendar_date(time);
    uint64_t months = (date.year - 1) * 12 + date.month - 1 + (uint64_t)scale_amount(amount, unit);
    if (UNLIKELY(months >= LAST_YEAR * 12))
        urt_time_fail_range(context, site);
    date.year = (uint32_t)months / 12 + 1;
    date.month = (uint32_t)months % 12 + 1;
    uint32_t last_day = calendar_month_length(date.year, date.month);
    date.day = date.day < last_day ? date.day : last_day;
    return calendar_midnight(date) + calendar_second_of_day(time);
}

int64_t urt_time_year(Time time) {
    return calendar_date(time).year;
}

int64_t urt_time_month(Time time) {
    return calendar_date(time).month;
}

int64_t urt_time_day(Time time) {
    return calendar_date(time).day;
}

int64_t urt_time_hour(Time time) {
    return calendar_second_of_day(time) / SECONDS_PER_HOUR;
}

int64_t urt_time_minute(Time time) {
    return calendar_second_of_day(time) % SECONDS_PER_HOUR / SECONDS_PER_MINUTE;
}

int64_t urt_time_second(Time time) {
    return calendar_second_of_day(time) % SECONDS_PER_MINUTE;
}

int64_t urt_time_weekday(Time time) {
    return calendar_day_number(time) % 7 + 1;
}

int64_t urt_time_day_of_year(Time time) {
    Time new_year = calendar_midnight((Date){calendar_date(time).year, 1, 1});
    return urt_time_days_between(new_year, time) + 1;
}

bool urt_time_same_date(Time left, Time right) {
    return calendar_day_number(left) == calendar_day_number(right);
}

bool urt_time_same_clock(Time left, Time right) {
    return (left - right) % SECONDS_PER_DAY == 0;
}

int64_t urt_time_seconds_between(Time left, Time right) {
    return (int64_t)magnitude_of(left - right);
}

int64_t urt_time_minutes_between(Time left, Time right) {
    return (int64_t)(magnitude_of(left - right) / SECONDS_PER_MINUTE);
}

int64_t urt_time_hours_between(Time left, Time right) {
    return (int64_t)(magnitude_of(left - right) / SECONDS_PER_HOUR);
}

int64_t urt_time_days_between(Time left, Time right) {
    return (int64_t)(magnitude_of(left - right) / SECONDS_PER_DAY);
}

int64_t urt_time_months_between(Time left, Time right) {
    Date first = calendar_date(left), second = calendar_date(right);
    return (int64_t)magnitude_of(((int64_t)first.year - second.year) * 12 + first.month -
                                 second.month);
}

int64_t urt_time_years_between(Time left, Time right) {
    return (int64_t)magnitude_of(urt_time_year(left) - urt_time_year(right));
}
