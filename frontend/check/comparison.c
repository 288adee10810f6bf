// Comparisons, `between`, `in` and `like`. Both sides are cast to the first type that they share.
#include "frontend/check/expression.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/columns.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"
#include "frontend/check/time.h"
#include "frontend/check/trap.h"
#include "frontend/pattern.h"

static bool is_ordering(Operator operation) {
    return operation != OPERATOR_EQUAL && operation != OPERATOR_NOT_EQUAL;
}

static bool are(const Node *left, const Node *right, TypeKind one, TypeKind other) {
    return (left->type->kind == one && right->type->kind == other) ||
           (left->type->kind == other && right->type->kind == one);
}

static void warn_if_seldom_meant(Checker *checker, const Node *left, const Node *right,
                                 Span focus) {
    if (are(left, right, TYPE_NUMBER, TYPE_TIME)) {
        report_warning(checker->unit, focus, "a Number and a Time are compared as texts");
        report_hint(checker->unit, "a date needs quotes, as in `t < \"2025-06-01\"`; or compare a "
                                   "field, such as `t.year`");
    }
}

// Only the five types of the pyramid may become texts in order to be compared.
static bool keeps_meaning(const Type *from, const Type *to) {
    if (from == to || from->kind == TYPE_NONE)
        return true;
    if (from->kind == TYPE_VARIANT)
        return keeps_meaning(part_type(from, 0), to);
    if (to->kind == TYPE_VARIANT)
        return member_of(to, from) >= 0 || keeps_meaning(from, part_type(to, 0));
    if (from->kind == TYPE_LIST && to->kind == TYPE_LIST)
        return keeps_meaning(element_type(from), element_type(to));
    if (to->kind != TYPE_TEXT && to->kind != TYPE_LIST)
        return true;
    return type_has_flag(from, KIND_PYRAMID) &&
           (from->kind != TYPE_LIST || keeps_meaning(element_type(from), to));
}

static bool unify_to_compare(Checker *checker, Nodes values, Span focus) {
    if (refuse_column_comparison(checker, values, focus))
        return false;
    const Type *common = any_invalid(values) ? NULL : common_type(checker, values);
    for (int i = 0; common && i < values.count; i++) {
        const Type *type = values.items[i]->type;
        if (keeps_meaning(type, common))
            continue;
        const Type *other = values.items[i == 0]->type;
        report_error(checker->unit, focus, "%s cannot be compared with %s", a_type(checker, type),
                     a_type(checker, other));
        hint_conversion(checker, other, type);
        return false;
    }
    return unify(checker, values, focus) &&
           require_equality(checker, values.items[0]->type, focus)->kind != TYPE_INVALID;
}

// A Number equals a text if its own text does, and that of a cell is as it was read: 1.10 is
// "1.10".
static Node *as_read_beside(Checker *checker, Node *value, const Node *other) {
    bool is_cell_and_text = column_of(value) && value->type->kind == TYPE_NUMBER &&
                            other->type->kind == TYPE_TEXT && !column_of(other);
    return is_cell_and_text ? text_of_cell(checker, value) : value;
}

Node *compare(Checker *checker, Operator operation, Node *left, Node *right, Span focus) {
    if (is_ordering(operation) || is_in_query(checker) || column_of(left) || column_of(right)) {
        Nodes written = NODES(left, right);
        read_iso_literals(checker, written);
        left = written.items[0];
        right = written.items[1];
    }
    if (operation == OPERATOR_BEFORE || operation == OPERATOR_AFTER) {
        const char *role = "each side of `is before` and `is after`";
        TypeKind kind = left->type->kind == TYPE_INSTANT ? TYPE_INSTANT : TYPE_TIME;
        left = require_kind(checker, left, kind, role);
        right = require_kind(checker, right, kind, role);
        operation = operation == OPERATOR_BEFORE ? OPERATOR_LESS : OPERATOR_GREATER;
    }
    Node *test =
        is_ordering(operation) ? NULL : try_test_for_none(checker, operation, left, right, focus);
    if (test)
        return test;
    warn_if_seldom_meant(checker, left, right, focus);
    warn_of_quoted_column(checker, left, right);
    doubt_sides(checker, operation, left, right, focus);
    if (is_ordering(operation) &&
        (left->type->kind == TYPE_LIST || right->type->kind == TYPE_LIST) &&
        type_has_flag(left->type, KIND_PYRAMID) && type_has_flag(right->type, KIND_PYRAMID)) {
        left = count_of(checker, as_list(checker, left), left->span);
        right = count_of(checker, as_list(checker, right), right->span);
    }
    if (!is_ordering(operation)) {
        left = as_read_beside(checker, left, right);
        right = as_read_beside(checker, right, left);
    }
    Nodes sides = NODES(left, right);
    if (!unify_to_compare(checker, sides, focus))
        return invalid_node(checker, focus);
    const Type *type = sides.items[0]->type;
    if (is_ordering(operation) && !type_has_flag(type, KIND_ORDERED)) {
        report_error(checker->unit, focus, "%s and %s have no order", a_type(checker, left->type),
                     a_type(checker, right->type));
        if (type->kind == TYPE_VARIANT)
            hint_conversion(checker, type, part_type(type, 0));
        return invalid_node(checker, focus);
    }
    Node *node = node_with(checker, NODE_COMPARE, type_of_kind(checker, TYPE_LOGIC), focus, sides);
    node->operation = operation;
    for (int i = 0; is_ordering(operation) && i < 2; i++)
        warn_of_text_order(checker, i ? right : left);
    if (is_ordering(operation))
        doubt_order(checker, node, left, right, focus);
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
    ASSUME(values.count == 3);
    read_iso_literals(checker, values);
    const Node *written[] = {values.items[0], values.items[1], values.items[2]};
    for (int i = 1; i < values.count; i++)
        warn_if_seldom_meant(checker, written[0], written[i], syntax->focus);
    if (!unify_to_compare(checker, values, syntax->focus))
        return invalid_node(checker, syntax->span);
    Variable *value = temporary(checker, "value", values.items[0]);
    Variable *one = temporary(checker, "one end", values.items[1]);
    Variable *other = temporary(checker, "other end", values.items[2]);
    Node *upward = is_ascending(checker, one, value, other, syntax->focus);
    Node *downward = is_ascending(checker, other, value, one, syntax->focus);
    Node *test = node_with(checker, NODE_OR, upward->type, syntax->span, NODES(upward, downward));
    for (int i = 1; i < values.count; i++)
        doubt_order(checker, test, written[0], written[i], syntax->focus);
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

// `compared` is the value and then a sample of `list`. The message names the list, as it was
// written.
static bool refuse_collection_as_element(Checker *checker, Nodes compared, const Node *list,
                                         Span span) {
    const Type *type = compared.items[0]->type;
    if (!is_collection(type) || compared.count != 2)
        return false;
    const Type *common = common_type(checker, compared);
    if (common && keeps_meaning(type, common) && keeps_meaning(compared.items[1]->type, common))
        return false;
    report_error(checker->unit, span, "%s cannot be an element of %s", a_type(checker, type),
                 a_type(checker, list->type));
    report_hint(checker->unit, "%s",
                is_collection(list->type) ? "to test each element, write `all(l -> this in other)`"
                                          : "the element comes first: `x in list`");
    return true;
}

static Node *is_among(Checker *checker, Node *value, Nodes items, Span span) {
    if (is_invalid(value) || any_invalid(items))
        return invalid_node(checker, span);
    if (items.count == 1 && is_collection(items.items[0]->type) &&
        items.items[0]->type->kind != TYPE_LIST)
        return map_has(checker, items.items[0], value, span);
    Node *in_range = items.count == 1 ? range_contains(checker, items.items[0], value, span) : NULL;
    if (in_range)
        return in_range;
    if (is_in_query(checker) || column_of(value))
        read_iso_items(checker, value, items);
    // A written list adapts to the value.
    const Type *own_list = list_type(checker->types, value->type);
    FOR_EACH (item, items)
        if ((*item)->is_literal && !type_has_flag(value->type, KIND_PYRAMID) &&
            adaptation_cost(checker, *item, own_list) != NO_CAST)
            *item = adapt(checker, *item, own_list);
    Nodes compared = {0};
    APPEND(checker->arena, compared, value);
    FOR_EACH (item, items) {
        Node *sample = sample_of(checker, *item);
        if (sample->type->kind != TYPE_NOTHING)
            APPEND(checker->arena, compared, sample);
        warn_if_seldom_meant(checker, value, sample, span);
    }
    if ((items.count == 1 &&
         refuse_collection_as_element(checker, compared, items.items[0], span)) ||
        !unify_to_compare(checker, compared, span))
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
    if (!list->actions && !value->actions && (is_stream(list) || !order_matters(list, value)))
        return is_among(checker, value, NODES(list), span);
    // The list was written first.
    Variable *held = temporary(checker, "list", list);
    Node *read = read_variable(checker, held, list->span);
    return let(checker, held, list, is_among(checker, value, NODES(read), span));
}

Node *check_like(Checker *checker, const Syntax *syntax) {
    Nodes parts = check_children(checker, syntax);
    FOR_EACH (part, parts)
        *part = require_kind(checker, *part, TYPE_TEXT, "each side of `like`");
    ASSUME(parts.count > 1);
    Node *pattern = parts.items[1];
    Node *escape = parts.count > 2 && parts.items[2]->kind == NODE_CONSTANT ? parts.items[2] : NULL;
    if (escape && !is_valid_escape(escape->text))
        return REFUSE(checker, escape->span, "an escape must be one character");
    if (escape && pattern->kind == NODE_CONSTANT &&
        !read_pattern(checker->arena, pattern->text, escape->text))
        return REFUSE(checker, pattern->span, "the pattern ends in its escape character");
    return call_builtin(checker, "<like>", parts, syntax->focus);
}
