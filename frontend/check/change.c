// Statements that change a list or a map: `add`, `remove`, `reverse` and `order`.
#include "frontend/check/checker.h"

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
    Node *list = element->kind == TYPE_TEXT
                     ? gather_texts(checker, items, span)
                     : require_gathered(checker, items, element, "an element of this list", span);
    if (syntax->kind == SYNTAX_REMOVE &&
        require_equality(checker, element, span)->kind == TYPE_INVALID)
        return invalid_node(checker, span);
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

Node *push_element(Checker *checker, Node *list, Node *element, Span span) {
    if (list->type->kind != TYPE_LIST)
        return REFUSE(checker, list->span, "`push` takes a List, but this is %s",
                      a_type(checker, list->type));
    element = require(checker, element, element_type(list->type), "an element of this list");
    Node *place = as_place(checker, list);
    if (any_invalid(NODES(place, element)))
        return invalid_node(checker, span);
    return change_with(checker, "<push>", place, element, span);
}

static Node *add_or_remove_keys(Checker *checker, const Syntax *syntax, Node *place, Nodes items) {
    Update update =
        start_update(checker, place, gather_keys(checker, place->type, items), syntax->span);
    return finish_update(checker, update,
                         change_keys(checker, old_value(checker, update), update.argument,
                                     syntax->kind == SYNTAX_ADD, syntax->span));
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
    Node *list = check_expression(checker, child(syntax, 0));
    if (list->effects & EFFECT_VARIABLES)
        return REFUSE(checker, list->span, "the list to order must not change a variable");
    return assign(checker, place, check_order(checker, list, syntax), syntax->span);
}
