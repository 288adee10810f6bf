// Comparisons, `between` and `in`. Both sides are cast to the first type that they share.
#include "frontend/check/checker.h"

static bool is_ordering(Operator operation) {
    return operation != OPERATOR_EQUAL && operation != OPERATOR_NOT_EQUAL;
}

static bool are(const Node *left, const Node *right, TypeKind one, TypeKind other) {
    return (left->type->kind == one && right->type->kind == other) ||
           (left->type->kind == other && right->type->kind == one);
}

static void warn_if_seldom_meant(Checker *checker, Operator operation, const Node *left,
                                 const Node *right, Span focus) {
    if (are(left, right, TYPE_NUMBER, TYPE_TIME)) {
        report_warning(checker->unit, focus, "a Number and a Time are compared as texts");
        report_hint(checker->unit, "compare a field, such as `t.year`, or compare two Times");
    } else if (is_ordering(operation) && are(left, right, TYPE_NUMBER, TYPE_TEXT)) {
        report_warning(checker->unit, focus,
                       "a Number and a Text are ordered as texts, so 10 comes before 9");
        report_hint(checker->unit, "`number(x)` reads a number from a text");
    }
}

Node *compare(Checker *checker, Operator operation, Node *left, Node *right, Span focus) {
    if (operation == OPERATOR_BEFORE || operation == OPERATOR_AFTER) {
        const char *role = "each side of `is before` and `is after`";
        left = require_kind(checker, left, TYPE_TIME, role);
        right = require_kind(checker, right, TYPE_TIME, role);
        operation = operation == OPERATOR_BEFORE ? OPERATOR_LESS : OPERATOR_GREATER;
    }
    warn_if_seldom_meant(checker, operation, left, right, focus);
    if (is_ordering(operation) &&
        (left->type->kind == TYPE_LIST || right->type->kind == TYPE_LIST)) {
        left = count_of(checker, left, left->span);
        right = count_of(checker, right, right->span);
    }
    Nodes sides = NODES(left, right);
    if (!unify(checker, sides, focus))
        return invalid_node(checker, focus);
    Node *node = node_with(checker, NODE_COMPARE, type_of_kind(checker, TYPE_LOGIC), focus, sides);
    node->operation = operation;
    return node;
}

static Node *is_ascending(Checker *checker, Variable *low, Variable *middle, Variable *high,
                          Span span) {
    Node *above = compare(checker, OPERATOR_LESS_EQUAL, read_variable(checker, low, span),
                          read_variable(checker, middle, span), span);
    Node *below = compare(checker, OPERATOR_LESS_EQUAL, read_variable(checker, middle, span),
                          read_variable(checker, high, span), span);
    return node_with(checker, NODE_AND, above->type, span, NODES(above, below));
}

Node *check_between(Checker *checker, const Syntax *syntax) {
    Nodes values = check_children(checker, syntax);
    for (int i = 1; i < values.count; i++)
        warn_if_seldom_meant(checker, OPERATOR_LESS, values.items[0], values.items[i],
                             syntax->focus);
    if (!unify(checker, values, syntax->focus))
        return invalid_node(checker, syntax->span);
    Variable *value = temporary(checker, "value", values.items[0]);
    Variable *one = temporary(checker, "one end", values.items[1]);
    Variable *other = temporary(checker, "other end", values.items[2]);
    Node *upward = is_ascending(checker, one, value, other, syntax->focus);
    Node *downward = is_ascending(checker, other, value, one, syntax->focus);
    Node *test = node_with(checker, NODE_OR, upward->type, syntax->span, NODES(upward, downward));
    test = let(checker, other, values.items[2], test);
    test = let(checker, one, values.items[1], test);
    return let(checker, value, values.items[0], test);
}

// What an item of a list is compared as: a list stands for its elements.
static Node *sample_of(Checker *checker, Node *item) {
    if (item->type->kind != TYPE_LIST)
        return item;
    return new_node(checker, NODE_INVALID, element_type(item->type), item->span);
}

static Node *is_among(Checker *checker, Node *value, Nodes items, Span span) {
    if (is_invalid(value) || any_invalid(items))
        return invalid_node(checker, span);
    Nodes compared = {0};
    APPEND(checker->arena, compared, value);
    FOR_EACH (item, items) {
        Node *sample = sample_of(checker, *item);
        if (sample->type->kind != TYPE_NOTHING)
            APPEND(checker->arena, compared, sample);
        warn_if_seldom_meant(checker, OPERATOR_EQUAL, value, sample, span);
    }
    if (!unify(checker, compared, span))
        return invalid_node(checker, span);
    Node *list = gather(checker, items, compared.items[0]->type, span);
    if (!list) {
        report_error(checker->unit, span, "%s cannot be an element of this list",
                     a_type(checker, value->type));
        return invalid_node(checker, span);
    }
    return node_with(checker, NODE_CONTAINS, type_of_kind(checker, TYPE_LOGIC), span,
                     NODES(compared.items[0], list));
}

Node *check_in(Checker *checker, const Syntax *syntax) {
    Node *value = check_expression(checker, child(syntax, 0));
    return is_among(checker, value, check_items(checker, child(syntax, 1)), syntax->focus);
}

Node *contains(Checker *checker, Node *list, Node *value, Span span) {
    if (!list->effects && !value->effects)
        return is_among(checker, value, NODES(list), span);
    // The list was written first, so its effects come first.
    Variable *held = temporary(checker, "list", list);
    Node *read = read_variable(checker, held, list->span);
    return let(checker, held, list, is_among(checker, value, NODES(read), span));
}
