// A constant pattern, group or replacement is put to the runtime's own checks, and a fault is shown
// at its place inside the literal.
#include "frontend/check/pattern.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/node.h"
#include "runtime/number/number.h"
#include "runtime/text/regex_cost.h"
#include "runtime/text/regex_syntax.h"
#include "runtime/text/utf8.h"

#include <string.h>

Span span_within(const Checker *checker, const Node *constant, size_t offset) {
    Span span = constant->span;
    Text text = constant->text;
    offset -= offset && offset == text.length; // what is missing at the end
    if (constant->variable || span.end - span.start != text.length + 2 || offset >= text.length ||
        memcmp(checker->unit->source + span.start + 1, text.bytes, text.length) != 0)
        return span;
    offset = (size_t)urt_text_character_start(text, (int64_t)offset);
    uint32_t start = span.start + 1 + (uint32_t)offset;
    return (Span){start, start + text_character(text, offset).size};
}

// ---- Globs

static bool is_one_of(Text text, size_t at, const char *set) {
    return at < text.length && text.bytes[at] && strchr(set, text.bytes[at]);
}

// Whether the like of `{1..3}` or `{a..f}` begins here.
static bool begins_range(Text text, size_t at) {
    size_t start = ++at;
    while (at < text.length && !is_one_of(text, at, ".,{}*?["))
        at++;
    if (at == start || !is_one_of(text, at, ".") || !is_one_of(text, at + 1, "."))
        return false;
    for (start = at += 2; at < text.length && !is_one_of(text, at, ",{}*?[");)
        at++;
    return at > start && is_one_of(text, at, "}");
}

// Beside a glob's own wildcards a `%` is surely meant as itself, and so is one as in `%20`.
static bool is_like_wildcard(Text text, size_t at) {
    for (size_t i = 0; i < text.length; i++)
        if (is_one_of(text, i, "*?["))
            return false;
    return !is_one_of(text, at + 1, "2345") || !is_one_of(text, at + 2, "0123456789ABCDEFabcdef") ||
           is_one_of(text, text.length - 1, "%");
}

void warn_of_glob(Checker *checker, const Node *pattern) {
    if (pattern->kind != NODE_CONSTANT)
        return;
    Text text = pattern->text;
    for (size_t at = 0; at < text.length; at += text.bytes[at] == '\\' ? 2 : 1) {
        if (text.bytes[at] == '%' && is_like_wildcard(text, at)) {
            report_warning(checker->unit, span_within(checker, pattern, at),
                           "in a glob, `%%` matches only a percent sign");
            report_hint(checker->unit,
                        "write `*` for any run of characters, or `\\%%` for the sign");
            return;
        }
        if (text.bytes[at] == '{' && begins_range(text, at)) {
            report_warning(checker->unit, span_within(checker, pattern, at),
                           "a glob has no ranges in braces, so this matches only itself");
            report_hint(checker->unit, "write `[1-3]` for one character, or list them: `{8,9,10}`");
            return;
        }
    }
}

// ---- Regular expressions

static void warn_of_backslash(Checker *checker, const Node *replacement) {
    Text text = replacement->text;
    for (size_t at = 0; at < text.length; at++) {
        if (text.bytes[at] != '\\' || !is_one_of(text, at + 1, "0123456789"))
            continue;
        char digit = text.bytes[at + 1];
        report_warning(checker->unit, span_within(checker, replacement, at),
                       "in a replacement, `\\%c` is only a backslash and a digit", digit);
        report_hint(checker->unit, "write `$%c` for the group", digit);
        return;
    }
}

// Returns false if the group is not known until the script runs.
static bool read_constant_group(const Node *node, RegexGroup *group) {
    if (node->kind == NODE_CAST && node->cast == CAST_TO_COUNT)
        node = operand(node, 0);
    if (node->kind != NODE_CONSTANT)
        return false;
    if (node->type->kind == TYPE_TEXT)
        *group = (RegexGroup){.name = node->text, .is_named = true};
    else
        *group = (RegexGroup){.number = node->type->kind == TYPE_NUMBER
                                            ? urt_number_to_count(node->number)
                                            : node->whole};
    return true;
}

// The operand that is at fault, or NULL. It reports nothing itself, as running out of memory there
// would jump past the freeing of the code.
static const Node *find_fault(const Node *call, RegexFault *fault) {
    const Node *pattern = operand(call, 1), *last = operand(call, call->operands.count - 1);
    pcre2_code *code = urt_regex_compile(pattern->text, fault);
    if (!code)
        return pattern;
    bool is_right = true;
    RegexGroup group;
    if (primitive_of(call) == PRIMITIVE_CAPTURE && read_constant_group(last, &group))
        is_right = urt_regex_check_group(code, group, fault);
    else if (primitive_of(call) == PRIMITIVE_SUBSTITUTE && last->kind == NODE_CONSTANT)
        is_right = urt_regex_check_replacement(code, last->text, fault);
    pcre2_code_free(code);
    return is_right ? NULL : last;
}

Node *check_pattern_call(Checker *checker, Node *call) {
    Primitive primitive = primitive_of(call);
    if (primitive == PRIMITIVE_GLOB)
        warn_of_glob(checker, operand(call, 1));
    if (primitive != PRIMITIVE_MATCHES && primitive != PRIMITIVE_CAPTURE &&
        primitive != PRIMITIVE_FINDALL && primitive != PRIMITIVE_SUBSTITUTE)
        return call;
    if (primitive == PRIMITIVE_SUBSTITUTE && operand(call, 2)->kind == NODE_CONSTANT)
        warn_of_backslash(checker, operand(call, 2));
    // Under a bound on compiling, the faults of a slow pattern are for the run to find.
    const Node *pattern = operand(call, 1);
    if (pattern->kind != NODE_CONSTANT ||
        (checker->arena->allowance.is_active && urt_regex_is_too_slow(pattern->text, 0)))
        return call;
    RegexFault fault;
    const Node *faulty = find_fault(call, &fault);
    arena_check_time(checker->arena);
    if (!faulty)
        return call;
    bool is_group = primitive == PRIMITIVE_CAPTURE && faulty == operand(call, 2);
    report_error(checker->unit,
                 is_group ? faulty->span : span_within(checker, faulty, fault.offset), "%s",
                 fault.message);
    report_hint(checker->unit, "%s", fault.hint);
    return invalid_node(checker, call->span);
}

Node *check_pattern_test(Checker *checker, const char *name, Nodes sides, Span span) {
    const char *role =
        arena_format(checker->arena, "each side of `%.*s`", (int)strlen(name) - 2, name + 1);
    FOR_EACH (side, sides)
        *side = require_kind(checker, *side, TYPE_TEXT, role);
    return check_pattern_call(checker, call_builtin(checker, name, sides, span));
}
