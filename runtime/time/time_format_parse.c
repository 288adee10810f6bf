// Reads a Time or an Instant, by a pattern or in one of the standard forms.
//
// Reading only collects fields. A Time is then built from the most telling of them, and it counts
// only if all of them are true of it. That one test turns away 30 February, 13 pm and a wrong
// weekday alike. A text with a zone names an instant, whose Time is the local one. A text without
// one is a local time.
#include "runtime/number/number_scale.h"
#include "runtime/text/text.h"
#include "runtime/time/calendar.h"
#include "runtime/time/instant.h"
#include "runtime/time/time_format.h"
#include "runtime/time/time_format_directive.h"

typedef struct {
    Context *context;
    Scanner text;
    uint32_t seen; // a bit for each field
    int64_t fields[TIME_FIELD_COUNT];
    bool has_offset, has_timestamp;
    int64_t offset, timestamp, nanoseconds;
    Text zone_name; // empty unless the text has one that is not UTC's
    bool takes_leap_second;
} Reader;

static bool has(const Reader *reader, TimeField field) {
    return reader->seen >> field & 1;
}

static int64_t field_or(const Reader *reader, TimeField field, int64_t otherwise) {
    return has(reader, field) ? reader->fields[field] : otherwise;
}

// False if the text has already said otherwise.
static bool record(Reader *reader, TimeField field, int64_t value) {
    bool agrees = field_or(reader, field, value) == value;
    reader->seen |= 1U << field;
    reader->fields[field] = value;
    return agrees;
}

static bool read_field(Reader *reader, TimeField field, int least, int most) {
    int64_t value;
    return scan_digits(&reader->text, least, most, &value) && record(reader, field, value);
}

// Zeros in front may be left out, but not of a year: `19` is seldom meant as the year 19. A number
// ends where one more digit would make it too large, so `%H%M` reads `930`.
static bool read_number(Reader *reader, Directive directive) {
    Scanner *text = &reader->text;
    scan_spaces(text);
    bool is_strict = directive.length == 4 && directive.padding != '-' && directive.padding != '_';
    int longest = directive.width > directive.length ? directive.width : directive.length,
        count = 0;
    int64_t value = 0;
    for (; count < longest && scanner_at_digit(text) && value * 10 <= directive.most; count++)
        value = value * 10 + (*text->next++ - '0');
    return count >= (is_strict ? directive.length : 1) && record(reader, directive.field, value);
}

static bool scan_decimals(Scanner *text, int most, int64_t *nanoseconds) {
    const char *start = text->next;
    if (!scan_digits(text, 1, most, nanoseconds))
        return false;
    *nanoseconds *= small_powers[FRACTION_DIGITS - (text->next - start)];
    return true;
}

bool urt_scan_fraction(Scanner *text, int64_t *nanoseconds) {
    bool found = scan_decimals(text, FRACTION_DIGITS, nanoseconds);
    scan_digit_run(text);
    return found;
}

// Whole or short, in any case.
static bool read_name(Reader *reader, TimeField field) {
    int64_t last = field == TIME_MONTH ? 12 : field == TIME_WEEKDAY ? 7 : 1;
    for (int64_t value = field != TIME_HALF_OF_DAY; value <= last; value++) {
        Text name = urt_time_field_name(reader->context, field, value);
        if (scan_letters(&reader->text, name.bytes, name.length) ||
            (name.length > SHORT_NAME_LENGTH &&
             scan_letters(&reader->text, name.bytes, SHORT_NAME_LENGTH)))
            return record(reader, field, value);
    }
    return false;
}

// Two digits, after a colon or not.
static bool scan_offset_part(Scanner *text, int64_t *part) {
    Scanner ahead = *text;
    scan_byte(&ahead, ':');
    if (!scan_digits(&ahead, 2, 2, part))
        return false;
    *text = ahead;
    return true;
}

// offset = "Z" | "UTC" | "GMT" | ("+" | "-") hours (":"? minutes (":"? seconds)?)?
static bool read_offset(Reader *reader) {
    Scanner *text = &reader->text;
    reader->has_offset = true;
    if (scan_word(text, "Z") || scan_word(text, "UTC") || scan_word(text, "GMT"))
        return true;
    bool is_west = scan_byte(text, '-');
    int64_t hours, minutes = 0, seconds = 0;
    if ((!is_west && !scan_byte(text, '+')) || !scan_digits(text, 2, 2, &hours))
        return false;
    if (scan_offset_part(text, &minutes))
        scan_offset_part(text, &seconds);
    reader->offset = (is_west ? -1 : 1) * calendar_clock_seconds(hours, minutes, seconds);
    return calendar_has_clock(hours, minutes, seconds);
}

static bool at_letter(const Scanner *text) {
    return !scanner_is_done(text) && (unsigned char)((*text->next | ' ') - 'a') <= 'z' - 'a';
}

// What a name means depends on the date, so it is only noted here.
static bool read_zone(Reader *reader) {
    Scanner *text = &reader->text, ahead = *text;
    if (!at_letter(text) || scan_word(&ahead, "Z") || scan_word(&ahead, "UTC") ||
        scan_word(&ahead, "GMT"))
        return read_offset(reader);
    while (at_letter(text)) {
        scanner_notice_time(text);
        text->next++;
    }
    reader->zone_name = text_view(ahead.next, (size_t)(text->next - ahead.next));
    return true;
}

static bool read_timestamp(Reader *reader) {
    bool is_negative = scanner_skip_sign(&reader->text);
    reader->has_timestamp = scan_digits(&reader->text, 1, 12, &reader->timestamp);
    if (is_negative)
        reader->timestamp = -reader->timestamp;
    return reader->has_timestamp;
}

static bool read_pattern(Reader *reader, Text pattern);

static bool read_directive(Reader *reader, Directive directive) {
    if (directive.width)
        scan_spaces(&reader->text);
    switch (directive.kind) {
    case DIRECTIVE_NUMBER:
        return read_number(reader, directive);
    case DIRECTIVE_NAME:
        return read_name(reader, directive.field);
    case DIRECTIVE_FRACTION:
        return directive.width ? scan_decimals(&reader->text, directive.width, &reader->nanoseconds)
                               : urt_scan_fraction(&reader->text, &reader->nanoseconds);
    case DIRECTIVE_LITERAL:
        return scan_byte(&reader->text, *directive.text);
    case DIRECTIVE_SHORTHAND:
        return read_pattern(reader, text_view(directive.text, strlen(directive.text)));
    case DIRECTIVE_TIMESTAMP:
        return read_timestamp(reader);
    default:
        scan_spaces(&reader->text);
        return directive.kind == DIRECTIVE_ZONE ? read_zone(reader) : read_offset(reader);
    }
}

// Spaces match any run of them, or none. It goes on after a mismatch, so that a fault in the
// pattern is an error whatever the text.
static bool read_pattern(Reader *reader, Text pattern) {
    bool matches = true;
    for (Scanner scanner = scanner_of(pattern); !scanner_is_done(&scanner);) {
        check_interrupt(reader->context);
        if (scan_spaces(&scanner))
            scan_spaces(&reader->text);
        else if (scan_byte(&scanner, '%'))
            matches &= read_directive(reader, urt_time_directive(reader->context, &scanner));
        else
            matches &= scan_byte(&reader->text, *scanner.next++);
    }
    return matches;
}

// As in POSIX, two digits alone are a year from 1969 to 2068.
static int64_t find_year(const Reader *reader, TimeField whole, TimeField of_century) {
    if (has(reader, whole))
        return reader->fields[whole];
    if (!has(reader, of_century) && !has(reader, TIME_CENTURY))
        return urt_time_this_year(reader->context);
    int64_t year = field_or(reader, of_century, 0);
    return field_or(reader, TIME_CENTURY, year < 69 ? 20 : 19) * 100 + year;
}

// How many days the date lies after 1 January, where a week or a day of the year gives it.
static int64_t days_into_year(const Reader *reader, Time new_year, bool by_iso_week) {
    int64_t first = urt_time_weekday(new_year);
    int64_t start = has(reader, TIME_SUNDAY_WEEK) && !by_iso_week ? 7 : 1;
    int64_t weekday =
        field_or(reader, TIME_WEEKDAY, field_or(reader, TIME_WEEKDAY_FROM_SUNDAY, start));
    int64_t into_week = (weekday + 7 - start) % 7, to_first_week = (start + 7 - first) % 7;
    if (by_iso_week)
        return to_first_week - (to_first_week > 3 ? 7 : 0) +
               7 * (field_or(reader, TIME_ISO_WEEK, 1) - 1) + into_week;
    if (has(reader, TIME_DAY_OF_YEAR))
        return reader->fields[TIME_DAY_OF_YEAR] - 1;
    TimeField week = start == 7 ? TIME_SUNDAY_WEEK : TIME_MONDAY_WEEK;
    return has(reader, week) ? to_first_week + 7 * (reader->fields[week] - 1) + into_week : 0;
}

static bool find_midnight(const Reader *reader, Time *midnight) {
    if (reader->seen % (1U << TIME_HOUR) == 0) {
        *midnight = urt_time_start_of_today(reader->context);
        return true;
    }
    bool by_month = has(reader, TIME_MONTH) || has(reader, TIME_DAY);
    bool by_iso_year = has(reader, TIME_ISO_YEAR) || has(reader, TIME_ISO_YEAR_OF_CENTURY);
    bool by_iso_week =
        !by_month && !has(reader, TIME_DAY_OF_YEAR) && (by_iso_year || has(reader, TIME_ISO_WEEK));
    int64_t year = by_iso_week && by_iso_year
                       ? find_year(reader, TIME_ISO_YEAR, TIME_ISO_YEAR_OF_CENTURY)
                       : find_year(reader, TIME_YEAR, TIME_YEAR_OF_CENTURY);
    int64_t month = field_or(reader, TIME_MONTH, 1), day = field_or(reader, TIME_DAY, 1);
    if (!calendar_has_date(day, month, year))
        return false;
    *midnight = calendar_midnight((Date){(uint32_t)year, (uint32_t)month, (uint32_t)day});
    if (!by_month)
        *midnight += days_into_year(reader, *midnight, by_iso_week) * SECONDS_PER_DAY;
    return true;
}

static bool find_wall_clock(const Reader *reader, Time *time) {
    if (reader->has_timestamp) {
        *time = reader->timestamp +
                (reader->has_offset ? reader->offset : urt_instant_local_offset(reader->timestamp));
        return true;
    }
    if (!find_midnight(reader, time))
        return false;
    int64_t hour =
        field_or(reader, TIME_HOUR_OF_12, 0) % 12 + 12 * field_or(reader, TIME_HALF_OF_DAY, 0);
    *time +=
        calendar_clock_seconds(field_or(reader, TIME_HOUR, hour), field_or(reader, TIME_MINUTE, 0),
                               field_or(reader, TIME_SECOND, 0));
    return true;
}

static bool is_valid(Time time) {
    return time >= TIME_FIRST && time <= TIME_LAST;
}

static bool is_named(int64_t timestamp, Text name) {
    Scanner scanner = scanner_of(name);
    return scan_word(&scanner, urt_instant_local_name(timestamp)) && scanner_is_done(&scanner);
}

// Finds the offset of the local zone when it last or next has the name, within a year. A zone may
// keep its name and change its offset, so the moment itself has the last word.
static bool find_named_offset(Reader *reader, Time time) {
    enum { STEP = 28 * SECONDS_PER_DAY, FURTHEST = 366 * SECONDS_PER_DAY };
    for (int64_t distance = SECONDS_PER_DAY; distance <= FURTHEST; distance += STEP) {
        for (int64_t near = time - distance; near <= time + distance; near += 2 * distance) {
            if (!is_named(near, reader->zone_name))
                continue;
            int64_t moment = time - urt_instant_local_offset(near);
            reader->offset =
                urt_instant_local_offset(is_named(moment, reader->zone_name) ? moment : near);
            reader->has_offset = true;
            return true;
        }
    }
    return false;
}

// Gives the wall clock that the text shows. A leap second runs on into the next minute.
static bool finish(Reader *reader, Time *time) {
    enum { LAST_SECOND = 59, MOST_LEAP = 2 };
    int64_t leap = field_or(reader, TIME_SECOND, 0) - LAST_SECOND;
    if (leap < 0 || leap > MOST_LEAP || !reader->takes_leap_second)
        leap = 0;
    reader->fields[TIME_SECOND] -= leap;
    scan_spaces(&reader->text);
    if (!scanner_is_done(&reader->text) || !find_wall_clock(reader, time) || !is_valid(*time))
        return false;
    for (TimeField field = 0; field < TIME_FIELD_COUNT; field++)
        if (has(reader, field) && urt_time_field(*time, field) != reader->fields[field])
            return false;
    *time += leap;
    // Beside an offset, a name is only a remark.
    return is_valid(*time) &&
           (reader->has_offset || !reader->zone_name.length || find_named_offset(reader, *time));
}

static bool finish_time(Reader *reader, Time *result) {
    Time time;
    if (!finish(reader, &time))
        return false;
    if (reader->has_timestamp)
        time = reader->timestamp + urt_instant_local_offset(reader->timestamp);
    else if (reader->has_offset)
        time += urt_instant_local_offset(time - reader->offset) - reader->offset;
    *result = time;
    return is_valid(time);
}

static bool finish_instant(Reader *reader, Instant *result) {
    Time time;
    if (!finish(reader, &time))
        return false;
    bool is_local = !reader->has_offset && !reader->has_timestamp;
    int64_t timestamp = reader->has_timestamp ? reader->timestamp
                        : is_local            ? urt_instant_local_timestamp(time)
                                              : time - reader->offset;
    int64_t offset = is_local ? urt_instant_local_offset(timestamp) : reader->offset;
    *result = fine_instant(timestamp, reader->nanoseconds, offset);
    return offset > -SECONDS_PER_DAY && offset < SECONDS_PER_DAY && is_valid(timestamp + offset);
}

static Reader reader_of(Context *context, Text text) {
    return (Reader){
        .context = context, .text = scanner_of_trimmed(text), .takes_leap_second = true};
}

bool urt_time_parse_cut(Context *context, Text text, Text pattern, Time *result, bool *is_cut) {
    Reader reader = reader_of(context, text);
    bool found = read_pattern(&reader, pattern) && finish_time(&reader, result);
    *is_cut = found && reader.nanoseconds;
    return found;
}

bool urt_time_parse_pattern(Context *context, Text text, Text pattern, Time *result) {
    bool is_cut;
    return urt_time_parse_cut(context, text, pattern, result, &is_cut);
}

bool urt_instant_parse_pattern(Context *context, Text text, Text pattern, Instant *result) {
    Reader reader = reader_of(context, text);
    return read_pattern(&reader, pattern) && finish_instant(&reader, result);
}

bool urt_instant_parse_zoned(Context *context, Text text, Text pattern, Instant *result) {
    Reader reader = reader_of(context, text);
    return read_pattern(&reader, pattern) && finish_instant(&reader, result) &&
           (reader.has_offset || reader.has_timestamp);
}

// iso-date = year "-"? (month "-"? day | "W" week "-"? weekday | day-of-year)
static bool read_iso_date(Reader *reader) {
    Scanner *text = &reader->text;
    int64_t year;
    if (!scan_digits(text, 4, 4, &year))
        return false;
    bool has_dashes = scan_byte(text, '-');
    if (scan_byte(text, 'W'))
        return record(reader, TIME_ISO_YEAR, year) && read_field(reader, TIME_ISO_WEEK, 2, 2) &&
               scan_byte(text, '-') == has_dashes && read_field(reader, TIME_WEEKDAY, 1, 1);
    record(reader, TIME_YEAR, year);
    Scanner ahead = *text;
    scan_digit_run(&ahead);
    if (ahead.next - text->next == 3)
        return read_field(reader, TIME_DAY_OF_YEAR, 3, 3);
    return read_field(reader, TIME_MONTH, 2, 2) && scan_byte(text, '-') == has_dashes &&
           read_field(reader, TIME_DAY, 2, 2);
}

// iso = iso-date (("T" | " ") hour (":"? minute (":"? second (("." | ",") digits)?)?)? offset?)?
static bool read_iso(Reader *reader) {
    Scanner *text = &reader->text;
    if (!read_iso_date(reader))
        return false;
    if (!scan_word(text, "T") && !scan_spaces(text))
        return true;
    if (!read_field(reader, TIME_HOUR, 2, 2))
        return false;
    for (TimeField field = TIME_MINUTE; field <= TIME_SECOND; field++)
        if ((scan_byte(text, ':') || scanner_at_digit(text)) && !read_field(reader, field, 2, 2))
            return false;
    if (has(reader, TIME_SECOND) && (scan_byte(text, '.') || scan_byte(text, ',')) &&
        !urt_scan_fraction(text, &reader->nanoseconds))
        return false;
    scan_spaces(text);
    return scanner_is_done(text) || read_offset(reader);
}

// own = day month-name year ("," hour ":" minute (":" second)?)?
static bool read_own(Reader *reader) {
    return read_pattern(reader, TEXT_LITERAL("%d %B %-Y")) &&
           (!scan_byte(&reader->text, ',') ||
            (read_pattern(reader, TEXT_LITERAL(" %H:")) && read_field(reader, TIME_MINUTE, 2, 2) &&
             (!scan_byte(&reader->text, ':') || read_field(reader, TIME_SECOND, 2, 2))));
}

static bool read_standard(Reader *reader) {
    Reader start = *reader;
    if (read_iso(reader))
        return true;
    *reader = start;
    return read_own(reader);
}

bool urt_time_parse(Context *context, Text text, Time *result) {
    if (urt_time_parse_iso(text.bytes, text.length, result))
        return true;
    Reader reader = reader_of(context, text);
    reader.takes_leap_second = false;
    return read_standard(&reader) && finish_time(&reader, result);
}

bool urt_instant_parse(Context *context, Text text, Instant *result) {
    Reader reader = reader_of(context, text);
    return read_standard(&reader) && finish_instant(&reader, result);
}
