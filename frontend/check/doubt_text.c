// Tests of a text against a literal that it can never be: `extension = ".jpg"`, `like "*.jpg"`.
// Each rule pairs what the subject is with what the literal looks like. The first that fits tells.
#include "frontend/check/known.h"

#include <ctype.h>
#include <string.h>

typedef enum { TEST_EQUAL, TEST_ORDER, TEST_PART, TEST_LIKE, TEST_GLOB, TEST_REGEX } TestKind;

typedef struct {
    Checker *checker;
    const Node *node;
    TestKind kind;
    bool is_negated;
    const Known *subject;
    const Known *written;
    bool is_written_here; // and not in a variable, which may serve other tests too
} Test;

static bool doubt(const Test *test, bool is_grave, const char *message, const char *hint) {
    note_doubt(test->checker,
               (Doubt){test->node->focus, message, hint, is_grave ? test->node : NULL});
    return true;
}

static const Literal *either(const Test *test, Trait one, Trait other) {
    return test->written->with[one] ? test->written->with[one] : test->written->with[other];
}

// The literal with the wildcards of `like`.
static const char *as_like_pattern(Arena *arena, const Literal *literal, const char *example) {
    char *pattern = arena_format(arena, "%s", quotable(arena, literal, example));
    for (char *at = pattern; *at; at++)
        *at = *at == '*' ? '%' : *at == '?' ? '_' : *at;
    return pattern;
}

static const char *extension_hint(Arena *arena, const Literal *literal) {
    const char *text = quotable(arena, literal, ".jpg");
    text += strspn(text, "*%.");
    if (!*text || strpbrk(text, "*%[{"))
        return "an extension is written as \"jpg\", and is \"\" if there is none; a pattern needs "
               "`glob`";
    if (strchr(text, '.'))
        return arena_format(
            arena, "it is only what follows the last dot: write `this like \"%%.%s\"`", text);
    return arena_format(arena, "write \"%s\"", text);
}

static bool doubt_extension(const Test *test) {
    if (test->subject->subject != SUBJECT_EXTENSION || test->kind == TEST_ORDER)
        return false;
    Arena *arena = test->checker->arena;
    const Literal *literal = test->written->with[TRAIT_DOT];
    bool is_grave = test->kind != TEST_GLOB;
    if (literal && !literal->is_file_name)
        return doubt(test, is_grave,
                     has_trait(literal, TRAIT_STAR) && is_grave
                         ? "an extension has no dot and no star"
                         : "an extension has no dot",
                     extension_hint(arena, literal));
    if (test->kind != TEST_EQUAL)
        return false;
    literal = test->written->with[TRAIT_STAR];
    if (literal)
        return doubt(test, true, "a `*` in an extension is no wildcard",
                     extension_hint(arena, literal));
    return test->written->with[TRAIT_ALTERNATIVES] &&
           doubt(test, false, "this is one extension, not a choice of several",
                 "write `extension in \"jpg\", \"png\"`, or `not in`");
}

static bool doubt_like(const Test *test) {
    if (test->kind != TEST_LIKE || test->subject->with[TRAIT_STAR])
        return false;
    bool is_file = is_file_subject(test->subject);
    const Literal *star = test->written->with[is_file ? TRAIT_STAR_AS_RUN : TRAIT_GLOB];
    const Literal *literal = star || !is_file ? star : test->written->with[TRAIT_QUESTION];
    if (!literal)
        return false;
    Arena *arena = test->checker->arena;
    return doubt(test, star != NULL,
                 star ? "in `like`, a `*` is no wildcard and matches only a star"
                      : "in `like`, a `?` is no wildcard and matches only a question mark",
                 arena_format(arena, "write \"%s\", or `glob` in place of `like`",
                              as_like_pattern(arena, literal, star ? "*.jpg" : "IMG?.jpg")));
}

static bool doubt_wildcard(const Test *test) {
    const Literal *literal = either(test, TRAIT_GLOB, TRAIT_PERCENT_DOT);
    if (!literal || !is_file_subject(test->subject) ||
        (test->kind != TEST_EQUAL && test->kind != TEST_PART))
        return false;
    Arena *arena = test->checker->arena;
    bool is_glob = has_trait(literal, TRAIT_GLOB);
    bool excludes = test->is_negated || test->node->kind == NODE_STEP ||
                    test->node->operation == OPERATOR_NOT_EQUAL;
    return doubt(
        test, false,
        is_glob ? "here a `*` is no wildcard and matches only a star"
                : "here a `%` is no wildcard and matches only itself",
        arena_format(
            arena, "write `%s%s %s%s \"%s\"`", test->node->kind == NODE_STEP ? "where " : "",
            test->subject->subject == SUBJECT_LISTED && !test->subject->is_recursive ? "this"
                                                                                     : "fullname",
            excludes ? "not " : "", is_glob ? "glob" : "like",
            quotable(arena, literal, is_glob ? "*.jpg" : "%.jpg")));
}

// A literal that ends in an extension. Alone, as in ".jpg", that could be a hidden file's name.
static const Literal *with_ending(const Test *test) {
    const Literal *dotted = test->written->with[TRAIT_DOT];
    bool tests_end =
        test->kind == TEST_PART && builtin_has_name(test->node->signature->builtin, "endswith");
    return tests_end && dotted && is_common_extension(after_last_dot(dotted->text))
               ? dotted
               : test->written->with[TRAIT_ENDING];
}

static bool doubt_name(const Test *test) {
    const Literal *literal = with_ending(test);
    if (!literal || test->subject->subject != SUBJECT_NAME || test->kind == TEST_ORDER)
        return false;
    // The name of `a.log.gz` is `a.log`, and a script that knows of such files may mean that.
    if (test->checker->doubts.traits >> TRAIT_WRAPPER & 1 && !has_trait(literal, TRAIT_WRAPPER))
        return false;
    return doubt(test, false, "`name` is without the extension, but this text has one",
                 "write `fullname`, which has both");
}

static bool doubt_slash(const Test *test) {
    const Known *subject = test->subject;
    bool is_listed = subject->subject == SUBJECT_LISTED ||
                     (subject->subject == SUBJECT_PARENT && subject->is_recursive);
    bool is_stray = test->kind == TEST_EQUAL
                        ? (is_listed || subject->subject == SUBJECT_FULLNAME) &&
                              either(test, TRAIT_DOT_SLASH, TRAIT_LAST_SLASH)
                        : is_listed && test->kind != TEST_ORDER &&
                              test->written->with[TRAIT_DOT_SLASH] &&
                              (test->kind != TEST_PART ||
                               builtin_has_name(test->node->signature->builtin, "startswith"));
    return is_stray && doubt(test, false, "no listed name begins with `./` or ends in `/`",
                             "write the name alone, as in \"photos\"");
}

static bool doubt_regex(const Test *test) {
    Subject subject = test->subject->subject;
    if (!test->written->with[TRAIT_REGEX_ENDING] ||
        (subject != SUBJECT_NAME && subject != SUBJECT_EXTENSION) ||
        test->checker->doubts.traits >> TRAIT_WRAPPER & 1)
        return false;
    return doubt(test, false,
                 subject == SUBJECT_NAME
                     ? "`name` is without the extension, but this pattern has one"
                     : "an extension has no dot",
                 "write `fullname`, which has both");
}

static bool doubt_depth(const Test *test) {
    const Literal *literal = test->written->with[TRAIT_FLAT_GLOB];
    if (!literal || test->kind != TEST_GLOB || !test->is_negated || !test->subject->is_recursive ||
        test->subject->subject != SUBJECT_LISTED)
        return false;
    Arena *arena = test->checker->arena;
    return doubt(
        test, false, "a `*` stops at `/`, so this is true of all that lies in a directory",
        arena_format(arena, "write `fullname not glob \"%s\"`", quotable(arena, literal, "*.jpg")));
}

static bool doubt_case(const Test *test) {
    bool is_lower = test->subject->letter_case == PRIMITIVE_LOWER;
    Trait trait = is_lower ? TRAIT_CAPITAL : TRAIT_SMALL_LETTER;
    const Literal *literal = test->written->with[trait];
    if (!literal || !test->subject->letter_case || test->subject->is_written ||
        test->kind == TEST_ORDER ||
        !(test->is_written_here || test->written->shared_traits >> trait & 1))
        return false;
    Arena *arena = test->checker->arena;
    char *right = arena_format(arena, "%s", quotable(arena, literal, ""));
    for (char *at = right; *at; at++)
        *at = (char)(is_lower ? tolower((unsigned char)*at) : toupper((unsigned char)*at));
    return doubt(test, false,
                 is_lower ? "`lower` leaves no capitals, but this text has some"
                          : "`upper` leaves no small letters, but this text has some",
                 *right     ? arena_format(arena, "write \"%s\"", right)
                 : is_lower ? "put `lower` around both sides"
                            : "put `upper` around both sides");
}

static bool doubt_time(const Test *test) {
    Subject subject = test->subject->subject;
    bool is_whole = test->kind == TEST_EQUAL || test->kind == TEST_ORDER;
    const Literal *literal = test->written->with[is_whole ? TRAIT_ISO_TIME : TRAIT_ISO_START];
    // A Time that is ordered against a Text has its doubt already.
    if (!literal ||
        (subject != SUBJECT_DATE && (subject != SUBJECT_TIME || test->kind == TEST_ORDER)))
        return false;
    return doubt(
        test, false,
        subject == SUBJECT_DATE
            ? "`.date` is a text such as \"3 June 2000\", and no ISO date"
            : "the Time is compared as a text such as \"3 June 2000, 12:30:00\"",
        test->kind == TEST_ORDER
            ? "order the Time itself, as in `t < \"2025-01-01\"`"
            : "compare `format(t, \"%Y-%m-%d\")`, or order the Time with `<` or `between`");
}

static bool apply_rules(Test test, const Node *subject, const Node *written) {
    test.subject = known_of(test.checker, subject);
    test.written = known_of(test.checker, written);
    test.is_written_here = written->kind != NODE_VARIABLE;
    if (!test.subject->subject && !test.subject->letter_case && test.kind != TEST_LIKE)
        return false;
    if (test.kind == TEST_REGEX)
        return doubt_regex(&test);
    return doubt_extension(&test) || doubt_like(&test) || doubt_wildcard(&test) ||
           doubt_name(&test) || doubt_slash(&test) || doubt_depth(&test) || doubt_case(&test) ||
           doubt_time(&test);
}

// Whether the pattern of this `like` may use its escape, and so not be what it looks like.
static bool uses_escape(const Checker *checker, const Node *like) {
    if (like->operands.count < 3)
        return false;
    const Literal *pattern = known_of(checker, operand(like, 1))->only;
    const Literal *escape = known_of(checker, operand(like, 2))->only;
    return !pattern || !escape || !escape->is_complete || !escape->text.length ||
           memchr(pattern->text.bytes, escape->text.bytes[0], pattern->text.length);
}

static bool find_kind(const Checker *checker, const Node *node, TestKind *kind) {
    if (node->kind == NODE_COMPARE) {
        bool is_equality =
            node->operation == OPERATOR_EQUAL || node->operation == OPERATOR_NOT_EQUAL;
        *kind = is_equality ? TEST_EQUAL : TEST_ORDER;
        return is_equality || operand(node, 0)->type->kind == TYPE_TEXT;
    }
    if (primitive_of(node) == PRIMITIVE_LIKE) {
        *kind = TEST_LIKE;
        return !uses_escape(checker, node);
    }
    *kind = primitive_of(node) == PRIMITIVE_GLOB      ? TEST_GLOB
            : primitive_of(node) == PRIMITIVE_MATCHES ? TEST_REGEX
            : has_flag(node, BUILTIN_FINDS_PART)      ? TEST_PART
                                                      : TEST_EQUAL;
    return *kind != TEST_EQUAL || node->kind == NODE_CONTAINS || is_step(node, STEP_WITHOUT) ||
           (node->kind == NODE_FIND && !node->variable);
}

void doubt_text_test(Checker *checker, const Node *node, bool is_negated) {
    Test test = {.checker = checker, .node = node, .is_negated = is_negated};
    if (!find_kind(checker, node, &test.kind))
        return;
    bool is_symmetric = test.kind == TEST_EQUAL || test.kind == TEST_ORDER;
    if (!apply_rules(test, operand(node, 0), operand(node, 1)) && is_symmetric)
        apply_rules(test, operand(node, 1), operand(node, 0));
}
