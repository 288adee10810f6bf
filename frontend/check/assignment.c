// Statements that change a place: a variable, or an element or field inside one.
//
// A change that depends on the old value is a NODE_UPDATE, which finds the place once and lends
// its value out as a variable. Where the new value takes that variable over, the text or list keeps
// its one owner and so changes in place.
#include "frontend/check/checker.h"

static void note_change(Checker *checker, Variable *variable) {
    variable->last_change = ++checker->clock;
}

static Node *check_variable_place(Checker *checker, const Syntax *syntax) {
    Variable *variable = find_variable(checker, syntax->name);
    if (!variable)
        return refuse_unknown_name(checker, syntax);
    if (variable->is_read_only)
        return REFUSE(checker, syntax->span, "`%s` cannot be changed here", syntax->name->text);
    note_change(checker, variable);
    Node *place = read_variable(checker, variable, syntax->span);
    place->effects |= EFFECT_VARIABLES;
    return place;
}

static Node *check_place(Checker *checker, const Syntax *syntax) {
    if (syntax->kind == SYNTAX_NAME)
        return check_variable_place(checker, syntax);
    if (syntax->kind == SYNTAX_INVALID)
        return invalid_node(checker, syntax->span);
    if (syntax->kind != SYNTAX_INDEX)
        return REFUSE(checker, syntax->span, "only a variable or a part of one can be changed");
    Node *list = check_place(checker, child(syntax, 0));
    if (!is_invalid(list) && list->type->kind != TYPE_LIST)
        return REFUSE(checker, syntax->focus, "%s has no elements to change",
                      a_type(checker, list->type));
    return index_list(checker, list, syntax);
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

Node *declaration(Checker *checker, Variable *variable, Node *value, Span span) {
    Node *node = new_statement(checker, NODE_DECLARE, span, NODES(value));
    node->variable = variable;
    variable->first_value = value;
    return node;
}

static Node *declare_from(Checker *checker, const Syntax *target, Node *value, Span span) {
    if (type_mentions(value->type, TYPE_NOTHING)) {
        value = REFUSE(checker, value->span, "the type of these elements is not known");
        report_hint(checker->unit, "`empty list` is a list of texts");
    }
    return declaration(checker, declare(checker, target->name, value->type, target->span), value,
                       span);
}

// Makes `s = s + x` append to `s`, where nothing else in it could see the difference.
static void append_in_place(Checker *checker, const Node *place, Node *value) {
    if (place->kind != NODE_VARIABLE || value->kind != NODE_JOIN)
        return;
    Node *first = operand(value, 0);
    if (first->kind != NODE_VARIABLE || first->variable != place->variable)
        return;
    for (int i = 1; i < value->operands.count; i++)
        if (mentions_variable(operand(value, i), place->variable))
            return;
    value->operands.items[0] = take_variable(checker, place->variable, first->span);
}

static Node *assign(Checker *checker, Node *place, Node *value, Span span) {
    value = require_for_place(checker, value, place);
    append_in_place(checker, place, value);
    return new_statement(checker, NODE_ASSIGN, span, NODES(place, value));
}

typedef struct {
    Node *node;
    Node *argument; // what the new value reads it as
} Update;

static Update start_update(Checker *checker, Node *place, Node *argument, Span span) {
    if (!argument)
        argument = whole_constant(checker, TYPE_LOGIC, false, span);
    Node *node = new_statement(checker, NODE_UPDATE, span, NODES(place, argument));
    node->variable = temporary(checker, "old", place);
    node->second = temporary(checker, "argument", argument);
    // A constant stands as itself, so that it can still adapt.
    bool is_constant = argument->kind == NODE_CONSTANT;
    return (Update){node,
                    is_constant ? argument : read_variable(checker, node->second, argument->span)};
}

static Node *old_value(Checker *checker, Update update) {
    return take_variable(checker, update.node->variable, operand(update.node, 0)->span);
}

static Node *finish_update(Checker *checker, Update update, Node *value) {
    add_operand(checker, update.node, require_for_place(checker, value, operand(update.node, 0)));
    return update.node;
}

static Node *combine(Checker *checker, const Syntax *syntax, Node *old, Node *argument) {
    if (syntax->operation == OPERATOR_ADD && old->type->kind == TYPE_TEXT && !syntax->counts)
        return join_texts(checker, NODES(old, argument), syntax->span);
    if (old->type->kind == TYPE_LIST) {
        report_error(checker->unit, syntax->focus, "arithmetic does not apply to a list");
        report_hint(checker->unit, "`add x to list` and `remove x from list` change one");
        return invalid_node(checker, syntax->span);
    }
    return apply_operator(checker, syntax->operation, old, argument, syntax->focus);
}

// `t.day = 5` is `t = (t with its day 5)`.
static Node *change_field(Checker *checker, const Syntax *syntax, const Syntax *field, Node *place,
                          Node *argument) {
    Update update = start_update(checker, place, argument, syntax->span);
    Node *old = read_variable(checker, update.node->variable, place->span);
    Node *current = try_field(checker, old, field);
    if (!current)
        return refuse_unknown_field(checker, field, place->type);
    const char *setter = arena_format(checker->arena, ".%s=", field->name->folded->text);
    if (!is_invalid(current) && !overloads_of(checker, name_of(checker, setter)).count)
        return REFUSE(checker, field->focus, "`%s` cannot be changed", field->name->text);
    Node *value =
        syntax->operation ? combine(checker, syntax, current, update.argument) : update.argument;
    value = require(checker, value, current->type, "a value for this field");
    old = old_value(checker, update);
    return finish_update(checker, update,
                         call_builtin(checker, setter, NODES(old, value), field->focus));
}

Node *check_assignment(Checker *checker, const Syntax *syntax) {
    const Syntax *target = child(syntax, 0);
    if (target->kind == SYNTAX_FIELD) {
        Node *whole = check_place(checker, child(target, 0));
        return change_field(checker, syntax, target, whole,
                            check_expression(checker, child(syntax, 1)));
    }
    if (target->kind == SYNTAX_NAME && !syntax->operation && !find_variable(checker, target->name))
        return declare_from(checker, target, check_expression(checker, child(syntax, 1)),
                            syntax->span);
    Node *place = check_place(checker, target);
    Node *value = check_expression(checker, child(syntax, 1));
    if (!syntax->operation)
        return assign(checker, place, value, syntax->span);
    bool reads_itself = place->kind == NODE_VARIABLE && place->type->kind == TYPE_TEXT &&
                        !value->effects && mentions_variable(value, place->variable);
    if (place->kind == NODE_VARIABLE && !reads_itself) {
        Node *old = read_variable(checker, place->variable, place->span);
        return assign(checker, place, combine(checker, syntax, old, value), syntax->span);
    }
    Update update = start_update(checker, place, value, syntax->span);
    return finish_update(checker, update,
                         combine(checker, syntax, old_value(checker, update), update.argument));
}

static Node *refuse_swap(Checker *checker, const Type *one, const Type *other, Span span) {
    return REFUSE(checker, span, "%s cannot be swapped with %s", a_type(checker, one),
                  a_type(checker, other));
}

// Computes `value` once, as a statement of `block`, and gives a node that reads it.
static Node *keep_in(Checker *checker, Node *block, const char *name, Node *value) {
    Variable *variable = temporary(checker, name, value);
    add_operand(checker, block, declaration(checker, variable, value, value->span));
    return read_variable(checker, variable, value->span);
}

// Moves the positions in `place` out into `block`, and gives a second node for the same place.
static Node *pin_place(Checker *checker, Node *block, Node *place) {
    if (place->kind == NODE_VARIABLE)
        return read_variable(checker, place->variable, place->span);
    Node *list = pin_place(checker, block, operand(place, 0));
    Node *position = keep_in(checker, block, "position", operand(place, 1));
    place->operands.items[1] = read_variable(checker, position->variable, position->span);
    Node *twin = node_with(checker, NODE_INDEX, place->type, place->span, NODES(list, position));
    twin->focus = place->focus;
    return twin;
}

// A field of a Time has no address, so both sides are read and then each is assigned.
static Node *swap_fields(Checker *checker, const Syntax *syntax) {
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Node *places[2];
    Node *values[2];
    for (int i = 0; i < COUNT_OF(places); i++) {
        const Syntax *side = child(syntax, i);
        bool is_field = side->kind == SYNTAX_FIELD;
        places[i] = check_place(checker, is_field ? child(side, 0) : side);
        if (is_invalid(places[i]))
            return places[i];
        Node *whole = pin_place(checker, block, places[i]);
        Node *value = is_field ? try_field(checker, whole, side) : whole;
        if (!value)
            return refuse_unknown_field(checker, side, places[i]->type);
        values[i] = keep_in(checker, block, "swapped", value);
    }
    if (values[0]->type != values[1]->type)
        return refuse_swap(checker, values[0]->type, values[1]->type, syntax->span);
    for (int i = 0; i < COUNT_OF(places); i++) {
        const Syntax *side = child(syntax, i);
        add_operand(checker, block,
                    side->kind == SYNTAX_FIELD
                        ? change_field(checker, syntax, side, places[i], values[1 - i])
                        : assign(checker, places[i], values[1 - i], syntax->span));
    }
    return block;
}

Node *check_swap(Checker *checker, const Syntax *syntax) {
    if (child(syntax, 0)->kind == SYNTAX_FIELD || child(syntax, 1)->kind == SYNTAX_FIELD)
        return swap_fields(checker, syntax);
    Node *one = check_place(checker, child(syntax, 0));
    Node *other = check_place(checker, child(syntax, 1));
    if (one->type != other->type && !is_invalid(one) && !is_invalid(other))
        return refuse_swap(checker, one->type, other->type, syntax->span);
    return new_statement(checker, NODE_SWAP, syntax->span, NODES(one, other));
}

static Node *change_with(Checker *checker, const char *builtin, Node *place, Node *argument,
                         Span span) {
    Update update = start_update(checker, place, argument, span);
    Node *old = old_value(checker, update);
    Nodes arguments = NODES(old, update.argument);
    arguments.count = argument ? 2 : 1;
    return finish_update(checker, update, call_builtin(checker, builtin, arguments, span));
}

static Node *add_or_remove(Checker *checker, const Syntax *syntax, Node *place, Nodes items) {
    const Type *element = element_type(place->type);
    Span span = child(syntax, 0) ? child(syntax, 0)->span : syntax->span;
    Node *list = element->kind == TYPE_TEXT ? gather_texts(checker, items, span)
                                            : gather(checker, items, element, span);
    for (int i = 0; !list; i++) {
        Node *item = items.items[i];
        if (!gather(checker, NODES(item), element, span))
            list = require(checker, item, element, "an element of this list");
    }
    if (syntax->kind == SYNTAX_REMOVE)
        return change_with(checker, "<remove all>", place, list, syntax->span);
    if (list->kind == NODE_LIST && list->operands.count == 1)
        return change_with(checker, "<push>", place, operand(list, 0), syntax->span);
    return change_with(checker, "<add all>", place, list, syntax->span);
}

// `add` to a Text variable declares a List of the same name, which hides it from there on.
static Node *add_to_text(Checker *checker, const Syntax *syntax, Node *text, Nodes items) {
    const Name *name = text->variable->name;
    if (name == checker->this_name) {
        report_error(checker->unit, text->span, "`add` cannot make the Text `this` a List");
        report_hint(checker->unit, "append to a text with `+=`, or add to a list of your own");
        return invalid_node(checker, syntax->span);
    }
    if (!is_in_this_scope(checker, text->variable)) {
        report_error(checker->unit, text->span,
                     "`add` can make the Text `%s` a List only in the block that declared it",
                     name->text);
        report_hint(checker->unit, "declare it as a list: `%s = empty list` or `%s = [\"a\"]`",
                    name->text, name->text);
        return invalid_node(checker, syntax->span);
    }
    Nodes all = {0};
    APPEND(checker->arena, all, text);
    FOR_EACH (item, items)
        APPEND(checker->arena, all, *item);
    Node *list = gather_texts(checker, all, syntax->span);
    return declaration(checker, declare(checker, name, list->type, text->span), list, syntax->span);
}

Node *check_list_change(Checker *checker, const Syntax *syntax) {
    bool has_items = syntax->kind == SYNTAX_ADD || syntax->kind == SYNTAX_REMOVE;
    Nodes items = {0};
    if (has_items && child(syntax, 0))
        items = check_items(checker, child(syntax, 0));
    else if (has_items)
        APPEND(checker->arena, items, read_this(checker, syntax->span));

    Node *place = check_place(checker, child(syntax, has_items));
    if (is_invalid(place))
        return place;
    if (syntax->kind == SYNTAX_ADD && place->kind == NODE_VARIABLE &&
        place->type->kind == TYPE_TEXT)
        return add_to_text(checker, syntax, place, items);
    if (place->type->kind != TYPE_LIST)
        return REFUSE(checker, place->span, "this must be a list, but it is %s",
                      a_type(checker, place->type));
    if (has_items)
        return add_or_remove(checker, syntax, place, items);
    if (syntax->kind == SYNTAX_REVERSE)
        return change_with(checker, "<reverse>", place, NULL, syntax->span);
    // The keys may read the list, so it stays where it is until the sorted one replaces it.
    Node *list = check_expression(checker, child(syntax, 0));
    if (list->effects & EFFECT_VARIABLES)
        return REFUSE(checker, list->span, "the list to order must not change a variable");
    return assign(checker, place, check_order(checker, list, syntax), syntax->span);
}
