// The operators + - * / %. Which types they take is in the table of built-ins; the one rule of
// their own is that a chain of `+` and `-` with a Text in it joins.
#include "frontend/check/expression.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/columns.h"
#include "frontend/check/habit.h"
#include "frontend/check/node.h"
#include "frontend/check/time.h"
#include "runtime/number/number.h"

#include <string.h>

static const char *const operator_names[] = {
    [OPERATOR_ADD] = "operator +",       [OPERATOR_SUBTRACT] = "operator -",
    [OPERATOR_MULTIPLY] = "operator *",  [OPERATOR_DIVIDE] = "operator /",
    [OPERATOR_REMAINDER] = "operator %",
};

// Returns NULL if the operator does not take these types.
static Node *try_operator(Checker *checker, Operator operation, Node *left, Node *right,
                          Span focus) {
    Node *node = try_builtin(checker, operator_names[operation], NODES(left, right), focus);
    if (node) {
        node->operation = operation;
        node->span = (Span){left->span.start, right->span.end};
    }
    return node;
}

static Node *refuse_operands(Checker *checker, Operator operation, Node *left, Node *right,
                             Span focus) {
    report_error(checker->unit, focus, "`%s` does not take %s and %s",
                 operator_names[operation] + strlen("operator "), a_type(checker, left->type),
                 a_type(checker, right->type));
    const char *habit = habit_of_operator(operation, left->type, right->type);
    if (habit) {
        report_hint(checker->unit, "%s", habit);
        return invalid_node(checker, focus);
    }
    bool is_left_odd = !type_has_flag(left->type, KIND_NUMERIC) || left->type->kind == TYPE_REAL ||
                       (left->type->kind == TYPE_RATIONAL && right->type->kind == TYPE_NUMBER);
    if (right->type->kind == TYPE_VARIANT)
        is_left_odd = false;
    hint_conversion(checker, is_left_odd ? left->type : right->type,
                    type_of_kind(checker, TYPE_NUMBER));
    return invalid_node(checker, focus);
}

Node *apply_operator(Checker *checker, Operator operation, Node *left, Node *right, Span focus) {
    Node *node = try_operator(checker, operation, left, right, focus);
    return node ? node : refuse_operands(checker, operation, left, right, focus);
}

Node *check_negate(Checker *checker, const Syntax *syntax) {
    Node *value = check_expression(checker, child(syntax, 0));
    if (value->kind == NODE_CONSTANT && value->type->kind == TYPE_NUMBER) {
        value->number = urt_number_negate(value->number);
        value->focus = syntax->span;
        return value;
    }
    if (value->kind == NODE_CONSTANT && value->type->kind == TYPE_REAL) {
        value->real = -value->real;
        return value;
    }
    Node *node = try_builtin(checker, "operator -", NODES(value), syntax->focus);
    if (!node)
        return require_kind(checker, value, TYPE_NUMBER, "what follows `-`");
    node->operation = OPERATOR_SUBTRACT;
    return node;
}

Node *join_texts(Checker *checker, Nodes pieces, Span span) {
    Nodes texts = {0};
    FOR_EACH (piece, pieces) {
        if ((*piece)->kind == NODE_JOIN) {
            FOR_EACH (inner, (*piece)->operands)
                APPEND(checker->arena, texts, *inner);
        } else {
            Node *text = is_collection((*piece)->type) ? *piece : as_text(checker, *piece);
            APPEND(checker->arena, texts,
                   require_kind(checker, text, TYPE_TEXT, "what `+` joins to a text"));
        }
    }
    return node_with(checker, NODE_JOIN, type_of_kind(checker, TYPE_TEXT), span, texts);
}

// Two neighbours in a sum as one value, or NULL. A calendar period has no node, only its syntax.
static Node *compute_neighbours(Checker *checker, const Syntax *sum, int position, Node *left,
                                Node *right) {
    const Syntax *term = child(sum, position);
    if (!left)
        return right && term->operation == OPERATOR_ADD
                   ? add_time_to_period(checker, child(child(sum, 0), 0), right)
                   : check_expression(checker, child(child(sum, 0), 0));
    if (!right)
        return move_by_period(checker, left, term->operation, child(term, 0));
    return try_operator(checker, term->operation, left, right, term->focus);
}

Node *check_sum(Checker *checker, const Syntax *syntax) {
    Nodes terms = {0};
    bool joins = false;
    bool is_faulty = false;
    FOR_EACH (term, syntax->children) {
        const Syntax *written = child(*term, 0);
        Node *value = is_calendar_period(written) ? NULL : check_expression(checker, written);
        joins |= value && value->type->kind == TYPE_TEXT;
        is_faulty |= value && is_invalid(value);
        APPEND(checker->arena, terms, value);
    }
    if (is_faulty || (joins && refuse_joined_columns(checker, terms, syntax->focus)))
        return invalid_node(checker, syntax->span);

    // Neighbours are computed together as far as they can be. What is left over is joined.
    Nodes pieces = {0};
    ASSUME(terms.count > 1);
    Node *run = terms.items[0];
    for (int i = 1; i < terms.count; i++) {
        const Syntax *term = child(syntax, i);
        Node *next = terms.items[i];
        Node *computed = compute_neighbours(checker, syntax, i, run, next);
        if (computed) {
            run = computed;
            continue;
        }
        bool are_numbers =
            type_has_flag(run->type, KIND_NUMERIC) && type_has_flag(next->type, KIND_NUMERIC);
        if (!joins || are_numbers || term->operation != OPERATOR_ADD)
            return refuse_operands(checker, term->operation, run, next, term->focus);
        APPEND(checker->arena, pieces, run);
        run = next;
    }
    APPEND(checker->arena, pieces, run);
    return joins ? join_texts(checker, pieces, syntax->span) : run;
}
