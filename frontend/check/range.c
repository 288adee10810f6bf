// Ranges. One of characters is a range of their code points, mapped back.
#include "frontend/check/collection.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

static Node *new_range(Checker *checker, Nodes parts, const Type *element, const Syntax *syntax) {
    bool is_literal = true;
    FOR_EACH (part, parts) {
        is_literal &= (*part)->is_literal;
        *part = require(checker, *part, element, "each part of a range");
    }
    Node *range =
        node_with(checker, NODE_RANGE, list_type(checker->types, element), syntax->span, parts);
    range->focus = syntax->focus;
    range->is_literal = is_literal && !is_invalid(range);
    return range;
}

static Node *code_of_end(Checker *checker, Node *end) {
    end = require_kind(checker, end, TYPE_TEXT, "each end of a range of characters");
    return call_builtin(checker, "<range end>", NODES(end), end->span);
}

static Node *character_range(Checker *checker, Nodes parts, const Syntax *syntax) {
    if (parts.count == 2)
        return REFUSE(checker, syntax->span, "a range of characters needs an end");
    parts.items[0] = code_of_end(checker, parts.items[0]);
    parts.items[1] = code_of_end(checker, parts.items[1]);
    const Type *number = type_of_kind(checker, TYPE_NUMBER);
    Node *codes = new_range(checker, parts, number, syntax);
    Variable *code = new_variable(checker, checker->this_name, number, syntax->span);
    Node *read = read_variable(checker, code, syntax->span);
    Node *character = call_builtin(checker, "character", NODES(read), syntax->focus);
    Node *step = node_with(checker, NODE_STEP, text_list_type(checker), syntax->span,
                           NODES(codes, character));
    step->step = STEP_MAP;
    step->variable = code;
    return step;
}

Node *check_range(Checker *checker, const Syntax *syntax) {
    Node *from = check_expression(checker, child(syntax, 0));
    Node *to = child(syntax, 1) ? check_expression(checker, child(syntax, 1)) : NULL;
    Node *step = child(syntax, 2) ? check_expression(checker, child(syntax, 2))
                                  : whole_constant(checker, TYPE_NUMBER, 1, syntax->focus);
    Nodes parts = NODES(from, to ? to : step, step);
    parts.count = to ? 3 : 2;
    if (any_invalid(parts))
        return invalid_node(checker, syntax->span);
    if (step->kind == NODE_CONSTANT && type_has_flag(step->type, KIND_NUMERIC) && !step->whole &&
        !step->number.scale)
        return REFUSE(checker, step->span, "the step of a range cannot be 0");
    if (from->type->kind == TYPE_TEXT)
        return character_range(checker, parts, syntax);
    const Type *common = common_type(checker, parts);
    bool is_integer = common && common->kind == TYPE_INTEGER;
    return new_range(checker, parts, is_integer ? common : type_of_kind(checker, TYPE_NUMBER),
                     syntax);
}

Node *range_of_bounds(Checker *checker, const Bounds *bounds, Span span) {
    Nodes parts =
        NODES(number_constant(checker, bounds->from, span),
              number_constant(checker, bounds->is_endless ? bounds->step : bounds->to, span),
              number_constant(checker, bounds->step, span));
    parts.count -= bounds->is_endless;
    return node_with(checker, NODE_RANGE, list_type(checker->types, parts.items[0]->type), span,
                     parts);
}

static bool is_character_range(const Node *list) {
    return list->kind == NODE_STEP && list->step == STEP_MAP && !list->index;
}

Node *range_contains(Checker *checker, Node *list, Node *value, Span span) {
    if (is_character_range(list) && value->type->kind == TYPE_TEXT) {
        value = call_builtin(checker, "<character code>", NODES(value), span);
        list = operand(list, 0);
    }
    if (list->kind != NODE_RANGE ||
        cast_cost(checker, value, type_of_kind(checker, TYPE_NUMBER)) == NO_CAST)
        return NULL;
    if (is_endless(list))
        return call_builtin(checker, "<in range>", NODES(value, operand(list, 0), range_step(list)),
                            span);
    return call_builtin(checker, "<in range>",
                        NODES(value, operand(list, 0), range_end(list), range_step(list)), span);
}

void refuse_endless_lists(Checker *checker, const Node *node) {
    for (int i = 0; i < node->operands.count; i++) {
        const Node *each = operand(node, i);
        bool may_stop = timing_of(node, i) == RUNS_AS_SOURCE && !exhausts_source(node);
        if (!may_stop && is_endless(each)) {
            report_error(checker->unit, each->span, "this needs all of an endless range");
            report_hint(checker->unit, "give the range an end, or take some of it with `first N`");
        }
        refuse_endless_lists(checker, each);
    }
}
