// Functions as values. One that is written as an expression gets a copy of each variable around it
// that it reads, made when the expression is computed, and sees that copy as it does a parameter.
#include "frontend/check/function.h"

#include "frontend/check/cast.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/statement.h"

typedef struct {
    Variable *outer;
    Variable *inner;
    Node *value;
} Capture;

typedef ARRAY(Capture) Captures;

static void offer_variable(Checker *checker, Captures *captures, const Name *name, Span span) {
    Variable *outer = find_variable(checker, name);
    if (!outer || is_in_this_scope(checker, outer) ||
        (outer->is_constant && outer->first_value->kind == NODE_CONSTANT))
        return;
    bool was_read = outer->is_read;
    Node *value = with_facts(checker, read_variable(checker, outer, span));
    outer->is_read = was_read;
    Variable *inner = declare(checker, name, value->type, outer->span);
    inner->is_read_only = outer->is_constant;
    inner->is_fixed = outer->is_fixed;
    inner->wider_type =
        outer->wider_type || value->type == outer->type ? outer->wider_type : outer->type;
    APPEND(checker->arena, *captures, (Capture){outer, inner, value});
}

// Every name in the body is offered, and those that it turns out to read are kept.
static void offer_names(Checker *checker, Captures *captures, const Syntax *syntax) {
    if (syntax->name)
        offer_variable(checker, captures, syntax->name, syntax->focus);
    FOR_EACH (each, syntax->children)
        if (*each)
            offer_names(checker, captures, *each);
}

static Node *new_closure(Checker *checker, Function *function, Span span) {
    int count = function->parameters.count + 1;
    const Type **parts = NEW_ARRAY(checker->arena, const Type *, count);
    parts[0] = function->result->type;
    for (int i = 1; i < count; i++) {
        const Variable *parameter = function->parameters.items[i - 1];
        if (parameter->is_ref)
            return REFUSE(checker, span, "a function with a `ref` parameter cannot be a value");
        parts[i] = parameter->type;
    }
    function->is_value = true;
    // It may come to be called by itself, or to be captured by another, to any depth.
    checker->program->needs_deep_stack = true;
    Node *closure =
        node_with(checker, NODE_CLOSURE,
                  composite_type(checker->types, TYPE_FUNCTION, parts, count), span, NO_NODES);
    closure->function = function;
    return closure;
}

static void check_lambda_body(Checker *checker, Function *function, const Syntax *block) {
    Checker around = *checker;
    checker->function = function;
    checker->lift = NULL;
    checker->loop_depth = 0;
    checker->narrowing.first_known = mark_facts(checker);
    int outer = open_scope(checker);
    FOR_EACH (parameter, function->parameters)
        bind_name(checker, (*parameter)->name, *parameter);
    function->body = check_block(checker, block);
    close_scope(checker, outer);
    require_return(checker, function);
    checker->function = around.function;
    checker->lift = around.lift;
    checker->loop_depth = around.loop_depth;
    checker->narrowing.first_known = around.narrowing.first_known;
}

Node *check_lambda(Checker *checker, const Syntax *syntax) {
    Syntax header = *syntax;
    header.name = name_of(checker, "function");
    Function *function = declare_function(checker, &header);
    if (function->is_faulty)
        return invalid_node(checker, syntax->span);
    Captures captures = {0};
    int outer = open_scope(checker);
    offer_variable(checker, &captures, checker->this_name, syntax->focus);
    offer_variable(checker, &captures, checker->index_name, syntax->focus);
    offer_names(checker, &captures, child(syntax, 2));
    check_lambda_body(checker, function, child(syntax, 2));
    close_scope(checker, outer);

    Node *closure = new_closure(checker, function, syntax->focus);
    Type *captured = declared_type(checker->types, TYPE_RECORD, "<captured>");
    function->captured = captured;
    FOR_EACH (capture, captures) {
        if (!capture->inner->is_read)
            continue;
        capture->outer->is_read = true;
        APPEND(checker->arena, function->captures, capture->inner);
        APPEND(checker->arena, captured->parts,
               (TypePart){.type = capture->inner->type, .name = capture->inner->name});
        add_operand(checker, closure, capture->value);
    }
    return closure;
}

// A named function becomes one written as an expression that passes its arguments on.
Node *function_as_value(Checker *checker, Function *function, Span span) {
    if (function->is_faulty)
        return invalid_node(checker, span);
    Function *wrapper = NEW(checker->arena, Function);
    *wrapper = (Function){.name = name_of(checker, "function"),
                          .span = span,
                          .id = checker->program->functions.count};
    APPEND(checker->arena, checker->program->functions, wrapper);
    wrapper->result = new_variable(checker, function->result->name, function->result->type, span);
    Nodes arguments = {0};
    FOR_EACH (each, function->parameters) {
        Variable *parameter = new_variable(checker, (*each)->name, (*each)->type, span);
        parameter->is_ref = (*each)->is_ref;
        APPEND(checker->arena, wrapper->parameters, parameter);
        APPEND(checker->arena, arguments, read_variable(checker, parameter, span));
    }
    Node *statement = call_function(checker, function, arguments, span);
    if (statement->type->kind != TYPE_VOID) {
        statement = new_statement(checker, NODE_RETURN, span, NODES(statement));
        statement->variable = wrapper->result;
    }
    wrapper->body = new_statement(checker, NODE_BLOCK, span, NODES(statement));
    return new_closure(checker, wrapper, span);
}

Node *apply_function(Checker *checker, Node *callee, Nodes arguments, Span span) {
    const Type *type = callee->type;
    if (is_invalid(callee) || any_invalid(arguments))
        return invalid_node(checker, span);
    if (type->kind != TYPE_FUNCTION) {
        report_error(checker->unit, span, "%s cannot be called", a_type(checker, type));
        hint_conversion(checker, type, type_of_kind(checker, TYPE_FUNCTION));
        return invalid_node(checker, span);
    }
    int count = type->parts.count - 1;
    if (arguments.count != count)
        return REFUSE(checker, span, "%s takes %d argument%s, but gets %d", a_type(checker, type),
                      count, count == 1 ? "" : "s", arguments.count);
    Nodes operands = {0};
    APPEND(checker->arena, operands, callee);
    for (int i = 0; i < count; i++)
        APPEND(checker->arena, operands,
               require(checker, arguments.items[i], part_type(type, i + 1),
                       arena_format(checker->arena, "argument %d", i + 1)));
    Node *call = node_with(checker, NODE_APPLY, part_type(type, 0), span, operands);
    call->actions |= ACTS_ON_WORLD;
    return call;
}
