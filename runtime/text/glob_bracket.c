// A bracket is read from the pattern each time that it is tried, so it needs no memory.
#include "runtime/text/glob_bracket.h"

#include <utf8proc.h>

#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

#define IS_NAMED(string) text_equal(name, TEXT_LITERAL(string))

// An unknown class holds nothing, as in the shell.
static bool class_holds(Text name, int32_t code) {
    if (code >= UTF8_STRAY)
        return false;
    utf8proc_category_t category = utf8proc_category(code);
    bool is_letter = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
    bool is_digit = character_is_digit(code), is_space = character_is_space(code);
    bool is_printed = category != UTF8PROC_CATEGORY_CC && category != UTF8PROC_CATEGORY_CN;
    int32_t small = code | ('a' - 'A');
    return (is_letter && IS_NAMED("alpha")) || (is_digit && IS_NAMED("digit")) ||
           ((is_letter || is_digit) && IS_NAMED("alnum")) ||
           ((is_letter || is_digit || code == '_') && IS_NAMED("word")) ||
           ((is_digit || (small >= 'a' && small <= 'f')) && IS_NAMED("xdigit")) ||
           (category == UTF8PROC_CATEGORY_LU && IS_NAMED("upper")) ||
           (category == UTF8PROC_CATEGORY_LL && IS_NAMED("lower")) ||
           (category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_SO &&
            IS_NAMED("punct")) ||
           (is_space && IS_NAMED("space")) ||
           ((code == '\t' || category == UTF8PROC_CATEGORY_ZS) && IS_NAMED("blank")) ||
           (category == UTF8PROC_CATEGORY_CC && IS_NAMED("cntrl")) ||
           (is_printed && IS_NAMED("print")) || (is_printed && !is_space && IS_NAMED("graph")) ||
           (code <= INT8_MAX && IS_NAMED("ascii"));
}

// The offset after the `[:name:]` at `at`, or 0 if there is none.
static size_t class_end(Text pattern, size_t at) {
    if (pattern.length - at < 2 || pattern.bytes[at] != '[' || pattern.bytes[at + 1] != ':')
        return 0;
    for (at += 2; at < pattern.length && pattern.bytes[at] >= 'a' && pattern.bytes[at] <= 'z';) {
        notice_time_at(at);
        at++;
    }
    return pattern.length - at >= 2 && pattern.bytes[at] == ':' && pattern.bytes[at + 1] == ']'
               ? at + 2
               : 0;
}

static int32_t read_member(Text pattern, size_t *at) {
    *at += pattern.bytes[*at] == '\\' && *at + 1 < pattern.length;
    Character member = text_character(pattern, *at);
    *at += member.size;
    return member.code;
}

Bracket urt_glob_bracket(Text pattern, size_t open, int32_t code) {
    const char *bytes = pattern.bytes;
    size_t at = open + 1;
    bool is_negated = at < pattern.length && (bytes[at] == '!' || bytes[at] == '^');
    at += is_negated;
    bool is_member = false;
    for (size_t first = at, steps = 0; at < pattern.length;) {
        notice_time_at(steps++);
        if (bytes[at] == ']' && at != first)
            return (Bracket){(uint32_t)at + 1, is_member != is_negated};
        size_t end = class_end(pattern, at);
        if (end) {
            is_member = is_member || class_holds(text_slice(pattern, at + 2, end - 2), code);
            at = end;
            continue;
        }
        int32_t low = read_member(pattern, &at), high = low;
        if (pattern.length - at >= 2 && bytes[at] == '-' && bytes[at + 1] != ']') {
            at++;
            high = read_member(pattern, &at);
        }
        is_member |= code >= low && code <= high;
    }
    return (Bracket){0};
}
