// Checks an expression by handing each kind to the file that knows it.
#include "frontend/check/expression.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/columns.h"
#include "frontend/check/files.h"
#include "frontend/check/format.h"
#include "frontend/check/function.h"
#include "frontend/check/missing.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"
#include "frontend/check/time.h"
#include "frontend/check/trap.h"

static Node *check_literal(Checker *checker, const Syntax *syntax) {
    Span span = syntax->span;
    Node *node = NULL;
    switch (syntax->kind) {
    case SYNTAX_LOGIC:
        return whole_constant(checker, TYPE_LOGIC, syntax->logic, span);
    case SYNTAX_TEXT:
    case SYNTAX_BYTES:
        checker->has_tilde |= syntax->text.length && syntax->text.bytes[0] == '~';
        node = text_constant(checker, syntax->text, span);
        node->type = type_of_kind(checker, syntax->kind == SYNTAX_TEXT ? TYPE_TEXT : TYPE_BYTES);
        return node;
    case SYNTAX_REAL:
        node = whole_constant(checker, TYPE_REAL, 0, span);
        node->real = syntax->real;
        return node;
    case SYNTAX_IMAGINARY:
        node = whole_constant(checker, TYPE_COMPLEX, 0, span);
        node->complex.im = syntax->real;
        return node;
    case SYNTAX_RATIONAL:
        node = coerce(checker, number_constant(checker, syntax->number, span),
                      type_of_kind(checker, TYPE_RATIONAL));
        if (node)
            node->before_cast = NULL;
        return node ? node : REFUSE(checker, span, "the parts of this Rational do not fit 64 bits");
    default:
        return number_constant(checker, syntax->number, span);
    }
}

static Node *check_apply(Checker *checker, const Syntax *syntax) {
    Nodes parts = check_children(checker, syntax);
    ASSUME(parts.count > 0);
    return apply_function(checker, parts.items[0],
                          (Nodes){.items = parts.items + 1, .count = parts.count - 1},
                          syntax->focus);
}

static const char logic_role[] = "an operand of `and`, `or`, `xor` or `not`";

static Node *check_logic_operand(Checker *checker, const Syntax *syntax) {
    return require_kind(checker, check_expression(checker, syntax), TYPE_LOGIC, logic_role);
}

static Node *check_in_three_values(Checker *checker, const Syntax *syntax) {
    Node *value = check_optional(checker, syntax);
    return require_logic_or_missing(checker, value, logic_role);
}

static Node *check_part_of_filter(Checker *checker, const Syntax *syntax);

static Node *check_logical(Checker *checker, const Syntax *syntax,
                           Node *(*check_side)(Checker *, const Syntax *)) {
    Node *left = check_side(checker, child(syntax, 0));
    int known = mark_facts(checker);
    if (syntax->operation != OPERATOR_XOR)
        learn(checker, left, syntax->operation == OPERATOR_AND);
    // After `optional or "fallback"`, the right side is no second mistake.
    Node *right = is_invalid(left) && child(syntax, 1)->kind == SYNTAX_TEXT
                      ? left
                      : check_side(checker, child(syntax, 1));
    drop_facts(checker, known);
    if (syntax->operation == OPERATOR_XOR)
        return compare(checker, OPERATOR_NOT_EQUAL, left, right, syntax->focus);
    NodeKind kind = syntax->operation == OPERATOR_AND ? NODE_AND : NODE_OR;
    if (left->type->is_cell || right->type->is_cell)
        return join_three_values(checker, kind, left, right, syntax->span);
    return node_with(checker, kind, left->type, syntax->span, NODES(left, right));
}

static bool is_and_or(const Syntax *syntax) {
    return syntax->kind == SYNTAX_LOGICAL && syntax->operation != OPERATOR_XOR;
}

// Below `and` and `or`, a missing value can count as false at once.
static Node *check_part_of_filter(Checker *checker, const Syntax *syntax) {
    return is_and_or(syntax) ? check_logical(checker, syntax, check_part_of_filter)
                             : is_true(checker, check_in_three_values(checker, syntax));
}

Node *check_filter(Checker *checker, const Syntax *syntax) {
    if (is_and_or(syntax))
        return check_part_of_filter(checker, syntax);
    Node *value = check_optional(checker, syntax);
    return is_true(checker, require_logic_or_missing(checker, value, "a condition"));
}

static Node *check_not(Checker *checker, const Syntax *syntax) {
    Node *value = check_logic_operand(checker, child(syntax, 0));
    return node_with(checker, NODE_NOT, value->type, syntax->span, NODES(value));
}

static Node *check_choice(Checker *checker, const Syntax *syntax) {
    Node *condition = check_condition(checker, child(syntax, 0));
    Node *branches[2];
    int known = mark_facts(checker);
    for (int i = 0; i < 2; i++) {
        learn(checker, condition, i == 0);
        branches[i] = check_optional(checker, child(syntax, i + 1));
        drop_facts(checker, known);
    }
    bool is_literal = branches[0]->is_literal && branches[1]->is_literal;
    if (!unify(checker, (Nodes){.items = branches, .count = 2}, syntax->focus))
        return invalid_node(checker, syntax->span);
    Node *choice = node_with(checker, NODE_CHOICE, branches[0]->type, syntax->span,
                             NODES(condition, branches[0], branches[1]));
    choice->is_literal = is_literal && !is_invalid(choice);
    // For adapting only the branches count, as they do for literals.
    choice->is_fixed = branches[0]->is_fixed && branches[1]->is_fixed;
    return choice;
}

static bool names_none(Checker *checker, const Syntax *syntax) {
    return syntax->kind == SYNTAX_NAME && is_none(syntax->name) &&
           !find_variable(checker, syntax->name);
}

static Node *check_binary(Checker *checker, const Syntax *syntax) {
    bool tests_for_none =
        syntax->kind == SYNTAX_COMPARE &&
        (names_none(checker, child(syntax, 0)) || names_none(checker, child(syntax, 1)));
    Node *left = (tests_for_none ? check_optional : check_expression)(checker, child(syntax, 0));
    Node *right = (tests_for_none ? check_optional : check_expression)(checker, child(syntax, 1));
    if (syntax->kind == SYNTAX_COMPARE)
        return compare(checker, syntax->operation, left, right, syntax->focus);
    return apply_operator(checker, syntax->operation, left, right, syntax->focus);
}

static Node *check_kind(Checker *checker, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_LOGIC:
    case SYNTAX_NUMBER:
    case SYNTAX_RATIONAL:
    case SYNTAX_IMAGINARY:
    case SYNTAX_BYTES:
    case SYNTAX_REAL:
    case SYNTAX_TEXT:
        return check_literal(checker, syntax);
    case SYNTAX_TEMPLATE:
        return check_template(checker, syntax);
    case SYNTAX_NAME:
        return check_name(checker, syntax);
    case SYNTAX_CALL:
    case SYNTAX_METHOD:
        return check_call(checker, syntax);
    case SYNTAX_FIELD:
        return check_field(checker, syntax);
    case SYNTAX_INDEX:
        return index_list(checker, check_expression(checker, child(syntax, 0)), syntax);
    case SYNTAX_NEGATE:
        return check_negate(checker, syntax);
    case SYNTAX_NOT:
        return check_not(checker, syntax);
    case SYNTAX_SUM:
        return check_sum(checker, syntax);
    case SYNTAX_PRODUCT:
    case SYNTAX_COMPARE:
        return check_binary(checker, syntax);
    case SYNTAX_LOGICAL:
        return check_logical(checker, syntax,
                             is_and_or(syntax) && current_step(checker) ? check_in_three_values
                                                                        : check_logic_operand);
    case SYNTAX_BETWEEN:
        return check_between(checker, syntax);
    case SYNTAX_IN:
        return check_in(checker, syntax);
    case SYNTAX_LIKE:
        return check_like(checker, syntax);
    case SYNTAX_CHOICE:
        return check_choice(checker, syntax);
    case SYNTAX_COMMA:
    case SYNTAX_AT_CLOCK:
        return check_comma(checker, syntax);
    case SYNTAX_LIST:
    case SYNTAX_EMPTY_LIST:
        return check_list(checker, syntax);
    case SYNTAX_COUNT:
        return count_of(checker, check_expression(checker, child(syntax, 0)), syntax->span);
    case SYNTAX_COUNT_INSIDE:
        return check_count_inside(checker, syntax);
    case SYNTAX_SKIPPING:
        return check_skipping(checker, syntax);
    case SYNTAX_STEP:
        return check_step(checker, syntax);
    case SYNTAX_GIVING:
        return check_giving(checker, syntax);
    case SYNTAX_ROWS_AS:
        return check_rows(checker, child(syntax, 0), child(syntax, 1));
    case SYNTAX_CLOCK:
    case SYNTAX_DATE:
        return check_time_form(checker, syntax);
    case SYNTAX_PERIOD:
        return check_period(checker, syntax);
    case SYNTAX_MOVE:
        return check_move(checker, syntax);
    case SYNTAX_OTHERWISE:
        return check_otherwise(checker, syntax);
    case SYNTAX_IS_TYPE:
        return check_type_test(checker, syntax);
    case SYNTAX_LAMBDA:
        return check_lambda(checker, syntax);
    case SYNTAX_APPLY:
        return check_apply(checker, syntax);
    case SYNTAX_RANGE:
        return check_range(checker, syntax);
    case SYNTAX_MAP:
        return check_map_literal(checker, syntax);
    case SYNTAX_NAMED:
        return REFUSE(checker, syntax->focus, "only the fields of a record can be given by name");
    default:
        return invalid_node(checker, syntax->span);
    }
}

Node *check_any(Checker *checker, const Syntax *syntax) {
    Lift lift = {0}, *outer = checker->lift;
    checker->lift = current_step(checker) && syntax->kind != SYNTAX_LAMBDA ? &lift : NULL;
    Watch watch = watch_columns(checker);
    Node *key = try_key(checker, syntax), *node = key ? key : check_kind(checker, syntax);
    checker->lift = outer;
    blame_columns(checker, watch, syntax);
    doubt_expression(checker, syntax, node);
    node->span = syntax->span;
    return close_lift(checker, &lift, node);
}

Node *check_expression(Checker *checker, const Syntax *syntax) {
    return open_cell(checker, check_optional(checker, syntax));
}

Node *check_optional(Checker *checker, const Syntax *syntax) {
    Node *node = check_any(checker, syntax);
    if (node->type->kind == TYPE_VOID)
        return REFUSE(checker, syntax->span, "this call gives no value");
    if (node->type->depth > TYPE_DEPTH_LIMIT)
        return REFUSE(checker, syntax->span, "this value's type is nested more than %d levels deep",
                      TYPE_DEPTH_LIMIT);
    return node;
}

Node *check_condition(Checker *checker, const Syntax *syntax) {
    return require_kind(checker, check_expression(checker, syntax), TYPE_LOGIC, "a condition");
}

Nodes check_children(Checker *checker, const Syntax *syntax) {
    Nodes nodes = {0};
    FOR_EACH (each, syntax->children)
        if (*each)
            APPEND(checker->arena, nodes, check_expression(checker, *each));
    return nodes;
}
