// Statements that change a list or a map: `add`, `remove`, `reverse` and `order`.
#include "frontend/check/place.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

static Node *change_with(Checker *checker, const char *builtin, Node *place, Node *argument,
                         Span span) {
    Update update = start_update(checker, place, argument, span);
    Node *old = old_value(checker, update);
    Nodes arguments = NODES(old, update.argument);
    arguments.count = argument ? 2 : 1;
    return finish_update(checker, update, call_builtin(checker, builtin, arguments, span));
}

// What is added to gets its start, as a number does for `+=`.
static Node *started(Node *place) {
    if (place->kind == NODE_LOOKUP)
        place->creates = place->starts_empty = true;
    return place;
}

static bool has_position_to_order(const Node *place, const Node *value) {
    return place->kind != NODE_VARIABLE &&
           ((place->operands.count > 1 && order_matters(value, operand(place, 1))) ||
            has_position_to_order(operand(place, 0), value));
}

// In `add X to P`, X is written before the positions in P, so it may have to be held in `block`.
static Node *before_place(Checker *checker, Node *block, Node *value, const Node *place) {
    return has_position_to_order(place, value) ? keep_in(checker, block, "item", value) : value;
}

static Node *add_or_remove(Checker *checker, const Syntax *syntax, Node *place, Nodes items) {
    const Type *element = element_type(place->type);
    Span span = child(syntax, 0) ? child(syntax, 0)->span : syntax->span;
    Node *list = element->kind == TYPE_TEXT
                     ? gather_texts(checker, items, span)
                     : require_gathered(checker, items, element, "an element of this list", span);
    if (syntax->kind == SYNTAX_REMOVE &&
        require_equality(checker, element, span)->kind == TYPE_INVALID)
        return invalid_node(checker, span);
    bool pushes =
        syntax->kind == SYNTAX_ADD && list->kind == NODE_LIST && list->operands.count == 1;
    const char *builtin = pushes                       ? "<push>"
                          : syntax->kind == SYNTAX_ADD ? "<add all>"
                                                       : "<remove all>";
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Node *argument = before_place(checker, block, pushes ? operand(list, 0) : list, place);
    return after_block(checker, block,
                       change_with(checker, builtin, place, argument, syntax->span));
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

Node *push_element(Checker *checker, Node *list, Node *element, Span span) {
    if (list->type->kind != TYPE_LIST)
        return REFUSE(checker, list->span, "`push` takes a List, but this is %s",
                      a_type(checker, list->type));
    element = require(checker, element, element_type(list->type), "an element of this list");
    Node *place = as_place(checker, list);
    if (any_invalid(NODES(place, element)))
        return invalid_node(checker, span);
    return change_with(checker, "<push>", started(place), element, span);
}

static Node *add_or_remove_keys(Checker *checker, const Syntax *syntax, Node *place, Nodes items) {
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Node *keys = before_place(checker, block, gather_keys(checker, place->type, items), place);
    Update update = start_update(checker, place, keys, syntax->span);
    Node *changed = change_keys(checker, old_value(checker, update), update.argument,
                                syntax->kind == SYNTAX_ADD, syntax->span);
    return after_block(checker, block, finish_update(checker, update, changed));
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
    if (syntax->kind == SYNTAX_ADD && is_collection(place->type))
        place = started(place);
    if ((has_items && place->type->kind == TYPE_SET) ||
        (syntax->kind == SYNTAX_REMOVE && place->type->kind == TYPE_MAP))
        return add_or_remove_keys(checker, syntax, place, items);
    if (place->type->kind != TYPE_LIST)
        return REFUSE(checker, place->span, "this must be a list, but it is %s",
                      a_type(checker, place->type));
    if (has_items)
        return add_or_remove(checker, syntax, place, items);
    if (syntax->kind == SYNTAX_REVERSE)
        return change_with(checker, "<reverse>", place, NULL, syntax->span);
    // The keys may read the list, so it stays where it is until the sorted one replaces it.
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Node *sorted = check_order(checker, pin_place(checker, block, place), syntax, NULL);
    return after_block(checker, block, assign(checker, place, sorted, syntax->span));
}
