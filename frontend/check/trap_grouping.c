// Expressions that group or cast otherwise than they read. Each rule sees one as it was written
// and as it was checked.
#include "frontend/check/trap.h"

#include "frontend/check/node.h"
#include "runtime/number/number.h"

#include <string.h>

static bool is_bare(const Syntax *syntax, SyntaxKind kind) {
    return syntax && syntax->kind == kind && !syntax->bracketed;
}

// In `g -> count this where TEST`, the test is of the counts. On a line of its own it looks so.
static void doubt_counted_filter(Checker *checker, const Syntax *filter) {
    const Syntax *before = child(filter, 0);
    if (filter->step != STEP_WHERE || !is_bare(before, SYNTAX_STEP) || before->step != STEP_MAP ||
        !is_bare(child(before, 1), SYNTAX_COUNT) ||
        memchr(checker->unit->source + before->span.end, '\n',
               filter->focus.start - before->span.end))
        return;
    note_trap(checker, filter->focus, "this `where` chooses among the counts",
              "to count what passes, write `count(this where ...)`; to choose among the counts, "
              "`count(this) where ...`");
}

// `get(m, k) otherwise 0 + 1`
static void doubt_fallback(Checker *checker, const Syntax *fallback) {
    bool is_sum = is_bare(fallback, SYNTAX_SUM);
    if (!is_sum && !is_bare(fallback, SYNTAX_PRODUCT))
        return;
    const Syntax *first = is_sum ? child(child(fallback, 0), 0) : child(fallback, 0);
    if (is_bare(first, SYNTAX_NUMBER) && number_is_zero(first->number))
        note_trap(checker, fallback->span, "all of this is the fallback of `otherwise`",
                  "to go on computing with either value, write `(x otherwise 0) + 1`");
}

// `get(arguments, 0) otherwise 5`, or a variable that was made of such a Text.
static bool has_number_as_fallback(const Node *text) {
    if (text->kind == NODE_VARIABLE && text->variable->first_value)
        text = text->variable->first_value;
    if (text->kind != NODE_LET || operand(text, 1)->kind != NODE_CHOICE)
        return false;
    const Node *fallback = operand(operand(text, 1), 1);
    return is_cast(fallback, CAST_TO_TEXT) && !fallback->is_explicit &&
           type_has_flag(operand(fallback, 0)->type, KIND_NUMERIC);
}

static bool is_environment(const Node *node) {
    return has_flag(node->kind == NODE_CAST ? operand(node, 0) : node, BUILTIN_ENVIRONMENT);
}

static void doubt_join(Checker *checker, const Syntax *syntax, const Node *join) {
    const Node *first = operand(join, 0), *second = operand(join, join->operands.count > 1);
    if (is_environment(first) && second->kind == NODE_CONSTANT && second->text.length &&
        *second->text.bytes == '/')
        note_trap(checker, first->span, "if this is not set, the path begins with `none`",
                  "give it a fallback with `otherwise`; the home directory is \"~/\"");
    if (syntax->kind == SYNTAX_SUM && join->operands.count == 2 && has_number_as_fallback(first) &&
        is_cast(second, CAST_TO_TEXT) && !second->is_explicit &&
        type_has_flag(operand(second, 0)->type, KIND_NUMERIC))
        note_trap(checker, first->span, "this is a Text, even with its fallback, so `+` joins",
                  "read it first, as in `number(get(arguments, 0) otherwise 5)`");
}

void doubt_expression(Checker *checker, const Syntax *syntax, const Node *node) {
    if (syntax->kind == SYNTAX_STEP)
        doubt_counted_filter(checker, syntax);
    else if (syntax->kind == SYNTAX_OTHERWISE)
        doubt_fallback(checker, child(syntax, 1));
    else if (node->kind == NODE_JOIN)
        doubt_join(checker, syntax, node);
}

void doubt_sides(Checker *checker, Operator operation, const Node *left, const Node *right,
                 Span focus) {
    bool is_ordering = operation != OPERATOR_EQUAL && operation != OPERATOR_NOT_EQUAL;
    const Node *other = left->type->kind == TYPE_LIST ? right : left;
    if (is_ordering && (left->type->kind == TYPE_LIST) != (right->type->kind == TYPE_LIST) &&
        type_has_flag(other->type, KIND_NUMERIC))
        note_trap(checker, focus, "the number is taken for a list of one, and lists go by length",
                  "write `count l > 5` for the length, or `any(l -> this > 5)` for the elements");
    if (operation == OPERATOR_NOT_EQUAL && has_flag(left, BUILTIN_ENVIRONMENT) &&
        right->kind == NODE_CONSTANT && right->type->kind == TYPE_TEXT && !right->text.length)
        note_trap(checker, focus, "a variable that is not set is `none`, and not \"\"",
                  "test with `is none`, or compare `environment(name) otherwise \"\"`");
}
