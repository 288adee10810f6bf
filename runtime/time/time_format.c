// Writes a Time or an Instant by a pattern. A named style is a pattern too.
#include "runtime/time/time_format.h"

#include "runtime/number/decimal.h"
#include "runtime/number/number_digits.h"
#include "runtime/text/text.h"
#include "runtime/time/instant.h"
#include "runtime/time/time_format_directive.h"

typedef struct {
    Context *context;
    Time time;
    const Instant *instant; // NULL for a Time, which has no zone
} Writer;

static Text append_pattern(const Writer *writer, Text text, Text pattern);

static Text append_number(const Writer *writer, Text text, Directive directive) {
    uint64_t value = (uint64_t)urt_time_field(writer->time, directive.field);
    int length = decimal_length(value | 1);
    int width = directive.flag == '-' ? length : directive.width;
    text = text_make_room(writer->context, text, (size_t)width);
    write_digits(text_end(text), value, width);
    if (directive.flag == '_')
        memset(text_end(text), ' ', (size_t)(width - length));
    return text_extend(text, (size_t)width);
}

static Text append_name(const Writer *writer, Text text, Directive directive) {
    int64_t value = urt_time_field(writer->time, directive.field);
    Text name = urt_time_field_name(writer->context, directive.field, value);
    size_t length = directive.width ? (size_t)directive.width : name.length;
    text = text_append_bytes(writer->context, text, name.bytes, length);
    if (directive.flag == '^')
        for (char *letter = text_end(text) - length; letter < text_end(text); letter++)
            *letter &= ~('a' - 'A');
    return text;
}

static Text append_zone(const Writer *writer, Text text, Directive directive) {
    Context *context = writer->context;
    if (!writer->instant)
        urt_fail(context, "a Time has no zone for `%%z`, `%%Z` or `%%s`; format `instant(t)`");
    if (directive.kind == DIRECTIVE_TIMESTAMP)
        return urt_integer_append(context, text, writer->instant->timestamp);
    if (directive.kind == DIRECTIVE_ZONE && writer->instant->offset == 0)
        return text_append_string(context, text, "UTC");
    return urt_instant_append_offset(context, text, writer->instant->offset,
                                     directive.kind == DIRECTIVE_ZONE || directive.flag == ':');
}

static Text append_directive(const Writer *writer, Text text, Directive directive) {
    switch (directive.kind) {
    case DIRECTIVE_NUMBER:
        return append_number(writer, text, directive);
    case DIRECTIVE_NAME:
        return append_name(writer, text, directive);
    case DIRECTIVE_LITERAL:
        return text_append_string(writer->context, text, directive.text);
    case DIRECTIVE_SHORTHAND:
        return append_pattern(writer, text, text_view(directive.text, strlen(directive.text)));
    default:
        return append_zone(writer, text, directive);
    }
}

static Text append_pattern(const Writer *writer, Text text, Text pattern) {
    for (Scanner scanner = scanner_of(pattern); !scanner_is_done(&scanner);) {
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
