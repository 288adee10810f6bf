// The table of directives, and the fields of a Time that they stand for.
#include "runtime/time/time_format_directive.h"

#include "runtime/text/text.h"
#include "runtime/time/calendar.h"
#include "runtime/time/instant.h"

#define NUMBER(which, digits, greatest, flag)                                                      \
    {.kind = DIRECTIVE_NUMBER, .field = which, .length = digits, .most = greatest, .padding = flag}
#define NAME(which, letters, casing)                                                               \
    {.kind = DIRECTIVE_NAME, .field = which, .length = letters, .letter_case = casing}
#define LITERAL(string) {.kind = DIRECTIVE_LITERAL, .text = string}
#define SHORTHAND(pattern) {.kind = DIRECTIVE_SHORTHAND, .text = pattern}

static const Directive directives['z' + 1] = {
    ['Y'] = NUMBER(TIME_YEAR, 4, 9999, 0),
    ['C'] = NUMBER(TIME_CENTURY, 2, 99, 0),
    ['y'] = NUMBER(TIME_YEAR_OF_CENTURY, 2, 99, 0),
    ['m'] = NUMBER(TIME_MONTH, 2, 12, 0),
    ['d'] = NUMBER(TIME_DAY, 2, 31, 0),
    ['e'] = NUMBER(TIME_DAY, 2, 31, '_'),
    ['j'] = NUMBER(TIME_DAY_OF_YEAR, 3, 366, 0),
    ['u'] = NUMBER(TIME_WEEKDAY, 1, 7, 0),
    ['w'] = NUMBER(TIME_WEEKDAY_FROM_SUNDAY, 1, 6, 0),
    ['U'] = NUMBER(TIME_SUNDAY_WEEK, 2, 53, 0),
    ['W'] = NUMBER(TIME_MONDAY_WEEK, 2, 53, 0),
    ['V'] = NUMBER(TIME_ISO_WEEK, 2, 53, 0),
    ['G'] = NUMBER(TIME_ISO_YEAR, 4, 9999, 0),
    ['g'] = NUMBER(TIME_ISO_YEAR_OF_CENTURY, 2, 99, 0),
    ['H'] = NUMBER(TIME_HOUR, 2, 23, 0),
    ['k'] = NUMBER(TIME_HOUR, 2, 23, '_'),
    ['I'] = NUMBER(TIME_HOUR_OF_12, 2, 12, 0),
    ['l'] = NUMBER(TIME_HOUR_OF_12, 2, 12, '_'),
    ['M'] = NUMBER(TIME_MINUTE, 2, 59, 0),
    ['S'] = NUMBER(TIME_SECOND, 2, 61, 0),
    ['B'] = NAME(TIME_MONTH, 0, CASE_AS_IS),
    ['b'] = NAME(TIME_MONTH, SHORT_NAME_LENGTH, CASE_AS_IS),
    ['h'] = NAME(TIME_MONTH, SHORT_NAME_LENGTH, CASE_AS_IS),
    ['A'] = NAME(TIME_WEEKDAY, 0, CASE_AS_IS),
    ['a'] = NAME(TIME_WEEKDAY, SHORT_NAME_LENGTH, CASE_AS_IS),
    ['p'] = NAME(TIME_HALF_OF_DAY, 0, CASE_UPPER),
    ['P'] = NAME(TIME_HALF_OF_DAY, 0, CASE_AS_IS),
    ['f'] = {.kind = DIRECTIVE_FRACTION, .length = 6},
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

// `#` gives the case that the directive does not usually have.
static LetterCase other_case(Directive directive) {
    if (directive.kind == DIRECTIVE_ZONE || directive.field == TIME_HALF_OF_DAY)
        return CASE_LOWER;
    return directive.kind == DIRECTIVE_NAME ? CASE_UPPER : directive.letter_case;
}

// directive = ("0" | "_" | "-" | "^" | "#")* width? ("E" | "O" | ":")? letter
Directive urt_time_directive(Context *context, Scanner *pattern) {
    enum { WIDTH_DIGITS = 3 };
    const char *start = pattern->next;
    char padding = 0;
    bool is_upper = false, is_swapped = false;
    for (;;) {
        if (scan_byte(pattern, '0') || scan_byte(pattern, '_') || scan_byte(pattern, '-'))
            padding = pattern->next[-1];
        else if (scan_byte(pattern, '^'))
            is_upper = true;
        else if (scan_byte(pattern, '#'))
            is_swapped = true;
        else
            break;
    }
    int64_t width = 0;
    scan_digits(pattern, 1, WIDTH_DIGITS, &width);
    // English has no eras and no other digits, so these two modifiers change nothing.
    bool has_colons =
        !scan_byte(pattern, 'E') && !scan_byte(pattern, 'O') && scan_byte(pattern, ':');
    if (scanner_is_done(pattern))
        urt_fail(context, "the pattern ends inside a directive; write `%%%%` for a percent sign");
    unsigned char letter = (unsigned char)*pattern->next;
    Directive directive = letter <= 'z' ? directives[letter] : (Directive){0};
    if (directive.kind == DIRECTIVE_UNKNOWN || (has_colons && directive.kind != DIRECTIVE_OFFSET) ||
        (directive.kind == DIRECTIVE_FRACTION && width > FRACTION_DIGITS)) {
        Text rest = text_view(start, (size_t)(pattern->end - start));
        urt_fail(context, "`%%%.*s` is not a time directive; write `%%%%` for a percent sign",
                 (int)urt_text_character_after(rest, pattern->next - start), start);
    }
    pattern->next++;
    if (padding)
        directive.padding = padding;
    if (is_upper)
        directive.letter_case = CASE_UPPER;
    if (is_swapped)
        directive.letter_case = other_case(directive);
    directive.has_colons = has_colons;
    directive.width = (int)width;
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
