// PCRE2 reads the pattern. Replacements are read here, as its own have more forms than Uro offers
// and show their faults only once there is a match.
#include "runtime/text/regex_syntax.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/core/system.h"
#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

enum { LONGEST_SHOWN_NAME = 40, MOST_GROUPS = UINT16_MAX };

static const char *hint_for(int error) {
    switch (error) {
    case PCRE2_ERROR_QUANTIFIER_INVALID:
        return "`.*` is any run of characters, and `\\*` a star; for the shell's patterns use "
               "`glob`";
    case PCRE2_ERROR_BACKSLASH_C_CALLER_DISABLED:
        return "it could split a character; `.` matches a whole one";
    case PCRE2_ERROR_END_BACKSLASH:
    case PCRE2_ERROR_UNKNOWN_ESCAPE:
    case PCRE2_ERROR_UNSUPPORTED_ESCAPE_SEQUENCE:
        return "write `\\\\` for a backslash, and `\\x{e9}` for a character by its code";
    case PCRE2_ERROR_LOOKBEHIND_NOT_FIXED_LENGTH:
        return "`\\K` leaves what comes before it out of the match, whatever its length";
    default:
        return "put `\\` before any of `( ) [ ] { } . * + ? | ^ $` that stands for itself";
    }
}

pcre2_code *urt_regex_compile(Text pattern, RegexFault *fault) {
    return urt_regex_compile_with(pattern, 0, fault);
}

pcre2_code *urt_regex_compile_with(Text pattern, uint32_t options, RegexFault *fault) {
    int error;
    locale_t hosts = urt_use_plain_locale(); // PCRE2 reads the name in `\p{...}` by the locale
    pcre2_code *code = pcre2_compile(
        (PCRE2_SPTR)(pattern.length ? pattern.bytes : ""), pattern.length,
        options | PCRE2_UTF | PCRE2_UCP | PCRE2_MATCH_INVALID_UTF | PCRE2_NEVER_BACKSLASH_C, &error,
        &fault->offset, NULL);
    uselocale(hosts);
    if (code)
        return code;
    PCRE2_UCHAR reason[128];
    (void)pcre2_get_error_message(error, reason, sizeof reason);
    (void)snprintf(fault->message, sizeof fault->message, "the regular expression is not valid: %s",
                   error == PCRE2_ERROR_BACKSLASH_C_CALLER_DISABLED ? "`\\C` is not allowed"
                                                                    : (const char *)reason);
    fault->hint = hint_for(error);
    return NULL;
}

static uint32_t count_of(const pcre2_code *code, uint32_t what) {
    uint32_t count = 0;
    (void)pcre2_pattern_info(code, what, &count);
    return count;
}

int64_t urt_regex_group_number(const pcre2_code *code, RegexGroup group, const size_t *offsets) {
    if (!group.is_named)
        return group.number >= 0 && group.number <= count_of(code, PCRE2_INFO_CAPTURECOUNT)
                   ? group.number
                   : -1;
    // Each entry is a number in two bytes, and then a name with a terminator.
    PCRE2_SPTR entry = NULL;
    (void)pcre2_pattern_info(code, PCRE2_INFO_NAMETABLE, (void *)&entry);
    uint32_t size = count_of(code, PCRE2_INFO_NAMEENTRYSIZE);
    int64_t number = -1;
    for (uint32_t left = count_of(code, PCRE2_INFO_NAMECOUNT); left; left--, entry += size) {
        const char *name = (const char *)entry + 2;
        if (!text_equal(group.name, text_view(name, strlen(name))))
            continue;
        number = entry[0] << 8 | entry[1];
        if (!offsets || offsets[2 * number] != PCRE2_UNSET)
            break;
    }
    return number;
}

bool urt_regex_check_group(const pcre2_code *code, RegexGroup group, RegexFault *fault) {
    if (urt_regex_group_number(code, group, NULL) >= 0)
        return true;
    fault->offset = 0;
    if (group.is_named) {
        int64_t shown = group.name.length > LONGEST_SHOWN_NAME
                            ? urt_text_character_start(group.name, LONGEST_SHOWN_NAME)
                            : group.name.length;
        (void)snprintf(fault->message, sizeof fault->message,
                       "the pattern has no group named `%.*s`", (int)shown,
                       shown ? group.name.bytes : "");
        fault->hint = "a group is named as in `(?<year>\\d+)`";
    } else {
        (void)snprintf(fault->message, sizeof fault->message, "the pattern has no group %" PRId64,
                       group.number);
        fault->hint = "groups count from 1 by their `(`, and 0 is the whole match";
    }
    return false;
}

// Returns the offset after the digits.
static size_t read_number(Text text, size_t at, int64_t *number) {
    for (*number = 0; at < text.length && character_is_digit(text.bytes[at]); at++) {
        notice_time_at(at);
        if (*number <= MOST_GROUPS)
            *number = *number * 10 + (text.bytes[at] - '0');
    }
    return at;
}

// piece = (any character but "$")+ | "$$" | "$" digits | "${" (digits | name) "}"
ReplacementPiece urt_regex_replacement_piece(Text replacement, size_t at) {
    const char *bytes = replacement.bytes;
    size_t end = at;
    while (end < replacement.length && bytes[end] != '$') {
        notice_time_at(end);
        end++;
    }
    if (end > at)
        return (ReplacementPiece){.text = text_slice(replacement, at, end), .end = end};
    char next = ++at < replacement.length ? bytes[at] : '\0';
    if (next == '$')
        return (ReplacementPiece){.text = TEXT_LITERAL("$"), .end = at + 1};
    ReplacementPiece piece = {.kind = REPLACEMENT_GROUP};
    if (character_is_digit(next)) {
        piece.end = read_number(replacement, at, &piece.group.number);
        return piece;
    }
    const char *close = next == '{' ? memchr(bytes + at, '}', replacement.length - at) : NULL;
    if (!close || close == bytes + at + 1)
        return (ReplacementPiece){.kind = REPLACEMENT_MALFORMED};
    end = (size_t)(close - bytes);
    piece.group.name = text_slice(replacement, at + 1, end);
    piece.group.is_named = read_number(replacement, at + 1, &piece.group.number) != end;
    piece.end = end + 1;
    return piece;
}

bool urt_regex_check_replacement(const pcre2_code *code, Text replacement, RegexFault *fault) {
    for (size_t at = 0, steps = 0; at < replacement.length;) {
        notice_time_at(steps++);
        ReplacementPiece piece = urt_regex_replacement_piece(replacement, at);
        if (piece.kind == REPLACEMENT_MALFORMED) {
            *fault =
                (RegexFault){"a `$` in the replacement names no group",
                             "write `$1` or `${name}` for a group, and `$$` for a dollar sign", at};
            return false;
        }
        if (piece.kind == REPLACEMENT_GROUP && !urt_regex_check_group(code, piece.group, fault)) {
            if (!piece.group.is_named)
                fault->hint = "`$0` is the whole match, `${1}0` group 1 before a zero, and `$$` a "
                              "dollar sign";
            fault->offset = at;
            return false;
        }
        at = piece.end;
    }
    return true;
}
