// Times as text, both ways, and the messages for dates and clocks that do not exist.
#include <inttypes.h>

#include "runtime/number/number.h"
#include "runtime/number/number_digits.h"
#include "runtime/text/text.h"
#include "runtime/time/calendar.h"

// Padded to one size, so that a single move copies any of them.
typedef struct {
    char bytes[15];
    uint8_t length;
} Name;

#define NAME(string) {string, sizeof(string) - 1}

static const Name month_names[] = {
    NAME("January"),   NAME("February"), NAME("March"),    NAME("April"),
    NAME("May"),       NAME("June"),     NAME("July"),     NAME("August"),
    NAME("September"), NAME("October"),  NAME("November"), NAME("December"),
};

static const Name weekday_names[] = {
    NAME("Monday"), NAME("Tuesday"),  NAME("Wednesday"), NAME("Thursday"),
    NAME("Friday"), NAME("Saturday"), NAME("Sunday"),
};

enum { TIME_TEXT_MAX = sizeof "30 September 2000, 00:00:00" - 1 };

static inline char *write_date(char *out, Time time) {
    Date date = calendar_date(time);
    const Name *month = &month_names[date.month - 1];
    out = write_digits(out, date.day, 1 + (date.day >= 10));
    *out++ = ' ';
    memcpy(out, month, sizeof *month);
    out += month->length;
    *out++ = ' ';
    int year_digits = 1 + (date.year >= 10) + (date.year >= 100) + (date.year >= 1000);
    return write_digits(out, date.year, year_digits);
}

static inline char *write_clock(char *out, Time time) {
    uint32_t seconds = calendar_second_of_day(time);
    out = write_digits(out, seconds / SECONDS_PER_HOUR, 2);
    *out++ = ':';
    out = write_digits(out, seconds / SECONDS_PER_MINUTE % 60, 2);
    *out++ = ':';
    return write_digits(out, seconds % SECONDS_PER_MINUTE, 2);
}

Text urt_time_append(Context *context, Text text, Time time) {
    text = text_make_room(context, text, TIME_TEXT_MAX);
    char *start = text_end(text), *out = write_date(start, time);
    *out++ = ',';
    *out++ = ' ';
    return text_extend(text, (size_t)(write_clock(out, time) - start));
}

Text urt_time_date_text(Context *context, Time time) {
    char buffer[TIME_TEXT_MAX];
    return urt_text_from_bytes(context, buffer, (size_t)(write_date(buffer, time) - buffer));
}

Text urt_time_clock_text(Context *context, Time time) {
    char buffer[TIME_TEXT_MAX];
    return urt_text_from_bytes(context, buffer, (size_t)(write_clock(buffer, time) - buffer));
}

static void require_within(Context *context, Site site, const char *field, int64_t value,
                           int64_t last) {
    // A count at either end of its range was clamped, and is not what the script computed.
    if (value == INT64_MIN || value == INT64_MAX)
        urt_fail_at(context, site, "there is no such %s: %ss run from 1 to %" PRId64, field, field,
                    last);
    if (value < 1 || value > last)
        urt_fail_at(context, site, "there is no %s %" PRId64 ": %ss run from 1 to %" PRId64, field,
                    value, field, last);
}

Text urt_time_month_name(Context *context, int64_t month) {
    require_within(context, context->site, "month", month, 12);
    return text_view(month_names[month - 1].bytes, month_names[month - 1].length);
}

Text urt_time_weekday_name(Context *context, int64_t weekday) {
    require_within(context, context->site, "weekday", weekday, 7);
    return text_view(weekday_names[weekday - 1].bytes, weekday_names[weekday - 1].length);
}

void urt_time_fail_date(Context *context, Site site, int64_t day, int64_t month, int64_t year) {
    require_within(context, site, "year", year, LAST_YEAR);
    require_within(context, site, "month", month, 12);
    require_within(context, site, "day", day, 31);
    urt_fail_at(context, site, "there is no %d %s %d: that month has %d days", (int)day,
                month_names[month - 1].bytes, (int)year, urt_days_in_month(year, (int)month));
}

void urt_time_fail_clock(Context *context, Site site, int64_t hour, int64_t minute,
                         int64_t second) {
    urt_fail_at(context, site,
                "there is no %02" PRId64 ":%02" PRId64 ":%02" PRId64
                ": a clock runs from 00:00:00 to 23:59:59",
                hour, minute, second);
}

void urt_time_fail_range(Context *context, Site site) {
    urt_fail_at(context, site, "the time would fall outside the years 1 to 9999");
}

void urt_time_fail_fraction(Context *context, Site site) {
    urt_fail_at(context, site,
                "months and longer units vary in length, so their number must be whole");
}

bool urt_time_parse_iso(const char *bytes, size_t length, Time *result) {
    static const char pattern[] = "####-##-##T##:##:##";
    enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELD_COUNT };
    if (length != strlen("####-##-##") && length != strlen("####-##-##T##:##") &&
        length != strlen(pattern))
        return false;
    uint32_t fields[FIELD_COUNT] = {0}, *field = fields;
    for (size_t i = 0; i < length; i++) {
        if (pattern[i] == '#') {
            if (bytes[i] < '0' || bytes[i] > '9')
                return false;
            *field = *field * 10 + (uint32_t)(bytes[i] - '0');
        } else if (bytes[i] == pattern[i] || (pattern[i] == 'T' && bytes[i] == ' ')) {
            field++;
        } else {
            return false;
        }
    }
    if (!calendar_has_date(fields[DAY], fields[MONTH], fields[YEAR]) ||
        !calendar_has_clock(fields[HOUR], fields[MINUTE], fields[SECOND]))
        return false;
    *result = calendar_midnight((Date){fields[YEAR], fields[MONTH], fields[DAY]}) +
              calendar_clock_seconds(fields[HOUR], fields[MINUTE], fields[SECOND]);
    return true;
}

static Text append_time(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_time_append(context, text, *(const Time *)value);
}

static const Operations time_operations = {
    .equal = urt_integer_shape_equal,
    .hash = urt_integer_shape_hash,
    .compare = urt_integer_shape_compare,
    .append = append_time,
};

const Shape urt_time_shape = {&time_operations, sizeof(Time), "Time", 0, NULL};
