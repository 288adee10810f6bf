// Writes a Time or an Instant by a pattern. A named style is a pattern too.
#include "runtime/time/time_format.h"

#include "runtime/number/decimal.h"
#include "runtime/number/number_digits.h"
#include "runtime/number/number_scale.h"
#include "runtime/text/text.h"
#include "runtime/time/calendar.h"
#include "runtime/time/instant.h"
#include "runtime/time/time_format_directive.h"

typedef struct {
    Context *context;
    Time time;
    const Instant *instant; // NULL for a Time, which has no zone
} Writer;

static Text append_pattern(const Writer *writer, Text text, Text pattern);

static Text append_digits(Context *context, Text text, int64_t value, int count) {
    text = text_make_room(context, text, (size_t)count);
    write_digits(text_end(text), (uint64_t)value, count);
    return text_extend(text, (size_t)count);
}

// Brings what stands from `start` on to `width` bytes, by filling in front of it.
static Text pad(Context *context, Text text, uint32_t start, int width, char fill) {
    size_t length = text.length - start;
    if (length >= (size_t)width)
        return text;
    size_t missing = (size_t)width - length;
    text = text_make_room(context, text, missing);
    char *first = text_end(text) - length;
    memmove(first + missing, first, length);
    memset(first, fill, missing);
    return text_extend(text, missing);
}

static Text append_number(Context *context, Text text, int64_t value, Directive directive) {
    uint32_t start = text.length;
    int length = decimal_length((uint64_t)value | 1);
    if (directive.padding == '-')
        return append_digits(context, text, value, length);
    if (directive.padding == '_')
        return pad(context, append_digits(context, text, value, length), start, directive.length,
                   ' ');
    text = append_digits(context, text, value, directive.length);
    return pad(context, text, start, directive.width, '0');
}

static Text append_name(const Writer *writer, Text text, Directive directive) {
    int64_t value = urt_time_field(writer->time, directive.field);
    Text name = urt_time_field_name(writer->context, directive.field, value);
    return text_append_bytes(writer->context, text, name.bytes,
                             directive.length ? (size_t)directive.length : name.length);
}

static Text append_fraction(const Writer *writer, Text text, Directive directive) {
    int count = directive.width ? directive.width : directive.length;
    int64_t nanoseconds = writer->instant ? instant_nanoseconds(*writer->instant) : 0;
    return append_digits(writer->context, text, nanoseconds / small_powers[FRACTION_DIGITS - count],
                         count);
}

// An Instant has only an offset. It gets the name of the local zone if that has the same one then.
static Text append_zone_name(Context *context, Text text, Instant instant) {
    int64_t offset = instant_offset(instant);
    if (offset == 0)
        return text_append_string(context, text, "UTC");
    if (offset == urt_instant_local_offset(instant.timestamp))
        return text_append_string(context, text, urt_instant_local_name(instant.timestamp));
    return urt_instant_append_offset(context, text, offset, true);
}

static Text append_offset(Context *context, Text text, int64_t offset, Directive directive) {
    if (directive.has_colons || (directive.padding != '-' && directive.padding != '_'))
        return urt_instant_append_offset(context, text, offset, directive.has_colons);
    int64_t minutes = (offset < 0 ? -offset : offset) / SECONDS_PER_MINUTE;
    text = text_append_string(context, text, offset < 0 ? "-" : "+");
    return append_number(context, text, minutes / 60 * 100 + minutes % 60,
                         (Directive){.length = 4, .padding = directive.padding});
}

static Text append_zone(const Writer *writer, Text text, Directive directive) {
    Context *context = writer->context;
    if (!writer->instant)
        urt_fail(context, "a Time has no zone for `%%z`, `%%Z` or `%%s`; format `instant(t)`");
    if (directive.kind == DIRECTIVE_TIMESTAMP)
        return urt_integer_append(context, text, writer->instant->timestamp);
    if (directive.kind == DIRECTIVE_ZONE)
        return append_zone_name(context, text, *writer->instant);
    return append_offset(context, text, instant_offset(*writer->instant), directive);
}

static Text append_plainly(const Writer *writer, Text text, Directive directive) {
    switch (directive.kind) {
    case DIRECTIVE_NUMBER:
        return append_number(writer->context, text, urt_time_field(writer->time, directive.field),
                             directive);
    case DIRECTIVE_NAME:
        return append_name(writer, text, directive);
    case DIRECTIVE_FRACTION:
        return append_fraction(writer, text, directive);
    case DIRECTIVE_LITERAL:
        return text_append_string(writer->context, text, directive.text);
    case DIRECTIVE_SHORTHAND:
        return append_pattern(writer, text, text_view(directive.text, strlen(directive.text)));
    default:
        return append_zone(writer, text, directive);
    }
}

static void change_case(char *letter, const char *end, LetterCase wanted) {
    char first = wanted == CASE_UPPER ? 'a' : 'A';
    for (; letter < end; letter++)
        if (*letter >= first && *letter <= first + ('z' - 'a'))
            *letter ^= 'a' - 'A';
}

static Text append_directive(const Writer *writer, Text text, Directive directive) {
    uint32_t start = text.length;
    text = append_plainly(writer, text, directive);
    if (directive.letter_case != CASE_AS_IS)
        change_case(text_end(text) - (text.length - start), text_end(text), directive.letter_case);
    return pad(writer->context, text, start, directive.width, directive.padding == '0' ? '0' : ' ');
}

static Text append_pattern(const Writer *writer, Text text, Text pattern) {
    for (Scanner scanner = scanner_of(pattern); !scanner_is_done(&scanner);) {
        check_interrupt(writer->context);
        if (scan_byte(&scanner, '%'))
            text = append_directive(writer, text, urt_time_directive(writer->context, &scanner));
        else
            text = text_append_bytes(writer->context, text, scanner.next++, 1);
    }
    return text;
}

Text urt_instant_append_formatted(Context *context, Text text, Instant instant, Text pattern) {
    return append_pattern(&(Writer){context, urt_instant_wall_clock(instant), &instant}, text,
                          pattern);
}

Text urt_time_format(Context *context, Time time, Text pattern) {
    return append_pattern(&(Writer){context, time, NULL}, TEXT_LITERAL(""), pattern);
}

Text urt_instant_format(Context *context, Instant instant, Text pattern) {
    return urt_instant_append_formatted(context, TEXT_LITERAL(""), instant, pattern);
}

typedef struct {
    const char *name, *pattern;
} Style;

static const Style date_styles[] = {
    {"full", "%b %-d, %-Y"},
    {"fullnumeric", "%-m/%-d/%-Y"},
    {"year", "%-Y"},
    {"month", "%b"},
    {"fullmonth", "%B"},
    {"monthyear", "%b %-Y"},
    {"fullmonthyear", "%B %-Y"},
    {"daymonth", "%b %d"},
    {"weekday", "%a"},
    {"fullweekday", "%A"},
    {NULL, NULL},
};

static const Style clock_styles[] = {{"full", "%-I:%M%P"}, {"abbrev", "%-I%P"}, {NULL, NULL}};

static Text format_in_style(Context *context, Time time, Text name, const Style *styles) {
    for (const Style *style = styles; style->name; style++) {
        Scanner scanner = scanner_of(name);
        if (scan_word(&scanner, style->name) && scanner_is_done(&scanner))
            return urt_time_format(context, time,
                                   text_view(style->pattern, strlen(style->pattern)));
    }
    Text known = TEXT_LITERAL("");
    for (const Style *style = styles; style->name; style++) {
        known = text_append_string(context, known, style == styles ? "" : ", ");
        known = text_append_string(context, known, style->name);
    }
    urt_fail(context, "there is no style \"%.*s\"; the styles are %.*s", (int)name.length,
             scanner_of(name).next, (int)known.length, known.bytes);
}

Text urt_time_format_date(Context *context, Time time, Text style) {
    return format_in_style(context, time, style, date_styles);
}

Text urt_time_format_clock(Context *context, Time time, Text style) {
    return format_in_style(context, time, style, clock_styles);
}

Text urt_instant_format_date(Context *context, Instant instant, Text style) {
    return urt_time_format_date(context, urt_instant_wall_clock(instant), style);
}

Text urt_instant_format_clock(Context *context, Instant instant, Text style) {
    return urt_time_format_clock(context, urt_instant_wall_clock(instant), style);
}
