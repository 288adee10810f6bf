// Finding a character by its position, and the way between a character and its code point.
#include "runtime/text/text_character.h"

#include <inttypes.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "runtime/collections/list.h"
#include "runtime/core/watched.h"
#include "runtime/text/bookmark.h"
#include "runtime/text/text.h"
#include "runtime/text/text_functions.h"
#include "runtime/text/utf8.h"

enum { SHORT_STEP = 16 };

static int64_t count_of(Bookmark *mark) {
    if (mark->count < 0)
        mark->count = urt_text_count_characters(mark->text);
    return mark->count;
}

int64_t urt_text_measure_walking(Context *context, Text text) {
    if (text.length <= SHORT_TEXT)
        return urt_text_count_characters(text);
    Bookmark spare;
    return count_of(urt_text_bookmark(context, text, &spare));
}

static TextPlace nearer(TextPlace one, TextPlace other, int64_t position) {
    return llabs(other.position - position) < llabs(one.position - position) ? other : one;
}

// Where the character at `position` begins, or the length if there are too few. The walk starts at
// a place of the bookmark or at an end, whichever is nearest. A short step moves the latest place,
// and all else leaves that for a second walker to come back to.
static int64_t seek(Bookmark *mark, int64_t position) {
    if (position <= mark->ascii)
        return position;
    Text text = mark->text;
    TextPlace start = mark->places[0];
    if (llabs(start.position - position) > SHORT_STEP) {
        start = nearer(nearer(start, mark->places[1], position),
                       (TextPlace){mark->ascii, mark->ascii}, position);
        if (mark->count >= 0)
            start = nearer(start, (TextPlace){mark->count, text.length}, position);
        mark->places[1] = mark->places[0];
    }
    int64_t at = start.position, byte = start.byte;
    for (; at > position; at--) {
        notice_time_at((uint64_t)(start.position - at));
        byte = urt_text_character_before(text, byte);
    }
    for (; at < position && byte < text.length; at++) {
        notice_time_at((uint64_t)(at - start.position));
        byte += text_character(text, (size_t)byte).size;
    }
    mark->places[0] = (TextPlace){at, byte};
    return byte;
}

// Where the character `back` places before the end begins, or the length if there are too few.
static int64_t seek_from_end(Bookmark *mark, uint64_t back) {
    int64_t byte = mark->text.length;
    if (back > SHORT_TEXT)
        return back > (uint64_t)count_of(mark) ? byte : seek(mark, mark->count - (int64_t)back);
    for (; back > 0 && byte > 0; back--)
        byte = urt_text_character_before(mark->text, byte);
    return back ? mark->text.length : byte;
}

// Empty if the position is outside the text.
static Text character_at(Bookmark *mark, Text text, int64_t position) {
    size_t byte =
        (size_t)(position < 0 ? seek_from_end(mark, -(uint64_t)position) : seek(mark, position));
    if (byte >= text.length)
        return (Text){0};
    return text_retained(text_slice(text, byte, byte + text_character(text, byte).size));
}

Text urt_text_character_at_walking(Context *context, Site site, Text text, int64_t position) {
    Bookmark spare, *mark = urt_text_bookmark(context, text, &spare);
    Text character = character_at(mark, text, position);
    if (!character.length)
        urt_list_fail_index(context, site, (Number){position, 0}, count_of(mark));
    return character;
}

Text urt_text_at_walking(Context *context, Site site, Text text, int64_t position) {
    Bookmark spare, *mark = urt_text_bookmark(context, text, &spare);
    Text character = character_at(mark, text, position);
    if (character.length)
        return character;
    if (!text.length)
        urt_fail_at(context, site, "position %" PRId64 " is outside the text, which is empty",
                    position);
    urt_fail_at(context, site,
                "position %" PRId64 " is outside the text, which has %" PRId64 " character%s",
                position, count_of(mark), count_of(mark) == 1 ? "" : "s");
}

// Whether a position is found without a bookmark, as quickly as with one.
static bool is_near(Text text, int64_t position) {
    return text.length <= SHORT_TEXT || text_is_known_ascii(text) ||
           (position >= -SHORT_TEXT && position <= SHORT_TEXT) || position >= text.length;
}

static int64_t from_start(Bookmark *mark, int64_t position) {
    if (position >= 0)
        return position;
    return position < -count_of(mark) ? 0 : count_of(mark) + position;
}

Text urt_text_rest_at(Context *context, __attribute__((unused)) Site site, Text text,
                      int64_t from) {
    if (is_near(text, from))
        return urt_text_substring_from(text, from);
    Bookmark spare, *mark = urt_text_bookmark(context, text, &spare);
    return text_retained(text_slice(text, (size_t)seek(mark, from_start(mark, from)), text.length));
}

Text urt_text_part_at(Context *context, __attribute__((unused)) Site site, Text text, int64_t from,
                      int64_t length) {
    if (length <= 0 || from >= text.length || (is_near(text, from) && is_near(text, length)))
        return urt_text_substring(text, length <= 0 ? 0 : from, length);
    Bookmark spare, *mark = urt_text_bookmark(context, text, &spare);
    from = from_start(mark, from);
    size_t start = (size_t)seek(mark, from);
    size_t end = length < text.length ? (size_t)seek(mark, from + length) : text.length;
    return text_retained(text_slice(text, start, end));
}

int64_t urt_text_character_code(Text text) {
    if (!text.length)
        return -1;
    Character character = text_character(text, 0);
    return character.size == text.length && character.code < UTF8_STRAY ? character.code : -1;
}

static int64_t required_code(Context *context, Site site, Text text, const char *subject) {
    int64_t code = urt_text_character_code(text);
    if (code >= 0)
        return code;
    if (text.length == 1)
        urt_fail_at(context, site, "the byte 0x%02x is not valid UTF-8, so it has no code point",
                    (unsigned char)text.bytes[0]);
    urt_fail_at(context, site, "%s must be one character, but this text has %" PRId64, subject,
                urt_text_length(text));
}

int64_t urt_text_code_point_wide(Context *context, Site site, Text text) {
    return required_code(context, site, text, "the argument of codepoint");
}

int64_t urt_text_range_end(Context *context, Text text) {
    return required_code(context, context->site, text, "each end of a range of texts");
}

Text urt_text_character(Context *context, int64_t code) {
    if (code < 0 || code >= UTF8_STRAY)
        urt_fail(context, "there is no character with the code %" PRId64 ": codes go from 0 to %d",
                 code, UTF8_STRAY - 1);
    if (!utf8proc_codepoint_valid((int32_t)code))
        urt_fail(context, "there is no character with the code %" PRId64 ": it is a surrogate",
                 code);
    utf8proc_uint8_t bytes[UTF8_MAX_SIZE];
    size_t size = (size_t)utf8proc_encode_char((int32_t)code, bytes);
    return urt_text_from_bytes(context, (const char *)bytes, size);
}

// The characters are what an empty separator splits a text into.

List *urt_text_characters(Context *context, Text text) {
    return urt_text_split(context, text, TEXT_LITERAL(""));
}

void urt_text_characters_open(Context *context, Cursor *cursor, Text text) {
    urt_text_split_open(context, cursor, text, TEXT_LITERAL(""));
}

bool urt_text_characters_next(Context *context, Cursor *cursor, Text *element) {
    return urt_text_split_next(context, cursor, element);
}

void urt_text_characters_close(Context *context, Cursor *cursor) {
    urt_text_split_close(context, cursor);
}
