// Built-ins that make a new text out of an old one.
#include <utf8proc.h>

#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/text_functions.h"
#include "runtime/text/utf8.h"

enum { CASE_RUN = 16 };

static inline void turn_case(char *restrict to, const char *from, size_t length, char first) {
    for (size_t at = 0; at < length; at++)
        to[at] = (char)(from[at] ^ ((unsigned char)(from[at] - first) < 26 ? 0x20 : 0));
}

// Copies the leading ASCII, with the case of the 26 letters from `first` on turned over.
static Text change_ascii_case(Context *context, Text text, char first) {
    size_t length = urt_text_ascii_length(text);
    Text result = urt_text_reserve(context, text.length);
    if (length < CASE_RUN)
        turn_case(text_end(result), text.bytes, length, first);
    // A run of fixed length is one vector, and the last overlaps the one before it.
    for (size_t at = 0; length >= CASE_RUN && at < length; at += CASE_RUN) {
        size_t from = at + CASE_RUN < length ? at : length - CASE_RUN;
        turn_case(text_end(result) + from, text.bytes + from, CASE_RUN, first);
    }
    result = text_extend(result, length);
    text_block(result)->known_ascii = result.length;
    return result;
}

// Adds what `result` lacks of `text`, mapping each code point.
static Text change_other_case(Context *context, Text result, Text text, int32_t (*map)(int32_t)) {
    for (size_t at = result.length; at < text.length;) {
        check_interrupt(context);
        Character character = text_character(text, at);
        uint8_t bytes[UTF8_MAX_SIZE] = {(uint8_t)text.bytes[at]};
        utf8proc_ssize_t size =
            character.code >= UTF8_STRAY ? 1 : utf8proc_encode_char(map(character.code), bytes);
        result = text_append_bytes(context, result, (const char *)bytes, (size_t)size);
        at += character.size;
    }
    return result;
}

// utf8proc maps ß to ẞ, but Unicode's one-to-one mapping leaves it alone.
static int32_t to_upper(int32_t code) {
    return code == U'ß' ? code : utf8proc_toupper(code);
}

Text urt_text_upper(Context *context, Text text) {
    return change_other_case(context, change_ascii_case(context, text, 'a'), text, to_upper);
}

Text urt_text_lower(Context *context, Text text) {
    return change_other_case(context, change_ascii_case(context, text, 'A'), text,
                             utf8proc_tolower);
}

Text urt_text_digits(Context *context, Text text) {
    size_t count = 0;
    for (size_t at = 0; at < text.length;)
        for (size_t stop = next_stop(at, text.length, BYTES_TO_NOTICE); at < stop; at++)
            count += character_is_digit(text.bytes[at]);
    if (count == text.length)
        return text_retained(text);
    Text result = urt_text_reserve(context, (int64_t)count);
    char *to = text_end(result);
    for (size_t at = 0; at < text.length;)
        for (size_t stop = next_stop(at, text.length, BYTES_TO_NOTICE); at < stop; at++)
            if (character_is_digit(text.bytes[at]))
                *to++ = text.bytes[at];
    return text_extend(result, count);
}

// A combining mark belongs to the letter before it.
static bool is_of_letter(int32_t code, bool follows_letter) {
    if (code < 0x80)
        return (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
    utf8proc_category_t category = utf8proc_category(code);
    if (category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME)
        return follows_letter;
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

Text urt_text_letters(Context *context, Text text) {
    Text result = urt_text_reserve(context, text.length);
    bool is_kept = false;
    for (size_t at = 0; at < text.length;) {
        check_interrupt(context);
        Character character = text_character(text, at);
        is_kept = is_of_letter(character.code, is_kept);
        if (is_kept)
            result = text_append_bytes(context, result, text.bytes + at, character.size);
        at += character.size;
    }
    return result;
}

// The length after replacing. It takes a pass of its own, so it is exact only where a result could
// be too long, and otherwise a fair first guess.
static int64_t replaced_length(Context *context, Text text, Text old, Text replacement) {
    int64_t growth = (int64_t)replacement.length - old.length, length = text.length;
    if (length + text.length / old.length * growth <= TEXT_MAX_LENGTH)
        return growth > 0 ? length + growth : length;
    for (int64_t at = 0; (at = urt_text_search(text, at, old)) >= 0; at += old.length) {
        check_interrupt(context);
        length += growth;
    }
    return length;
}

Text urt_text_replace(Context *context, Text text, Text old, Text replacement) {
    int64_t found = old.length ? urt_text_search(text, 0, old) : -1;
    if (found < 0)
        return text_retained(text);
    Text result = urt_text_reserve(context, replaced_length(context, text, old, replacement));
    int64_t at = 0;
    for (; found >= 0; found = urt_text_search(text, at, old)) {
        check_interrupt(context);
        result = text_append_bytes(context, result, text.bytes + at, (size_t)(found - at));
        result = text_append_bytes(context, result, replacement.bytes, replacement.length);
        at = found + old.length;
    }
    return text_append_bytes(context, result, text.bytes + at, (size_t)(text.length - at));
}

Text urt_text_repeat(Context *context, Text text, int64_t times) {
    if (times <= 0 || !text.length)
        return TEXT_LITERAL("");
    if (times > TEXT_MAX_LENGTH)
        urt_text_fail_too_long(context);
    size_t length = (size_t)times * text.length;
    Text result = urt_text_reserve(context, (int64_t)length);
    char *to = text_end(result);
    if (text.length == 1 && length <= BYTES_TO_NOTICE) {
        memset(to, text.bytes[0], length);
        return text_extend(result, length);
    }
    bytes_copy(to, text.bytes, text.length);
    for (size_t done = text.length; done < length; done *= 2) {
        check_interrupt(context);
        bytes_copy(to + done, to, done < length - done ? done : length - done);
    }
    return text_extend(result, length);
}

Text urt_text_fill(Context *context, Text text, int64_t width) {
    int64_t length = urt_text_length(text);
    if (width <= length)
        return text_retained(text);
    if (width > TEXT_MAX_LENGTH)
        urt_text_fail_too_long(context);
    size_t zeros = (size_t)(width - length);
    Text result = urt_text_reserve(context, (int64_t)(zeros + text.length));
    memset(text_end(result), '0', zeros);
    return text_append_bytes(context, text_extend(result, zeros), text.bytes, text.length);
}
