// The list operations. Each is a NODE_STEP over the list before it; those that look at elements
// have a `this` and an `index` of their own.
#include "frontend/check/collection.h"

#include "frontend/check/annotation.h"
#include "frontend/check/cast.h"
#include "frontend/check/columns.h"
#include "frontend/check/expression.h"
#include "frontend/check/files.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

Node *new_step(Checker *checker, Step step, Node *list, Span focus) {
    Node *node = new_node(checker, NODE_STEP, list->type, focus);
    node->step = step;
    add_operand(checker, node, list);
    return node;
}

static Node *finish_step(Checker *checker, Node *step) {
    return any_invalid(step->operands) ? invalid_node(checker, step->span) : step;
}

static void keep_set(Checker *checker, Node *step) {
    const Type *element = require_equality(checker, element_type(step->type), step->focus);
    step->helper_type = composite_type(checker->types, TYPE_SET, &element, 1);
}

static Node *check_argument(Checker *checker, const Syntax *syntax, const EntryNames *names,
                            Node *(*check)(Checker *, const Syntax *)) {
    if (!names)
        return check(checker, syntax);
    int outer = open_scope(checker);
    Variable *key = checker->step->element;
    bind_name(checker, names->key->name, key);
    Variable *value =
        declare(checker, names->value->name, part_type(names->map->type, 1), names->value->span);
    value->is_read_only = true;
    Node *argument = check(checker, syntax);
    close_scope(checker, outer);
    if (!value->is_read || is_invalid(argument))
        return argument;
    return let(checker, value, value_of_key(checker, names->map, key, value->span), argument);
}

static Node *check_where(Checker *checker, Node *list, const Syntax *syntax,
                         const EntryNames *names) {
    Node *step = new_step(checker, STEP_WHERE, list, syntax->focus);
    StepScope scope;
    enter_step(checker, &scope, step, syntax);
    add_operand(checker, step, check_argument(checker, child(syntax, 1), names, check_filter));
    leave_step(checker, &scope);
    return finish_step(checker, step);
}

static Node *check_map(Checker *checker, Node *list, const Syntax *syntax) {
    Node *step = new_step(checker, STEP_MAP, list, syntax->focus);
    StepScope scope;
    enter_step(checker, &scope, step, syntax);
    Node *value = check_optional(checker, child(syntax, 1));
    leave_step(checker, &scope);
    add_operand(checker, step, value);
    step->type = list_type(checker->types, value->type);
    if (syntax->step == STEP_UNIQUE && !any_invalid(step->operands)) {
        step = new_step(checker, STEP_UNIQUE, step, syntax->focus);
        keep_set(checker, step);
    }
    return finish_step(checker, step);
}

Node *check_order(Checker *checker, Node *list, const Syntax *syntax, const EntryNames *names) {
    Node *step = new_step(checker, STEP_ORDER, list, syntax->focus);
    StepScope scope;
    enter_step(checker, &scope, step, syntax);
    for (int i = 1; i < syntax->children.count; i++) {
        Node *value = check_argument(checker, child(child(syntax, i), 0), names, check_optional);
        if (primitive_of(value) == PRIMITIVE_FILE_TIME)
            value = exact_file_time(checker, value);
        warn_of_text_order(checker, value);
        if (scope.is_query && value->kind == NODE_CONSTANT)
            warn_of_fixed_key(checker, value);
        if (!type_has_flag(cell_member(value->type), KIND_ORDERED))
            value = REFUSE(checker, value->span, "%s has no order", a_type(checker, value->type));
        Node *key = node_with(checker, NODE_KEY, value->type, value->span, NODES(value));
        key->descending = child(syntax, i)->descending;
        add_operand(checker, step, key);
    }
    leave_step(checker, &scope);
    return finish_step(checker, step);
}

Node *counted_step(Checker *checker, Step kind, Node *list, Node *count, Span focus) {
    Node *step = new_step(checker, kind, list, focus);
    add_operand(checker, step, require_kind(checker, count, TYPE_COUNT, "a count"));
    return finish_step(checker, step);
}

static Node *check_counted(Checker *checker, Node *list, const Syntax *syntax) {
    Node *count = child(syntax, 1) ? check_expression(checker, child(syntax, 1))
                                   : whole_constant(checker, TYPE_NUMBER, 1, syntax->focus);
    return counted_step(checker, syntax->step, list, count, syntax->focus);
}

// The other side keeps the list's element type if it can, so `[1, 2] with 3` has Numbers.
static Node *check_with(Checker *checker, Node *list, const Syntax *syntax) {
    Nodes items = check_items(checker, child(syntax, 1));
    Span span = child(syntax, 1)->span;
    Node *other = gather(checker, items, element_type(list->type), span);
    if (!other) {
        Node *first = items.items[0];
        bool is_one_list = items.count == 1 && first->type->kind == TYPE_LIST;
        bool is_one_kind = !is_one_list && common_type(checker, items) == first->type &&
                           first->type->kind != TYPE_LIST;
        other = is_one_list   ? first
                : is_one_kind ? gather(checker, items, first->type, span)
                              : gather_texts(checker, items, span);
    }
    Nodes sides = NODES(list, other);
    if (!unify(checker, sides, syntax->focus))
        return invalid_node(checker, syntax->span);
    if (syntax->step == STEP_WITH)
        return concatenate(checker, sides, syntax->span);
    Node *step = new_step(checker, STEP_WITHOUT, sides.items[0], syntax->focus);
    add_operand(checker, step, sides.items[1]);
    keep_set(checker, step);
    return step;
}

Node *check_step(Checker *checker, const Syntax *syntax) {
    return apply_step(checker, check_expression(checker, child(syntax, 0)), syntax, NULL);
}

Node *apply_step(Checker *checker, Node *list, const Syntax *syntax, const EntryNames *names) {
    if (list->type->kind == TYPE_LOGIC) {
        list = REFUSE(checker, syntax->focus, "this list operation applies to a Logic");
        report_hint(checker->unit, "put brackets around the list and its operations");
    }
    if (list->type->kind == TYPE_SET &&
        (syntax->step == STEP_WITH || syntax->step == STEP_WITHOUT)) {
        Node *keys = gather_keys(checker, list->type, check_items(checker, child(syntax, 1)));
        return change_keys(checker, list, keys, syntax->step == STEP_WITH, syntax->focus);
    }
    list = as_list(checker, list);
    switch (syntax->step) {
    case STEP_WHERE:
        return check_where(checker, list, syntax, names);
    case STEP_MAP:
    case STEP_UNIQUE:
        return check_map(checker, list, syntax);
    case STEP_ORDER:
        return check_order(checker, list, syntax, names);
    case STEP_WITH:
    case STEP_WITHOUT:
        return check_with(checker, list, syntax);
    default:
        return check_counted(checker, list, syntax);
    }
}
