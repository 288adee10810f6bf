// Built-ins that have no C function, because they are made of other nodes. That lets `sum(chain)`
// and `count chain` run inside the chain's own loop.
#include "frontend/check/checker.h"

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
    return form->divides ? apply_operator(checker, OPERATOR_DIVIDE, total, count, span) : total;
}

static Node *fold_list(Checker *checker, const Form *form, Node *list, Span span) {
    const Type *number = type_of_kind(checker, TYPE_NUMBER);
    const char *role = arena_format(checker->arena, "the list for `%s`", form->symbol);
    list = require(checker, list, list_type(checker->types, number), role);
    if (is_invalid(list))
        return list;
    Node *fold = new_node(checker, NODE_FOLD, number, span);
    fold->variable = new_variable(checker, checker->this_name, number, span);
    fold->second = new_variable(checker, name_of(checker, "total"), number, span);
    fold->index = new_variable(checker, name_of(checker, "count"), number, span);
    if (form->divides || !form->operation)
        fold->empty_error = arena_format(checker->arena, "`%s` of an empty list", form->symbol);
    add_operand(checker, fold, list);
    add_operand(checker, fold,
                whole_constant(checker, TYPE_NUMBER, form->operation == OPERATOR_MULTIPLY, span));
    add_operand(checker, fold,
                combine(checker, form, read_variable(checker, fold->second, span),
                        read_variable(checker, fold->variable, span), span));
    add_operand(checker, fold,
                finish(checker, form, read_variable(checker, fold->second, span),
                       read_variable(checker, fold->index, span), span));
    return fold;
}

static Node *apply_fold(Checker *checker, const Form *form, Nodes arguments, Span span) {
    if (arguments.count == 1 && arguments.items[0]->type->kind == TYPE_LIST)
        return fold_list(checker, form, arguments.items[0], span);
    const char *role = arena_format(checker->arena, "each argument of `%s`", form->symbol);
    Node *total = NULL;
    FOR_EACH (argument, arguments) {
        Node *value = require_kind(checker, *argument, TYPE_NUMBER, role);
        total = total ? combine(checker, form, total, value, span) : value;
    }
    Node *count = whole_constant(checker, TYPE_NUMBER, arguments.count, span);
    return finish(checker, form, total, count, span);
}

static Node *apply_count(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form;
    return count_of(checker, arguments.items[0], span);
}

static Node *apply_length(Checker *checker, const Form *form, Nodes arguments, Span span) {
    bool is_collection = type_storage(arguments.items[0]->type) == STORAGE_COUNTED;
    return is_collection ? apply_count(checker, form, arguments, span) : NULL;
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
    bool is_collection = type_storage(arguments.items[0]->type) == STORAGE_COUNTED;
    return is_collection ? contains(checker, arguments.items[0], arguments.items[1], span) : NULL;
}

static Node *apply_text(Checker *checker, const Form *form, Nodes arguments, Span span) {
    (void)form, (void)span;
    Node *text = as_text(checker, arguments.items[0]);
    text->is_written = true;
    return text;
}

static const Form forms[] = {
    {"sum", apply_fold, .operation = OPERATOR_ADD},
    {"product", apply_fold, .operation = OPERATOR_MULTIPLY},
    {"average", apply_fold, .operation = OPERATOR_ADD, .divides = true},
    {"min", apply_fold, .operation = OPERATOR_NONE},
    {"max", apply_fold, .operation = OPERATOR_NONE},
    {"count", apply_count, .argument_count = 1},
    {"length", apply_length, .argument_count = 1},
    {"emptylist", apply_emptylist, .argument_count = 1},
    {"contains", apply_contains, .argument_count = 2},
    {"text", apply_text, .argument_count = 1},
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
