// Built-ins that have no C function, because they are made of other nodes. That lets `sum(chain)`
// and `count chain` run inside the chain's own loop.
#include "frontend/check/call.h"

#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/expression.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/place.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"
#include "frontend/check/trap.h"

#include <string.h>

typedef struct Form Form;
struct Form {
    const char *symbol; // in its row
    // Returns NULL to leave the arguments to the other rows of the name.
    Node *(*apply)(Checker *checker, const Form *form, Nodes arguments, Span span);
    int argument_count; // 0 for one or more
    Operator operation; // how a fold combines; without one it calls the rows of its own name
    bool divides;       // by the count, at the end
};

static Node *combine(Checker *checker, const Form *form, Node *left, Node *right, Span span) {
    if (form->operation)
        return apply_operator(checker, form->operation, left, right, span);
    return call_builtin(checker, form->symbol, NODES(left, right), span);
}

static Node *finish(Checker *checker, const Form *form, Node *total, Node *count, Span span) {
    if (!form->divides)
        return total;
    TypeKind kind = total->type->kind;
    if (kind == TYPE_REAL || kind == TYPE_COMPLEX || kind == TYPE_RATIONAL)
        count =
            call_builtin(checker, kind == TYPE_RATIONAL ? "rational" : "real", NODES(count), span);
    return apply_operator(checker, OPERATOR_DIVIDE, total, count, span);
}

// Numbers, unless the values are of a kind that has arithmetic of its own.
static const Type *fold_type(Checker *checker, const Form *form, const Type *values) {
    bool is_own = values->kind == TYPE_REAL || values->kind == TYPE_RATIONAL ||
                  (values->kind == TYPE_COMPLEX && form->operation) ||
                  (values->kind == TYPE_DURATION && form->operation != OPERATOR_MULTIPLY);
    return is_own ? values : type_of_kind(checker, TYPE_NUMBER);
}

static Node *fold_list(Checker *checker, const Form *form, Node *list, Span span) {
    const Type *number = fold_type(checker, form, cell_member(element_type(list->type)));
    const char *role = arena_format(checker->arena, "the list for `%s`", form->symbol);
    list = require(checker, list, list_type(checker->types, number), role);
    if (is_invalid(list))
        return list;
    Node *fold = new_node(checker, NODE_FOLD, number, span);
    fold->variable = new_variable(checker, checker->this_name, number, span);
    fold->second = new_variable(checker, name_of(checker, "total"), number, span);
    fold->index =
        new_variable(checker, name_of(checker, "count"), type_of_kind(checker, TYPE_NUMBER), span);
    if (form->divides || !form->operation)
        fold->empty_error = arena_format(checker->arena, "`%s` of an empty list", form->symbol);
    add_operand(checker, fold, list);
    Node *start =
        number->kind == TYPE_DURATION
            ? whole_constant(checker, TYPE_DURATION, 0, span)
            : whole_constant(checker, TYPE_NUMBER, form->operation == OPERATOR_MULTIPLY, span);
    add_operand(checker, fold, coerce(checker, start, number));
    add_operand(checker, fold,
                combine(checker, form, read_variable(checker, fold->second, span),
                        read_variable(checker, fold->variable, span), span));
    add_operand(checker, fold,
                finish(checker, form, read_variable(checker, fold->second, span),
                       read_variable(checker, fold->index, span), span));
    return fold;
}

static Node *apply_fold(Checker *checker, const Form *form, Nodes arguments, Span span) {
    if (arguments.count == 1 && is_collection(arguments.items[0]->type) &&
        arguments.items[0]->type->kind != TYPE_MAP)
        return fold_list(checker, form, arguments.items[0], span);
    const char *role = arena_format(checker->arena, "each argument of `%s`", form->symbol);
    const Type *type = type_of_kind(checker, TYPE_NUMBER);
    FOR_EACH (argument, arguments)
        if (type->kind == TYPE_NUMBER || (*argument)->type->kind == TYPE_COMPLEX)
            type = fold_type(checker, form, (*argument)->type);
    Node *total = NULL;
    FOR_EACH (argument, arguments) {
        // The rows of `min` and `max` take Integers as they are.
        bool stays = !form->operation && arguments.count > 1 && type->kind == TYPE_NUMBER &&
                     (*argument)->type->kind == TYPE_INTEGER;
        Node *value = stays ? *argument : require(checker, *argument, type, role);
        total = total ? combine(checker, form, total, value, span) : value;
    }
    ASSUME(total);
    total->is_literal &= total->kind == NODE_CAST;
    Node *count = whole_constant(checker, TYPE_NUMBER, arguments.count, span);
    return finish(checker, form, total, count, span);
}

static Node *apply_count(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    return count_of(checker, arguments.items[0], span);
}

static Node *apply_length(Checker *checker, const Form *form, Nodes arguments, Span span) {
    return is_collection(arguments.items[0]->type) ? apply_count(checker, form, arguments, span)
                                                   : NULL;
}

static Node *apply_emptylist(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    Node *list = arguments.items[0];
    Node *one = whole_constant(checker, TYPE_INTEGER, 1, span);
    list = is_stream(list) ? counted_step(checker, STEP_FIRST, list, one, span) : list;
    return compare(checker, OPERATOR_EQUAL, count_of(checker, list, span),
                   whole_constant(checker, TYPE_NUMBER, 0, span), span);
}

static Node *apply_contains(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    return is_collection(arguments.items[0]->type)
               ? contains(checker, arguments.items[0], arguments.items[1], span)
               : NULL;
}

// `any` looks for a true, and `all` for a false.
static Node *apply_quantifier(Checker *checker, const Form *form, Nodes arguments, Span span) {
    const Type *logic = type_of_kind(checker, TYPE_LOGIC);
    Node *list = coerce(checker, arguments.items[0], list_type(checker->types, logic));
    if (!list) {
        report_error(checker->unit, arguments.items[0]->span,
                     "`%s` takes a List<Logic>, but this is %s", form->symbol,
                     a_type(checker, arguments.items[0]->type));
        report_hint(checker->unit, "test each element, as in `%s(l -> this > 3)`", form->symbol);
        return invalid_node(checker, span);
    }
    bool is_any = strcmp(form->symbol, "any") == 0;
    Node *found = node_with(checker, NODE_CONTAINS, logic, span,
                            NODES(whole_constant(checker, TYPE_LOGIC, is_any, span), list));
    return is_any ? found : node_with(checker, NODE_NOT, logic, span, NODES(found));
}

// The elements and the value are cast as for `in`.
static Node *apply_indexof(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    if (arguments.items[0]->type->kind != TYPE_LIST && arguments.items[0]->type->kind != TYPE_SET)
        return NULL;
    Node *list = as_list(checker, arguments.items[0]);
    Variable *element = new_variable(checker, checker->this_name, element_type(list->type), span);
    Node *test = compare(checker, OPERATOR_EQUAL, read_variable(checker, element, span),
                         arguments.items[1], span);
    if (is_invalid(test))
        return test;
    Node *value = test->kind == NODE_COMPARE
                      ? operand(test, 1)
                      : require(checker, arguments.items[1], element->type, "the value to find");
    list = require(checker, list, list_type(checker->types, value->type), "the list for `indexof`");
    return call_builtin(checker, "<index of>", NODES(list, value), span);
}

static Node *apply_shuffle(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    Node *list = as_list(checker, arguments.items[0]);
    return call_builtin(checker, "<shuffle>", NODES(list), span);
}

static Node *apply_text(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form, (void)span;
    if (arguments.items[0]->type->kind == TYPE_BYTES)
        return NULL;
    Node *text =
        text_of_cell(checker, checker->lift ? arguments.items[0] : unopened(arguments.items[0]));
    text->is_explicit = true;
    return text;
}

static Node *apply_type(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    return name_of_type(checker, arguments.items[0], span);
}

static Node *apply_integer(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form, (void)span;
    return arguments.items[0]->type->kind == TYPE_ENUM
               ? value_of_member(checker, arguments.items[0])
               : NULL;
}

static Node *apply_set(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    if (arguments.items[0]->type->kind == TYPE_TEXT)
        doubt_single_value(checker, arguments.items[0], TAKEN_BY_CHARACTERS, span);
    return set_of(checker, arguments.items[0], span);
}

static Node *apply_intersection(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    return intersect(checker, arguments.items[0], arguments.items[1], span);
}

static Node *get_element(Checker *checker, Node *list, Node *position, Span span) {
    position = require_kind(checker, position, TYPE_COUNT, "a position");
    if (any_invalid(NODES(list, position)))
        return invalid_node(checker, span);
    Variable *held = temporary(checker, "list", list);
    Variable *at = temporary(checker, "position", position);
    Node *count = count_of(checker, read_variable(checker, held, span), span);
    Node *below = compare(checker, OPERATOR_LESS, read_variable(checker, at, span), count, span);
    count = count_of(checker, read_variable(checker, held, span), span);
    Node *from_start =
        apply_operator(checker, OPERATOR_ADD, read_variable(checker, at, span), count, span);
    Node *above = compare(checker, OPERATOR_GREATER_EQUAL, from_start,
                          whole_constant(checker, TYPE_NUMBER, 0, span), span);
    Node *inside = node_with(checker, NODE_AND, below->type, span, NODES(below, above));

    const Type *type = optional_type(checker->types, element_type(list->type));
    Node *element =
        node_with(checker, NODE_INDEX, element_type(list->type), span,
                  NODES(read_variable(checker, held, span), read_variable(checker, at, span)));
    Node *choice = node_with(checker, NODE_CHOICE, type, span,
                             NODES(inside, coerce(checker, element, type),
                                   coerce(checker, none_constant(checker, span), type)));
    return let(checker, held, list, let(checker, at, position, choice));
}

static Node *apply_get(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    if (arguments.items[0]->type->kind == TYPE_MAP)
        return map_get(checker, arguments.items[0], arguments.items[1], span);
    doubt_single_value(checker, arguments.items[0], TAKEN_BY_POSITION, span);
    return get_element(checker, as_list(checker, arguments.items[0]), arguments.items[1], span);
}

static Node *apply_parts(Checker *checker, const Form *form, Nodes arguments, Span span) {
    Node *map = arguments.items[0];
    if (map->type->kind != TYPE_MAP)
        return REFUSE(checker, map->span, "`%s` takes a Map, but this is %s", form->symbol,
                      a_type(checker, map->type));
    if (strcmp(form->symbol, "entries") == 0)
        return map_entries(checker, map, span);
    return map_parts(checker, map, strcmp(form->symbol, "values") == 0, span);
}

static Node *apply_push(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    return push_element(checker, arguments.items[0], arguments.items[1], span);
}

static Node *apply_clear(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    const Type *type = arguments.items[0]->type;
    if (!is_collection(type))
        return REFUSE(checker, span, "`clear` takes a List or a Map, but this is %s",
                      a_type(checker, type));
    Node *empty = new_node(checker, type->kind == TYPE_LIST ? NODE_LIST : NODE_MAP, type, span);
    return assign(checker, as_place(checker, arguments.items[0]), empty, span);
}

static Node *apply_total(Checker *checker, const Form *form, Nodes arguments, Span span) {
    return total_of_list(checker, form->symbol, arguments.items[0], span);
}

static const Form forms[] = {
    {"sum", apply_fold, .operation = OPERATOR_ADD},
    {"product", apply_fold, .operation = OPERATOR_MULTIPLY},
    {"average", apply_fold, .operation = OPERATOR_ADD, .divides = true},
    {"min", apply_fold, .operation = OPERATOR_NONE},
    {"max", apply_fold, .operation = OPERATOR_NONE},
    {"median", apply_total, .argument_count = 1},
    {"countunique", apply_total, .argument_count = 1},
    {"count", apply_count, .argument_count = 1},
    {"length", apply_length, .argument_count = 1},
    {"emptylist", apply_emptylist, .argument_count = 1},
    {"contains", apply_contains, .argument_count = 2},
    {"any", apply_quantifier, .argument_count = 1},
    {"all", apply_quantifier, .argument_count = 1},
    {"indexof", apply_indexof, .argument_count = 2},
    {"shuffle", apply_shuffle, .argument_count = 1},
    {"text", apply_text, .argument_count = 1},
    {"type", apply_type, .argument_count = 1},
    {"integer", apply_integer, .argument_count = 1},
    {"set", apply_set, .argument_count = 1},
    {"intersection", apply_intersection, .argument_count = 2},
    {"get", apply_get, .argument_count = 2},
    {"keys", apply_parts, .argument_count = 1},
    {"values", apply_parts, .argument_count = 1},
    {"entries", apply_parts, .argument_count = 1},
    {"push", apply_push, .argument_count = 2},
    {"clear", apply_clear, .argument_count = 1},
};

Node *apply_form(Checker *checker, const Builtin *builtin, Nodes arguments, Span span) {
    for (const Form *form = forms; form < forms + COUNT_OF(forms); form++) {
        bool fits =
            form->argument_count ? arguments.count == form->argument_count : arguments.count > 0;
        if (fits && strcmp(form->symbol, builtin->symbol) == 0)
            return form->apply(checker, form, arguments, span);
    }
    return NULL;
}
