// A pattern is a row of pieces between `%`s. Each piece takes the earliest place where it fits,
// which leaves the most for those after it, so a mismatch only ever goes back to the latest `%`.
// That bounds the work by the length of the text times that of the pattern.
#include "runtime/text/like.h"

#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

enum { NO_ESCAPE = -1, ANY_RUN = -2, ANY_CHARACTER = -3, ANY_DIGIT = -4, PATTERN_END = -5 };

// The pattern's element at `at`: a character, or one of the codes above.
static inline Character read_element(Text pattern, size_t at, int32_t escape) {
    if (at == pattern.length)
        return (Character){PATTERN_END, 0};
    notice_time_between(at, at + 2 * (size_t)UTF8_MAX_SIZE);
    Character element = text_character(pattern, at);
    if (element.code == escape) {
        Character quoted = text_character(pattern, at + element.size);
        return (Character){quoted.code, element.size + quoted.size};
    }
    if (element.code == '%')
        element.code = ANY_RUN;
    else if (element.code == '_')
        element.code = ANY_CHARACTER;
    else if (element.code == '#')
        element.code = ANY_DIGIT;
    return element;
}

// The characters from `from` on that stand for themselves without an escape.
static Text plain_run(Text pattern, size_t from, int32_t escape) {
    size_t at = from;
    while (at < pattern.length && text_character(pattern, at).code != escape) {
        Character element = read_element(pattern, at, escape);
        if (element.code < 0)
            break;
        at += element.size;
    }
    return text_slice(pattern, from, at);
}

static inline bool accepts(int32_t element, int32_t code) {
    return element == code || element == ANY_CHARACTER ||
           (element == ANY_DIGIT && character_is_digit(code));
}

// Moves both positions along one piece. Returns the element that ended it: ANY_RUN or PATTERN_END
// if all of it fitted.
static inline int32_t match_piece(Text text, size_t *at, Text pattern, size_t *pattern_at,
                                  int32_t escape) {
    for (;;) {
        Character element = read_element(pattern, *pattern_at, escape);
        *pattern_at += element.size;
        if (element.code == ANY_RUN || element.code == PATTERN_END || *at == text.length)
            return element.code;
        Character character = text_character(text, *at);
        if (!accepts(element.code, character.code))
            return element.code;
        *at += character.size;
    }
}

static bool match(Context *context, Text text, Text pattern, int32_t escape) {
    size_t at = 0, pattern_at = 0;
    int32_t ending = match_piece(text, &at, pattern, &pattern_at, escape);
    while (ending == ANY_RUN && pattern_at < pattern.length) {
        size_t piece = pattern_at;
        Text opening = plain_run(pattern, piece, escape);
        for (int64_t start = (int64_t)at;; start += text_character(text, (size_t)start).size) {
            check_interrupt(context);
            start = urt_text_search(text, start, opening);
            if (start < 0)
                return false;
            at = (size_t)start + opening.length;
            pattern_at = piece + opening.length;
            ending = match_piece(text, &at, pattern, &pattern_at, escape);
            if (ending == ANY_RUN || at == text.length)
                break;
        }
    }
    return ending == ANY_RUN || (ending == PATTERN_END && at == text.length);
}

bool urt_like(Context *context, Text text, Text pattern) {
    return match(context, text, pattern, NO_ESCAPE);
}

bool urt_like_escaped(Context *context, Text text, Text pattern, Text escape) {
    if (!escape.length || text_character(escape, 0).size != escape.length)
        urt_fail(context, "the escape of `like` must be exactly one character");
    int32_t code = text_character(escape, 0).code;
    bool is_quoting = false;
    for (size_t at = 0; at < pattern.length;) {
        check_interrupt(context);
        Character character = text_character(pattern, at);
        is_quoting = !is_quoting && character.code == code;
        at += character.size;
    }
    if (is_quoting)
        urt_fail(context, "the pattern ends with its escape character; write it twice to match it");
    return match(context, text, pattern, code);
}
