// The Gregorian calendar, with no tables, loops or divisions by a variable.
//
// The method is Neri and Schneider's, from "Euclidean affine functions and their application to
// calendar algorithms". Years are counted from March, which puts the leap day last. Then centuries,
// years and months each begin where a straight line, rounded down, says they do.
#ifndef URO_RUNTIME_TIME_CALENDAR_H
#define URO_RUNTIME_TIME_CALENDAR_H

#include "runtime/time/time.h"

enum {
    SECONDS_PER_MINUTE = 60,
    SECONDS_PER_HOUR = 3600,
    SECONDS_PER_DAY = 86400,
    DAYS_PER_4_YEARS = 1461,
    DAYS_PER_400_YEARS = 146097,
    DAYS_FROM_MARCH_TO_JANUARY = 306,
    LAST_YEAR = 9999,
};

typedef struct {
    uint32_t year, month, day;
} Date;

// Days since 1 January of year 1, which was a Monday.
static inline uint32_t calendar_day_number(Time time) {
    return (uint32_t)((uint64_t)(time - TIME_FIRST) / SECONDS_PER_DAY);
}

static inline uint32_t calendar_second_of_day(Time time) {
    return (uint32_t)((uint64_t)(time - TIME_FIRST) % SECONDS_PER_DAY);
}

static inline Date calendar_date(Time time) {
    uint32_t quarter_days = 4 * (calendar_day_number(time) + DAYS_FROM_MARCH_TO_JANUARY) + 3;
    uint32_t century = quarter_days / DAYS_PER_400_YEARS;
    uint32_t in_century = quarter_days % DAYS_PER_400_YEARS | 3;
    uint32_t year = 100 * century + in_century / DAYS_PER_4_YEARS;
    uint32_t day_of_year = in_century % DAYS_PER_4_YEARS / 4;
    // 2141 / 2^16 is about 5 / 153: five months to 153 days. March is month 3.
    uint32_t months = 2141 * day_of_year + 197913;
    bool is_next_year = day_of_year >= DAYS_FROM_MARCH_TO_JANUARY;
    return (Date){year + is_next_year, (months >> 16) - 12 * is_next_year,
                  (months & 0xffff) / 2141 + 1};
}

static inline Time calendar_midnight(Date date) {
    bool is_before_march = date.month < 3;
    uint32_t year = date.year - is_before_march, month = date.month + 12 * is_before_march;
    uint32_t days_before_year = DAYS_PER_4_YEARS * year / 4 - year / 100 + year / 400;
    uint32_t days_before_month = (979 * month - 2919) / 32;
    uint32_t days = days_before_year + days_before_month + date.day - 1;
    return TIME_FIRST + ((int64_t)days - DAYS_FROM_MARCH_TO_JANUARY) * SECONDS_PER_DAY;
}

static inline uint32_t calendar_month_length(int64_t year, uint32_t month) {
    if (month == 2)
        return 28 + (year % (year % 25 == 0 ? 16 : 4) == 0);
    // The odd months are long up to July, and the even ones from August.
    return 30 + (month + month / 8) % 2;
}

static inline bool calendar_has_date(int64_t day, int64_t month, int64_t year) {
    return year >= 1 && year <= LAST_YEAR && month >= 1 && month <= 12 && day >= 1 &&
           (day <= 28 || day <= calendar_month_length(year, (uint32_t)month));
}

static inline bool calendar_has_clock(int64_t hour, int64_t minute, int64_t second) {
    return (uint64_t)hour < 24 && (uint64_t)minute < 60 && (uint64_t)second < 60;
}

static inline int64_t calendar_clock_seconds(int64_t hour, int64_t minute, int64_t second) {
    return hour * SECONDS_PER_HOUR + minute * SECONDS_PER_MINUTE + second;
}

// The errors and slow paths of hot/time.c.

__attribute__((noreturn, cold)) void urt_time_fail_date(Context *context, Site site, int64_t day,
                                                        int64_t month, int64_t year);
__attribute__((noreturn, cold)) void urt_time_fail_clock(Context *context, Site site, int64_t hour,
                                                         int64_t minute, int64_t second);
__attribute__((noreturn, cold)) void urt_time_fail_range(Context *context, Site site);
__attribute__((noreturn, cold)) void urt_time_fail_fraction(Context *context, Site site);
// amount * unit, cut toward zero and clamped.
__attribute__((const)) int64_t urt_time_scale_amount(Number amount, int64_t unit);

#endif
