// Each function compiles its pattern or finds it compiled, checks its other arguments whether or
// not anything will match, and then searches. What it gives are slices of the text where they can
// be.
#include "runtime/text/regex.h"

#include "runtime/collections/list.h"
#include "runtime/text/regex_search.h"
#include "runtime/text/text.h"

bool urt_regex_matches(Context *context, Text text, Text pattern) {
    return urt_regex_search(context, urt_regex_of(context, pattern), text, 0, 0);
}

static __attribute__((noreturn)) void fail_with(Context *context, const RegexFault *fault) {
    urt_fail(context, "%s; %s", fault->message, fault->hint);
}

// Lends what the group held in the last match. Returns false if it took no part in that.
static bool read_group(const Regex *regex, Text text, RegexGroup group, Text *part) {
    int64_t number =
        group.is_named ? urt_regex_group_number(regex->code, group, regex->offsets) : group.number;
    size_t start = regex->offsets[2 * number], end = regex->offsets[2 * number + 1];
    if (start == PCRE2_UNSET)
        return false;
    *part = text_slice(text, start < end ? start : end, end);
    return true;
}

static bool capture(Context *context, Text text, Text pattern, RegexGroup group, Text *result) {
    Regex *regex = urt_regex_of(context, pattern);
    RegexFault fault;
    if (!urt_regex_check_group(regex->code, group, &fault))
        fail_with(context, &fault);
    if (!urt_regex_search(context, regex, text, 0, 0) || !read_group(regex, text, group, result))
        return false;
    text_retained(*result);
    return true;
}

bool urt_regex_capture(Context *context, Text text, Text pattern, int64_t group, Text *result) {
    return capture(context, text, pattern, (RegexGroup){.number = group}, result);
}

bool urt_regex_capture_named(Context *context, Text text, Text pattern, Text name, Text *result) {
    return capture(context, text, pattern, (RegexGroup){.name = name, .is_named = true}, result);
}

// The matches from left to right. All zeros is before the first.
typedef struct {
    size_t start, end;
    uint32_t options; // for the next search
} Match;

// After an empty match, the next may start at the same place only if it is not empty too.
static bool next_match(Context *context, Regex *regex, Text text, Match *match) {
    check_interrupt(context);
    if (!urt_regex_search(context, regex, text, match->end, match->options))
        return false;
    size_t start = regex->offsets[0], end = regex->offsets[1];
    if (start < match->end || end < start)
        urt_fail(context, "`\\K` has moved the start of the match outside it");
    *match = (Match){start, end, start == end ? PCRE2_NOTEMPTY_ATSTART : 0};
    return true;
}

List *urt_regex_find_all(Context *context, Text text, Text pattern) {
    Regex *regex = urt_regex_of(context, pattern);
    List *found = urt_list_new(context, 0, &urt_text_shape);
    for (Match match = {0}; next_match(context, regex, text, &match);)
        found = list_push_text(context, found,
                               urt_text_keep(context, text_slice(text, match.start, match.end)));
    return found;
}

static Text append(Context *context, Text taken, Text piece) {
    return piece.length ? text_append_bytes(context, taken, piece.bytes, piece.length) : taken;
}

static Text append_replacement(Context *context, Text taken, const Regex *regex, Text text,
                               Text replacement) {
    for (size_t at = 0; at < replacement.length;) {
        check_interrupt(context);
        ReplacementPiece piece = urt_regex_replacement_piece(replacement, at);
        if (piece.kind == REPLACEMENT_TEXT || read_group(regex, text, piece.group, &piece.text))
            taken = append(context, taken, piece.text);
        at = piece.end;
    }
    return taken;
}

Text urt_regex_substitute(Context *context, Text text, Text pattern, Text replacement) {
    Regex *regex = urt_regex_of(context, pattern);
    RegexFault fault;
    if (!urt_regex_check_replacement(regex->code, replacement, &fault))
        fail_with(context, &fault);
    Match match = {0};
    if (!next_match(context, regex, text, &match))
        return text_retained(text);
    Text result = urt_text_reserve(context, text.length);
    size_t copied = 0;
    do {
        result = append(context, result, text_slice(text, copied, match.start));
        result = append_replacement(context, result, regex, text, replacement);
        copied = match.end;
    } while (next_match(context, regex, text, &match));
    return append(context, result, text_slice(text, copied, text.length));
}
