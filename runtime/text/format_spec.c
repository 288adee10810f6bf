// format = (fill? ("<" | ">" | "^" | "="))? ("+" | "-" | " ")? "0"? width? ","? ("." places)?
// letter?
#include "runtime/text/format_spec.h"

#include "runtime/core/watched.h"
#include "runtime/text/utf8.h"

#include <string.h>

typedef struct {
    Text text;
    size_t at;
} Reader;

// Which of the characters is next, from 1, or else 0. It moves past one that it finds.
static int take_one_of(Reader *reader, const char *characters) {
    char next = reader->at < reader->text.length ? reader->text.bytes[reader->at] : '\0';
    const char *found = next ? strchr(characters, next) : NULL;
    reader->at += found != NULL;
    return found ? (int)(found - characters) + 1 : 0;
}

// -1 without digits, and above FORMAT_MOST if it is too large.
static int take_count(Reader *reader) {
    int count = -1;
    size_t steps = 0;
    for (int digit; (digit = take_one_of(reader, "0123456789"));) {
        notice_time_at(steps++);
        count = count > FORMAT_MOST ? count : 10 * (count < 0 ? 0 : count) + digit - 1;
    }
    return count;
}

// Gives the alignment from 1, or else 0. The fill stays as it is if none is written.
static int take_alignment(Reader *reader, int32_t *fill) {
    Character first = reader->text.length ? text_character(reader->text, 0) : (Character){0};
    reader->at = first.size;
    int alignment = first.code < UTF8_STRAY ? take_one_of(reader, "<>^=") : 0;
    if (alignment) {
        *fill = first.code;
        return alignment;
    }
    reader->at = 0;
    return take_one_of(reader, "<>^=");
}

static const char *fault_for_text(FormatSpec spec, bool has_sign) {
    bool is_of_numbers = spec.notation != NOTATION_PLAIN && spec.notation != NOTATION_TEXT;
    return is_of_numbers || has_sign || spec.has_groups || spec.alignment == ALIGN_AFTER_SIGN
               ? "this format is for a number, and not for a text"
               : NULL;
}

static const char *fault_for_number(FormatSpec spec) {
    bool has_other_base = spec.notation >= NOTATION_HEX;
    if (spec.notation == NOTATION_TEXT)
        return "`s` is for a text, and not for a number";
    if (spec.has_places && spec.notation == NOTATION_PLAIN)
        return "places need an `f`, an `e` or a `%` after them, as in `.2f`";
    if (spec.has_places && (has_other_base || spec.notation == NOTATION_WHOLE))
        return "`d`, `x` and `b` are for whole numbers, and take no places";
    return spec.has_groups && has_other_base ? "`,` groups only decimal digits" : NULL;
}

FormatFault urt_read_format(Text format, bool is_for_text, FormatSpec *spec) {
    Reader reader = {format, 0};
    int32_t fill = -1;
    int alignment = take_alignment(&reader, &fill), sign = take_one_of(&reader, "-+ ");
    bool has_zeros = fill < 0 && take_one_of(&reader, "0");
    int width = take_count(&reader);
    bool has_groups = take_one_of(&reader, ","), has_point = take_one_of(&reader, ".");
    int places = has_point ? take_count(&reader) : -1;
    if (has_point && places < 0)
        return (FormatFault){"the number of places must follow the point", reader.at - 1};
    if (width > FORMAT_MOST || places > FORMAT_MOST)
        return (FormatFault){"a width and the places can be at most 32000", reader.at - 1};
    Alignment usual = is_for_text ? ALIGN_LEFT : has_zeros ? ALIGN_AFTER_SIGN : ALIGN_RIGHT;
    spec->word = 0;
    spec->width = width < 0 ? 0 : (unsigned)width;
    spec->places = has_point ? (unsigned)places : 0;
    spec->has_places = has_point;
    spec->has_groups = has_groups;
    spec->fill = fill >= 0 ? (unsigned)fill : has_zeros ? '0' : ' ';
    spec->alignment = alignment ? (Alignment)(alignment - 1) : usual;
    spec->sign = sign ? (unsigned)sign - 1 : SIGN_IF_NEGATIVE;
    spec->notation = (unsigned)take_one_of(&reader, FORMAT_LETTERS);
    if (reader.at < format.length)
        return (FormatFault){"a format has a fill, one of `< > ^ =`, a sign, `0`, a width, `,`, "
                             "places and one of `d f e % x b`, in that order",
                             reader.at};
    return (FormatFault){is_for_text ? fault_for_text(*spec, sign) : fault_for_number(*spec), 0};
}
