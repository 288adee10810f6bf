// Commas that bind more loosely than they look: `extension != "jpg", "png"` adds a file called
// `png`, and `files, directories where ...` tests only the directories. Brackets show that this is
// meant, and the typed tree has none, so the commas are noted with their syntax.
#include "frontend/check/known.h"

#include <string.h>

static bool is_open(const Syntax *syntax, SyntaxKind kind) {
    return syntax->kind == kind && !syntax->bracketed;
}

void note_comma(Checker *checker, const Syntax *syntax, Nodes items) {
    bool has_test = false;
    FOR_EACH (item, syntax->children)
        has_test |= is_open(*item, SYNTAX_STEP) || is_open(*item, SYNTAX_COMPARE);
    // A clock after a comma may be a part of the item before it.
    if (!has_test || items.count != syntax->children.count)
        return;
    Comma comma = {.syntax = syntax};
    FOR_EACH (item, items)
        APPEND(checker->arena, comma.items, *item);
    APPEND(checker->arena, checker->doubts.commas, comma);
}

// The comparison or the `like` that an item ends in, or NULL.
static const Node *last_test(const Syntax *syntax, const Node *node, bool *is_negated) {
    if (is_open(syntax, SYNTAX_STEP) && syntax->step == STEP_WHERE && is_step(node, STEP_WHERE))
        return last_test(child(syntax, 1), operand(node, 1), is_negated);
    if (is_open(syntax, SYNTAX_LOGICAL) && (node->kind == NODE_AND || node->kind == NODE_OR))
        return last_test(child(syntax, 1), operand(node, 1), is_negated);
    if (is_open(syntax, SYNTAX_NOT) && node->kind == NODE_NOT) {
        *is_negated = !*is_negated;
        return last_test(child(syntax, 0), operand(node, 0), is_negated);
    }
    if (syntax->bracketed)
        return NULL;
    if (primitive_of(node) == PRIMITIVE_LIKE || primitive_of(node) == PRIMITIVE_GLOB)
        return node;
    if (syntax->kind != SYNTAX_COMPARE || node->kind != NODE_COMPARE)
        return NULL;
    *is_negated ^= node->operation == OPERATOR_NOT_EQUAL;
    return node->operation == OPERATOR_EQUAL || node->operation == OPERATOR_NOT_EQUAL ? node : NULL;
}

// The literal that an item begins with, or NULL.
static const Literal *first_literal(const Checker *checker, const Syntax *syntax,
                                    const Node *node) {
    for (; is_open(syntax, SYNTAX_STEP) && node->operands.count; node = operand(node, 0))
        syntax = child(syntax, 0);
    return syntax->bracketed || syntax->kind == SYNTAX_LIST ? NULL : known_of(checker, node)->only;
}

static bool holds(const Literal *literal, char character) {
    return literal->text.length && memchr(literal->text.bytes, character, literal->text.length);
}

// Whether `next` is another value for the test, and not the name of one more file.
static bool is_second_value(Subject subject, bool is_negated, const Literal *first,
                            const Literal *next) {
    if (holds(next, '/'))
        return false;
    if (subject == SUBJECT_EXTENSION)
        return !holds(next, '.') && (is_negated || is_common_extension(next->text) ||
                                     (next->text.length && next->text.length <= 3));
    if (subject == SUBJECT_NAME)
        return is_negated && !holds(next, '.');
    // To add a name to all but one is idle, unless it is of another kind than the listing's.
    return is_negated && first && holds(first, '.') == holds(next, '.');
}

static void doubt_second_value(Checker *checker, const Comma *comma, int position) {
    bool is_negated = false;
    const Node *test = last_test(child(comma->syntax, position - 1),
                                 comma->items.items[position - 1], &is_negated);
    const Literal *next =
        first_literal(checker, child(comma->syntax, position), comma->items.items[position]);
    const Known *subject = test ? known_of(checker, operand(test, 0)) : NULL;
    if (!subject || !next || !is_file_subject(subject))
        return;
    const char *message = "the test ends at the comma, and what follows is one more element";
    if (test->kind != NODE_COMPARE) {
        if (holds(next, '%') || holds(next, '*'))
            note_doubt(checker, (Doubt){test->focus, message,
                                        is_negated ? "give each pattern a test, with `and` between"
                                                   : "give each pattern a test, with `or` between",
                                        NULL});
        return;
    }
    // Where no list is filtered, the comma may just as well print two things.
    bool is_filter = comma->items.items[position - 1]->kind == NODE_STEP;
    if (!is_filter && !(subject->subject == SUBJECT_EXTENSION && is_common_extension(next->text)))
        return;
    if (is_second_value(subject->subject, is_negated, known_of(checker, operand(test, 1))->only,
                        next))
        note_doubt(checker,
                   (Doubt){test->focus, message,
                           is_negated ? "write `not in \"a\", \"b\"`; to add a name, put the part "
                                        "before the comma in brackets"
                                      : "write `in \"a\", \"b\"`; to add a name, put the part "
                                        "before the comma in brackets",
                           is_negated ? test : NULL});
}

// The step of this kind among those that the item ends in, or NULL.
static const Syntax *find_step(const Syntax *syntax, Step step) {
    for (; is_open(syntax, SYNTAX_STEP); syntax = child(syntax, 0))
        if (syntax->step == step)
            return syntax;
    return NULL;
}

static void doubt_late_filter(Checker *checker, const Syntax *syntax, const Node *item) {
    const Syntax *where = find_step(syntax, STEP_WHERE);
    const Syntax *filter = where ? where : find_step(syntax, STEP_WITHOUT);
    if (!filter || known_of(checker, item)->subject != SUBJECT_LISTED)
        return;
    const char *word = where ? "where" : "without";
    note_doubt(checker,
               (Doubt){filter->focus,
                       arena_format(checker->arena,
                                    "this `%s` takes only the list after the last comma", word),
                       arena_format(checker->arena,
                                    "say which is meant: `(files, directories) %s ...`, or as now, "
                                    "`files, (directories %s ...)`",
                                    word, word),
                       where ? item : NULL});
}

void doubt_commas(Checker *checker) {
    FOR_EACH (comma, checker->doubts.commas) {
        bool follows_listing = false;
        for (int i = 0; i < comma->items.count; i++) {
            const Syntax *syntax = child(comma->syntax, i);
            const Node *item = comma->items.items[i];
            if (i > 0)
                doubt_second_value(checker, comma, i);
            if (follows_listing)
                doubt_late_filter(checker, syntax, item);
            follows_listing |= !syntax->bracketed && known_of(checker, item)->is_whole_listing;
        }
    }
}
