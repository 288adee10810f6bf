// Making lists and reading from them: `[a, b]`, `a, b`, `l[i]` and `count l`.
#include "frontend/check/collection.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/columns.h"
#include "frontend/check/expression.h"
#include "frontend/check/habit.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/time.h"
#include "frontend/check/trap.h"

Node *list_literal(Checker *checker, Nodes elements, const Type *element, Span span) {
    return node_with(checker, NODE_LIST, list_type(checker->types, element), span, elements);
}

static bool is_bare_range(const Syntax *syntax) {
    return syntax->kind == SYNTAX_RANGE && !syntax->bracketed;
}

// `[0, 5..7]` has the elements of its ranges.
static Node *spread_ranges(Checker *checker, const Syntax *syntax, Nodes items) {
    Nodes samples = {0};
    for (int i = 0; i < items.count; i++) {
        Node *item = items.items[i];
        if (is_endless(item))
            return REFUSE(checker, item->span, "a list cannot hold all of an endless range");
        APPEND(checker->arena, samples,
               is_bare_range(child(syntax, i))
                   ? new_node(checker, NODE_INVALID, element_type(item->type), item->span)
                   : item);
    }
    if (!unify(checker, samples, syntax->span))
        return invalid_node(checker, syntax->span);
    ASSUME(samples.count > 0);
    Node *list = gather(checker, items, samples.items[0]->type, syntax->span);
    return list ? list : REFUSE(checker, syntax->span, "a range and a list do not mix here");
}

Node *check_list(Checker *checker, const Syntax *syntax) {
    Nodes elements = check_children(checker, syntax);
    FOR_EACH (element, syntax->children)
        if (is_bare_range(*element))
            return spread_ranges(checker, syntax, elements);
    if (elements.count && !unify_or_mix(checker, elements, syntax->span))
        return invalid_node(checker, syntax->span);
    TypeKind empty = syntax->kind == SYNTAX_EMPTY_LIST ? TYPE_TEXT : TYPE_NOTHING;
    const Type *element = elements.count ? elements.items[0]->type : type_of_kind(checker, empty);
    Node *list = list_literal(checker, elements, element, syntax->span);
    list->is_literal = !is_invalid(list);
    return list;
}

static void add_items(Checker *checker, Nodes *items, const Syntax *syntax) {
    if (syntax->kind != SYNTAX_AT_CLOCK) {
        APPEND(checker->arena, *items, check_expression(checker, syntax));
        return;
    }
    Nodes parts = check_at_clock(checker, syntax);
    FOR_EACH (part, parts)
        APPEND(checker->arena, *items, *part);
}

Nodes check_items(Checker *checker, const Syntax *syntax) {
    Nodes items = {0};
    if (syntax->kind != SYNTAX_COMMA) {
        add_items(checker, &items, syntax);
        return items;
    }
    FOR_EACH (item, syntax->children)
        add_items(checker, &items, *item);
    note_comma(checker, syntax, items);
    doubt_labelled_print(checker, syntax);
    return items;
}

// Whether the item stands for its elements. Among lists, a list that can be one element is one.
static bool is_spread(Checker *checker, const Node *item, const Type *element) {
    if (!is_collection(item->type))
        return false;
    return item->type == list_type(checker->types, element) ||
           cast_cost(checker, item, element) == NO_CAST;
}

// The parts of a concatenation are all begun before the first is read. Where an effect could show
// that, the earlier part is built whole, so that operands are still computed from left to right.
Node *concatenate(Checker *checker, Nodes lists, Span span) {
    unsigned later = 0;
    for (int i = lists.count - 1; i >= 0; i--) {
        Node *list = lists.items[i];
        bool shows = (later | list->actions) & ACTS_ON_VARIABLES || (later && list->actions);
        if (is_stream(list) && i < lists.count - 1 && shows)
            lists.items[i] = built_whole(checker, list);
        later |= list->actions;
    }
    ASSUME(lists.count > 1);
    return node_with(checker, NODE_CONCAT, lists.items[0]->type, span, lists);
}

Node *built_whole(Checker *checker, Node *list) {
    Variable *whole = temporary(checker, "list", list);
    return let(checker, whole, list, read_variable(checker, whole, list->span));
}

Node *gather(Checker *checker, Nodes items, const Type *element, Span span) {
    if (any_invalid(items))
        return invalid_node(checker, span);
    const Type *type = list_type(checker->types, element);
    Nodes lists = {0};
    Node *singles = NULL; // the list that neighbouring single values go into
    FOR_EACH (item, items) {
        bool spreads = is_spread(checker, *item, element);
        Node *cast = coerce(checker, *item, spreads ? type : element);
        if (!cast)
            return NULL;
        if (spreads) {
            singles = NULL;
            APPEND(checker->arena, lists, cast);
            continue;
        }
        if (!singles) {
            singles = new_node(checker, NODE_LIST, type, span);
            APPEND(checker->arena, lists, singles);
        }
        add_operand(checker, singles, cast);
    }
    return lists.count == 1 ? lists.items[0] : concatenate(checker, lists, span);
}

Node *require_gathered(Checker *checker, Nodes items, const Type *element, const char *role,
                       Span span) {
    Node *list = gather(checker, items, element, span);
    for (int i = 0; !list; i++)
        if (!gather(checker, NODES(items.items[i]), element, span))
            list = require(checker, items.items[i], element, role);
    return list;
}

Node *gather_texts(Checker *checker, Nodes items, Span span) {
    FOR_EACH (item, items)
        if (!is_collection((*item)->type))
            *item = as_text(checker, checker->lift ? *item : unopened(*item));
    return gather(checker, items, type_of_kind(checker, TYPE_TEXT), span);
}

Node *check_comma(Checker *checker, const Syntax *syntax) {
    Nodes items = check_items(checker, syntax);
    return items.count == 1 ? items.items[0] : gather_texts(checker, items, syntax->span);
}

Node *index_list(Checker *checker, Node *list, const Syntax *syntax) {
    if (list->type->row)
        return column_by_title(checker, list, syntax);
    if (list->type->kind == TYPE_MAP)
        return look_up(checker, list, syntax);
    if (list->type->kind == TYPE_BYTES)
        return call_builtin(checker, "operator []",
                            NODES(list, check_expression(checker, child(syntax, 1))),
                            syntax->focus);
    if (refuse_position(checker, list, child(syntax, 1)))
        return invalid_node(checker, syntax->span);
    if (!is_literal_value(list) || child(syntax, 1)->kind != SYNTAX_NUMBER)
        doubt_single_value(checker, list, TAKEN_BY_POSITION, syntax->focus);
    list = as_list(checker, list);
    Node *position = check_expression(checker, child(syntax, 1));
    if (is_invalid(list)) // it may have been a map
        return list;
    position = require_kind(checker, position, TYPE_COUNT, "a position");
    Node *node = node_with(checker, NODE_INDEX, element_type(list->type), syntax->span,
                           NODES(list, position));
    node->focus = syntax->focus;
    return node;
}

Node *count_of(Checker *checker, Node *list, Span span) {
    if (list->type->kind == TYPE_TEXT && !is_literal_value(list))
        doubt_single_value(checker, list, TAKEN_BY_COUNT, span);
    list = is_collection(list->type) ? list : as_list(checker, list);
    Node *count =
        node_with(checker, NODE_COUNT, type_of_kind(checker, TYPE_INTEGER), span, NODES(list));
    return widen_count(checker, count);
}
