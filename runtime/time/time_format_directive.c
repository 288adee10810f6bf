// The table of directives, and the fields of a Time that they stand for.
#include "runtime/time/time_format_directive.h"

#include "runtime/text/text.h"
#include "runtime/time/calendar.h"

#define NUMBER(field, width, flag) {DIRECTIVE_NUMBER, field, width, flag, NULL}
#define NAME(field, width, flag) {DIRECTIVE_NAME, field, width, flag, NULL}
#define LITERAL(string) {.kind = DIRECTIVE_LITERAL, .text = string}
#define SHORTHAND(pattern) {.kind = DIRECTIVE_SHORTHAND, .text = pattern}

static const Directive directives['z' + 1] = {
    ['Y'] = NUMBER(TIME_YEAR, 4, '0'),
    ['C'] = NUMBER(TIME_CENTURY, 2, '0'),
    ['y'] = NUMBER(TIME_YEAR_OF_CENTURY, 2, '0'),
    ['m'] = NUMBER(TIME_MONTH, 2, '0'),
    ['d'] = NUMBER(TIME_DAY, 2, '0'),
    ['e'] = NUMBER(TIME_DAY, 2, '_'),
    ['j'] = NUMBER(TIME_DAY_OF_YEAR, 3, '0'),
    ['u'] = NUMBER(TIME_WEEKDAY, 1, '0'),
    ['w'] = NUMBER(TIME_WEEKDAY_FROM_SUNDAY, 1, '0'),
    ['U'] = NUMBER(TIME_SUNDAY_WEEK, 2, '0'),
    ['W'] = NUMBER(TIME_MONDAY_WEEK, 2, '0'),
    ['V'] = NUMBER(TIME_ISO_WEEK, 2, '0'),
    ['G'] = NUMBER(TIME_ISO_YEAR, 4, '0'),
    ['g'] = NUMBER(TIME_ISO_YEAR_OF_CENTURY, 2, '0'),
    ['H'] = NUMBER(TIME_HOUR, 2, '0'),
    ['k'] = NUMBER(TIME_HOUR, 2, '_'),
    ['I'] = NUMBER(TIME_HOUR_OF_12, 2, '0'),
    ['l'] = NUMBER(TIME_HOUR_OF_12, 2, '_'),
    ['M'] = NUMBER(TIME_MINUTE, 2, '0'),
    ['S'] = NUMBER(TIME_SECOND, 2, '0'),
    ['B'] = NAME(TIME_MONTH, 0, 0),
    ['b'] = NAME(TIME_MONTH, SHORT_NAME_LENGTH, 0),
    ['h'] = NAME(TIME_MONTH, SHORT_NAME_LENGTH, 0),
    ['A'] = NAME(TIME_WEEKDAY, 0, 0),
    ['a'] = NAME(TIME_WEEKDAY, SHORT_NAME_LENGTH, 0),
    ['p'] = NAME(TIME_HALF_OF_DAY, 0, '^'),
    ['P'] = NAME(TIME_HALF_OF_DAY, 0, 0),
    ['%'] = LITERAL("%"),
    ['n'] = SHORTHAND("\n"),
    ['t'] = SHORTHAND("\t"),
    ['c'] = SHORTHAND("%a %b %e %H:%M:%S %Y"),
    ['D'] = SHORTHAND("%m/%d/%y"),
    ['x'] = SHORTHAND("%m/%d/%y"),
    ['F'] = SHORTHAND("%Y-%m-%d"),
    ['R'] = SHORTHAND("%H:%M"),
    ['T'] = SHORTHAND("%H:%M:%S"),
    ['X'] = SHORTHAND("%H:%M:%S"),
    ['r'] = SHORTHAND("%I:%M:%S %p"),
    ['z'] = {.kind = DIRECTIVE_OFFSET},
    ['Z'] = {.kind = DIRECTIVE_ZONE},
    ['s'] = {.kind = DIRECTIVE_TIMESTAMP},
};

static DirectiveKind kind_that_takes(char flag) {
    switch (flag) {
    case '0':
    case '_':
    case '-':
        return DIRECTIVE_NUMBER;
    case '^':
        return DIRECTIVE_NAME;
    case ':':
        return DIRECTIVE_OFFSET;
    default:
        return DIRECTIVE_UNKNOWN;
    }
}

Directive urt_time_directive(Context *context, Scanner *pattern) {
    const char *start = pattern->next;
    DirectiveKind flagged = scanner_is_done(pattern) ? DIRECTIVE_UNKNOWN : kind_that_takes(*start);
    pattern->next += flagged != DIRECTIVE_UNKNOWN;
    if (scanner_is_done(pattern))
        urt_fail(context, "the pattern ends inside a directive; write `%%%%` for a percent sign");
    unsigned char letter = (unsigned char)*pattern->next;
    Directive directive = letter <= 'z' ? directives[letter] : (Directive){0};
    if (directive.kind == DIRECTIVE_UNKNOWN || (flagged && flagged != directive.kind)) {
        Text rest = text_view(start, (size_t)(pattern->end - start));
        urt_fail(context, "`%%%.*s` is not a time directive; write `%%%%` for a percent sign",
                 (int)urt_text_character_after(rest, pattern->next - start), start);
    }
    pattern->next++;
    if (flagged)
        directive.flag = *start;
    return directive;
}

// An ISO week belongs to the year of its Thursday. Year 1 begins on a Monday and 9999 ends on a
// Friday, so that day is always a valid Time.
static Time thursday_of_week(Time time) {
    return time + (4 - urt_time_weekday(time)) * SECONDS_PER_DAY;
}

int64_t urt_time_field(Time time, TimeField field) {
    switch (field) {
    case TIME_YEAR:
        return urt_time_year(time);
    case TIME_CENTURY:
        return urt_time_year(time) / 100;
    case TIME_YEAR_OF_CENTURY:
        return urt_time_year(time) % 100;
    case TIME_MONTH:
        return urt_time_month(time);
    case TIME_DAY:
        return urt_time_day(time);
    case TIME_DAY_OF_YEAR:
        return urt_time_day_of_year(time);
    case TIME_WEEKDAY:
        return urt_time_weekday(time);
    case TIME_WEEKDAY_FROM_SUNDAY:
        return urt_time_weekday(time) % 7;
    case TIME_SUNDAY_WEEK:
        return (urt_time_day_of_year(time) + 6 - urt_time_weekday(time) % 7) / 7;
    case TIME_MONDAY_WEEK:
        return (urt_time_day_of_year(time) + 7 - urt_time_weekday(time)) / 7;
    case TIME_ISO_WEEK:
        return (urt_time_day_of_year(thursday_of_week(time)) + 6) / 7;
    case TIME_ISO_YEAR:
        return urt_time_year(thursday_of_week(time));
    case TIME_ISO_YEAR_OF_CENTURY:
        return urt_time_year(thursday_of_week(time)) % 100;
    case TIME_HOUR:
        return urt_time_hour(time);
    case TIME_HOUR_OF_12:
        return (urt_time_hour(time) + 11) % 12 + 1;
    case TIME_HALF_OF_DAY:
        return urt_time_hour(time) / 12;
    case TIME_MINUTE:
        return urt_time_minute(time);
    default:
        return urt_time_second(time);
    }
}

Text urt_time_field_name(Context *context, TimeField field, int64_t value) {
    if (field == TIME_HALF_OF_DAY)
        return value ? TEXT_LITERAL("pm") : TEXT_LITERAL("am");
    return field == TIME_MONTH ? urt_time_month_name(context, value)
                               : urt_time_weekday_name(context, value);
}
