// time  = (weekday ","?)? date (("T" | ","? space | ":") clock)?
// date  = number MARK number MARK number | day MARK? month MARK? year | month day ","? year
// clock = hour ":" minute (":" second fraction?)? ("am" | "pm")? zone?
#include "runtime/tables/spelling.h"

#include "runtime/text/scanner.h"
#include "runtime/time/calendar.h"
#include "runtime/time/instant.h"
#include "runtime/time/time_format.h"

enum { SHORTEST_TIME = sizeof "1/1/24" - 1, LONGEST_TIME = 64, SHORT_NAME = 3 };

typedef struct {
    int64_t value;
    int digits;
} Part;

static bool scan_part(Scanner *text, Part *part) {
    const char *start = text->next;
    bool found = scan_digits(text, 1, 4, &part->value);
    part->digits = (int)(text->next - start);
    return found;
}

static const char *const months[] = {"January",  "February", "March",  "April",     "May",
                                     "June",     "July",     "August", "September", "October",
                                     "November", "December", NULL};
static const char *const weekdays[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                       "Friday", "Saturday", "Sunday",    NULL};

// The name's number from 1, whole or short, or else 0.
static int scan_name(Scanner *text, const char *const *names) {
    for (int i = 0; names[i] && !scanner_at_digit(text); i++)
        if (scan_word(text, names[i]) || scan_letters(text, names[i], SHORT_NAME))
            return i + 1;
    return 0;
}

static int scan_month(Scanner *text) {
    enum { SEPTEMBER = 9 };
    int month = scan_name(text, months);
    if (month == SEPTEMBER)
        scan_byte(text, 't');
    return month;
}

// As in POSIX, two digits are a year from 1969 to 2068.
static void add_way(Readings *readings, unsigned ways, Part day, int64_t month, Part year) {
    if (year.digits == 2)
        year.value += year.value < 69 ? 2000 : 1900;
    if (year.digits % 2 || day.digits > 2 || !calendar_has_date(day.value, month, year.value))
        return;
    readings->ways |= ways;
    for (int way = 0; way < WAY_COUNT; way++)
        if (ways >> way & 1)
            readings->values[way].instant.timestamp = calendar_midnight(
                (Date){(uint32_t)year.value, (uint32_t)month, (uint32_t)day.value});
}

// Three short numbers may be a version if they have dots, and a code if they have dashes.
static void read_numbers(Scanner *text, Part first, char mark, Readings *readings) {
    Part second, third;
    if (mark == ' ' || !scan_part(text, &second) || second.digits > 2 || !scan_byte(text, mark) ||
        !scan_part(text, &third))
        return;
    if (first.digits == 4) {
        add_way(readings, ALL_WAYS, third, second.value, first);
        return;
    }
    bool is_padded = first.digits == 2 && second.digits == 2;
    if (first.digits > 2 || (third.digits != 4 && mark == '.' && !is_padded))
        return;
    add_way(readings, 1 << WAY_DAY_FIRST, first, second.value, third);
    if (mark != '.' || third.digits == 4)
        add_way(readings, 1 << WAY_MONTH_FIRST, second, first.value, third);
    if (is_padded && mark != '.' && third.digits == 2)
        add_way(readings, 1 << WAY_YEAR_FIRST, third, second.value, first);
    readings->leans_to_first = mark == '.';
    readings->is_code = mark == '-' && third.digits == 2;
}

static void read_date(Scanner *text, Readings *readings) {
    Part first, year;
    int month = scan_month(text);
    if (month) {
        scan_byte(text, '.');
        if (scan_spaces(text) && scan_part(text, &first) &&
            (scan_byte(text, ',') | (int)scan_spaces(text)) && scan_part(text, &year) &&
            year.digits == 4)
            add_way(readings, ALL_WAYS, first, month, year);
        return;
    }
    if (!scan_part(text, &first) || scanner_is_done(text) || !*text->next ||
        !strchr("-/. ", *text->next))
        return;
    char mark = *text->next++;
    if (!(month = scan_month(text)))
        read_numbers(text, first, mark, readings);
    else if (scan_byte(text, mark) && scan_part(text, &year))
        add_way(readings, ALL_WAYS, first.digits == 4 ? year : first, month,
                first.digits == 4 ? first : year);
}

static bool read_zone(Scanner *text, Readings *readings, int64_t *offset) {
    readings->has_zone = scan_word(text, "Z") || scan_word(text, "UTC") || scan_word(text, "GMT");
    bool is_west = scan_byte(text, '-');
    if (!is_west && !scan_byte(text, '+'))
        return true;
    int64_t hours, minutes = 0;
    if (!scan_digits(text, 2, 2, &hours) ||
        ((scan_byte(text, ':') || scanner_at_digit(text)) && !scan_digits(text, 2, 2, &minutes)))
        return false;
    readings->has_zone = true;
    *offset = (is_west ? -1 : 1) * calendar_clock_seconds(hours, minutes, 0);
    return calendar_has_clock(hours, minutes, 0);
}

static bool read_clock(Scanner *text, Readings *readings, Instant *clock) {
    int64_t hour, minute, second = 0, nanoseconds = 0, offset = 0;
    if (!scan_digits(text, 1, 2, &hour) || !scan_byte(text, ':') ||
        !scan_digits(text, 2, 2, &minute))
        return false;
    if (scan_byte(text, ':')) {
        if (!scan_digits(text, 2, 2, &second))
            return false;
        if (scan_byte(text, '.') || scan_byte(text, ','))
            urt_scan_fraction(text, &nanoseconds);
    }
    scan_spaces(text);
    bool is_late = scan_word(text, "pm");
    if (is_late || scan_word(text, "am")) {
        if (hour < 1 || hour > 12)
            return false;
        hour = hour % 12 + 12 * is_late;
        scan_spaces(text);
    }
    if (!calendar_has_clock(hour, minute, second) || !read_zone(text, readings, &offset))
        return false;
    *clock =
        fine_instant(calendar_clock_seconds(hour, minute, second) - offset, nanoseconds, offset);
    return true;
}

Readings urt_read_time(Text cell) {
    Readings readings = {0};
    if (cell.length < SHORTEST_TIME || cell.length > LONGEST_TIME)
        return readings;
    Scanner text = scanner_of(cell);
    if (scan_name(&text, weekdays)) {
        scan_byte(&text, ',');
        scan_spaces(&text);
    }
    read_date(&text, &readings);
    Instant clock = {0};
    if (readings.ways && !scanner_is_done(&text)) {
        bool is_set_off = scan_word(&text, "T") || scan_byte(&text, ':') ||
                          (scan_byte(&text, ',') | (int)scan_spaces(&text));
        if (!is_set_off || !read_clock(&text, &readings, &clock) || !scanner_is_done(&text))
            readings.ways = 0;
    }
    for (int way = 0; way < WAY_COUNT; way++) {
        readings.values[way].instant.timestamp += clock.timestamp;
        readings.values[way].instant.detail = clock.detail;
    }
    return readings;
}
