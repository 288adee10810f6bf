// With cells `a` and `b`, `a * b` becomes
//
//     let x = a in x is none ? missing(x) : let y = b in y is none ? missing(y) : wrap(x * y)
//
// `missing` keeps the word that says where the value was missing.
#include "frontend/check/missing.h"

#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "runtime/collections/optional.h"

static Node *is_missing(Checker *checker, Variable *cell, Span span) {
    return holds_member(checker, read_variable(checker, cell, span), OPTIONAL_MISSING, span);
}

static Node *value_in(Checker *checker, Variable *cell, Span span) {
    return new_cast(checker, CAST_NARROW, read_variable(checker, cell, span),
                    cell_member(cell->type));
}

Node *needed(Checker *checker, Node *cell) {
    return cell->type->is_cell ? new_cast(checker, CAST_NEEDED, cell, cell_member(cell->type))
                               : cell;
}

Node *hoist(Checker *checker, Lift *lift, Node *cell) {
    if (!cell->type->is_cell)
        return cell;
    Node *binding = new_node(checker, NODE_LET, cell->type, cell->span);
    binding->variable = temporary(checker, "cell", cell);
    binding->variable->hoisted = cell;
    add_operand(checker, binding, cell);
    APPEND(checker->arena, lift->cells, binding);
    return value_in(checker, binding->variable, cell->span);
}

Node *open_cell(Checker *checker, Node *cell) {
    return checker->lift ? hoist(checker, checker->lift, cell) : needed(checker, cell);
}

Node *unopened(Node *value) {
    if (is_cast(value, CAST_NEEDED))
        return operand(value, 0);
    Node *read = is_cast(value, CAST_NARROW) ? operand(value, 0) : NULL;
    if (!read || read->kind != NODE_VARIABLE || !read->variable->hoisted)
        return value;
    read->variable->is_passed_on = true;
    return read;
}

Node *as_cell(Checker *checker, Node *optional) {
    if (optional->type->is_cell || !is_plain_optional(optional->type))
        return optional;
    return new_cast(checker, CAST_TO_CELL, optional,
                    cell_type(checker->types, part_type(optional->type, 0)));
}

// A variant of several members has no cell, so its missing value is a plain `none`.
static Node *as_missable(Checker *checker, Node *value) {
    const Type *type = value->type;
    if (is_plain_optional(type))
        return as_cell(checker, value);
    bool is_variant = type->kind == TYPE_VARIANT || type->kind == TYPE_NONE;
    if (is_variant)
        return coerce(checker, value, optional_type(checker->types, type));
    return new_cast(checker, CAST_WRAP, value, cell_type(checker->types, type));
}

static Node *missing_like(Checker *checker, Variable *cell, const Type *type, Span span) {
    if (!type->is_cell)
        return coerce(checker, none_constant(checker, span), type);
    return new_cast(checker, CAST_MISSING, read_variable(checker, cell, span), type);
}

// The choice that a lift makes, whose first arm passes a missing value on.
static bool is_lifted(const Node *node) {
    return node->kind == NODE_CHOICE && is_cast(operand(node, 1), CAST_MISSING);
}

// `value` if `source`, which `cell` then holds, is present. Where a lift has made `source`, its
// tests guard `value` too, so `a * (b + c)` tests each column once and builds no cell in between.
static Node *if_present(Checker *checker, Variable *cell, Node *source, Node *value) {
    Span span = value->span;
    if (is_cast(source, CAST_WRAP))
        return let(checker, cell, source, value);
    if (source->kind == NODE_LET)
        return let(checker, source->variable, operand(source, 0),
                   if_present(checker, cell, operand(source, 1), value));
    if (is_lifted(source)) {
        Variable *inner = operand(operand(source, 1), 0)->variable;
        return node_with(checker, NODE_CHOICE, value->type, span,
                         NODES(operand(source, 0), missing_like(checker, inner, value->type, span),
                               if_present(checker, cell, operand(source, 2), value)));
    }
    return let(checker, cell, source,
               node_with(checker, NODE_CHOICE, value->type, span,
                         NODES(is_missing(checker, cell, span),
                               missing_like(checker, cell, value->type, span), value)));
}

Node *close_lift(Checker *checker, const Lift *lift, Node *value) {
    if (lift->cells.count && value->type->kind == TYPE_VOID)
        return REFUSE(checker, value->span, "this call gives no value");
    for (int i = lift->cells.count - 1; i >= 0 && !is_invalid(value); i--) {
        Variable *cell = lift->cells.items[i]->variable;
        Node *source = operand(lift->cells.items[i], 0);
        value = cell->is_passed_on ? let(checker, cell, source, value)
                                   : if_present(checker, cell, source, as_missable(checker, value));
    }
    return value;
}

Node *recast_cell(Checker *checker, Node *cell, const Type *target) {
    Lift lift = {0};
    return close_lift(checker, &lift,
                      coerce(checker, hoist(checker, &lift, cell), cell_member(target)));
}

Node *require_logic_or_missing(Checker *checker, Node *value, const char *role) {
    if (cell_member(value->type)->kind == TYPE_LOGIC)
        return value;
    return require_kind(checker, needed(checker, value), TYPE_LOGIC, role);
}

static Node *negation(Checker *checker, Node *logic) {
    return node_with(checker, NODE_NOT, logic->type, logic->span, NODES(logic));
}

static Node *both(Checker *checker, Node *left, Node *right, Span span) {
    return node_with(checker, NODE_AND, left->type, span, NODES(left, right));
}

static Node *has_value(Checker *checker, Variable *cell, bool value, Span span) {
    Node *inside = value_in(checker, cell, span);
    return both(checker, negation(checker, is_missing(checker, cell, span)),
                value ? inside : negation(checker, inside), span);
}

// What `close_lift` has made is taken apart again, so a filter builds no cell.
Node *is_true(Checker *checker, Node *logic) {
    if (!logic->type->is_cell)
        return logic;
    if (is_cast(logic, CAST_WRAP))
        return operand(logic, 0);
    if (logic->kind == NODE_LET)
        return let(checker, logic->variable, operand(logic, 0),
                   is_true(checker, operand(logic, 1)));
    if (is_lifted(logic))
        return both(checker, negation(checker, operand(logic, 0)),
                    is_true(checker, operand(logic, 2)), logic->span);
    Variable *cell = temporary(checker, "cell", logic);
    return let(checker, cell, logic, has_value(checker, cell, true, logic->span));
}

// A side that has the deciding value is the result. If neither has, a missing one is.
Node *join_three_values(Checker *checker, NodeKind kind, Node *left, Node *right, Span span) {
    if (any_invalid(NODES(left, right)))
        return invalid_node(checker, span);
    left = as_missable(checker, left);
    right = as_missable(checker, right);
    Variable *one = temporary(checker, "left", left), *other = temporary(checker, "right", right);
    bool deciding = kind == NODE_OR;
    Node *stays_open = both(checker, is_missing(checker, one, span),
                            negation(checker, has_value(checker, other, deciding, span)), span);
    Node *by_right = node_with(
        checker, NODE_CHOICE, left->type, span,
        NODES(stays_open, read_variable(checker, one, span), read_variable(checker, other, span)));
    return let(
        checker, one, left,
        node_with(checker, NODE_CHOICE, left->type, span,
                  NODES(has_value(checker, one, deciding, span), read_variable(checker, one, span),
                        let(checker, other, right, by_right))));
}
