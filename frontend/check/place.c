// Places: a variable, or an element or field inside one, as something to be changed.
//
// A change that depends on the old value is a NODE_UPDATE, which finds the place once and lends
// its value out as a variable. Where the new value takes that variable over, the text or list keeps
// its one owner and so changes in place.
#include "frontend/check/place.h"

#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

static Node *as_variable_place(Checker *checker, Node *value) {
    Variable *variable = value->variable;
    if (variable->is_constant)
        return REFUSE(checker, value->span, "`%s` is a constant", variable->name->text);
    if (variable->is_read_only)
        return REFUSE(checker, value->span, "`%s` cannot be changed here", variable->name->text);
    variable->last_change = ++checker->clock;
    return value;
}

Node *as_place(Checker *checker, Node *value) {
    if (is_invalid(value))
        return value;
    value->actions |= ACTS_ON_VARIABLES;
    value->is_place = true;
    if (value->kind == NODE_VARIABLE || (value->kind == NODE_CONSTANT && value->variable))
        return as_variable_place(checker, value);
    if (value->kind == NODE_INDEX && operand(value, 0)->kind == NODE_CAST &&
        operand(value, 0)->cast == CAST_TO_LIST) {
        report_error(checker->unit, value->focus,
                     "this is no list, so it has no elements to change");
        report_hint(checker->unit, "make a new text with `substring` or `replace`, or change the "
                                   "list `characters(t)` and `concatenate` it");
        return invalid_node(checker, value->focus);
    }
    bool is_part = value->kind == NODE_INDEX || value->kind == NODE_LOOKUP ||
                   value->kind == NODE_FIELD ||
                   (value->kind == NODE_CAST && value->cast == CAST_NARROW);
    if (!is_part && value->operands.count == 2 && operand(value, 0)->type->kind == TYPE_BYTES &&
        value->type->kind == TYPE_INTEGER)
        return REFUSE(checker, value->span, "a single byte of a Bytes cannot be changed");
    if (!is_part)
        return REFUSE(checker, value->span, "only a variable or a part of one can be changed");
    Node *whole = as_place(checker, operand(value, 0));
    return is_invalid(whole) ? whole : value;
}

Node *check_place(Checker *checker, const Syntax *syntax) {
    if (syntax->kind != SYNTAX_NAME)
        return as_place(checker, check_optional(checker, syntax));
    Variable *variable = find_variable(checker, syntax->name);
    if (!variable)
        return refuse_unknown_name(checker, syntax);
    return as_place(checker, with_facts(checker, read_variable(checker, variable, syntax->span)));
}

Node *keep_in(Checker *checker, Node *block, const char *name, Node *value) {
    Variable *variable = temporary(checker, name, value);
    add_operand(checker, block, declaration(checker, variable, value, value->span));
    return read_variable(checker, variable, value->span);
}

Node *pin_place(Checker *checker, Node *block, Node *place) {
    if (place->kind == NODE_VARIABLE)
        return read_variable(checker, place->variable, place->span);
    Node *whole = pin_place(checker, block, operand(place, 0));
    Node *clone = node_with(checker, place->kind, place->type, place->span, NODES(whole));
    clone->focus = place->focus;
    clone->whole = place->whole; // whichever member of the union it uses
    if (place->operands.count > 1) {
        Node *position = keep_in(checker, block, "position", operand(place, 1));
        place->operands.items[1] = read_variable(checker, position->variable, position->span);
        add_operand(checker, clone, position);
    }
    return clone;
}

Node *after_block(Checker *checker, Node *block, Node *statement) {
    if (!block->operands.count)
        return statement;
    add_operand(checker, block, statement);
    return block;
}

Node *lend(Checker *checker, Node *value, const Type *type) {
    Node *place = as_place(checker, value->type == type ? value : without_facts(value));
    if (is_invalid(place) || type->kind == TYPE_INVALID)
        return invalid_node(checker, value->span);
    if (place->type != type)
        return REFUSE(checker, value->span,
                      "this is changed by the call, so it must be exactly %s, but it is %s",
                      a_type(checker, type), a_type(checker, value->type));
    forget(checker, place, type);
    place->is_lent = true;
    return place;
}

static Node *require_for_place(Checker *checker, Node *value, const Node *place) {
    Node *cast = coerce(checker, value, place->type);
    if (cast)
        return cast;
    const char *role =
        place->kind == NODE_VARIABLE
            ? arena_format(checker->arena, "a value for `%s`", place->variable->name->text)
            : "a value for this place";
    return require(checker, value, place->type, role);
}

Node *assign(Checker *checker, Node *place, Node *value, Span span) {
    if (place->kind == NODE_LOOKUP)
        place->creates = true;
    forget(checker, place, value->type);
    value = require_for_place(checker, value, place);

    return new_statement(checker, NODE_ASSIGN, span, NODES(place, value));
}

Update start_update(Checker *checker, Node *place, Node *argument, Span span) {
    return start_part_update(checker, place, place->type, argument, span);
}

Update start_part_update(Checker *checker, Node *place, const Type *part, Node *argument,
                         Span span) {
    if (!argument)
        argument = whole_constant(checker, TYPE_LOGIC, false, span);
    // Once it is held in a variable, a literal can no longer adapt.
    if (argument->is_literal && type_has_flag(part, KIND_NUMERIC) &&
        adaptation_cost(checker, argument, part) != NO_CAST)
        argument = adapt(checker, argument, part);
    else if (adapts_as_real(argument, part))
        argument = adapt_as_real(checker, argument);
    Node *node = new_statement(checker, NODE_UPDATE, span, NODES(place, argument));
    node->variable = temporary(checker, "old", place);
    node->second = temporary(checker, "argument", argument);
    // A constant stands as itself, so that it can still adapt.
    bool is_constant = argument->kind == NODE_CONSTANT;
    return (Update){node,
                    is_constant ? argument : read_variable(checker, node->second, argument->span)};
}

Node *old_value(Checker *checker, Update update) {
    return take_variable(checker, update.node->variable, operand(update.node, 0)->span);
}

Node *finish_update(Checker *checker, Update update, Node *value) {
    add_operand(checker, update.node, require_for_place(checker, value, operand(update.node, 0)));
    return update.node;
}
