// The script's own functions: their headers, their bodies and calls of them.
#include "frontend/check/function.h"

#include "frontend/check/annotation.h"
#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/place.h"
#include "frontend/check/scope.h"
#include "frontend/check/statement.h"

bool claim_name(Checker *checker, const Syntax *declaration) {
    Meaning *meaning = meaning_of(checker, declaration->name);
    bool is_free = !meaning->function && !meaning->type;
    if (is_free)
        meaning->declared_at = declaration->focus;
    else
        report_clash(checker, meaning->function ? "function" : "type", declaration->name,
                     meaning->declared_at, declaration->focus);
    return is_free;
}

static bool calls_c(const Function *function) {
    return function->foreign && function->foreign->library;
}

static const Type *resolve_result(Checker *checker, Function *function, const Syntax *syntax) {
    if (!syntax)
        return type_of_kind(checker, TYPE_VOID);
    return calls_c(function) ? resolve_c_type(checker, syntax, &function->foreign->result)
                             : resolve_type(checker, syntax);
}

static void add_parameter(Checker *checker, Function *function, const Syntax *syntax) {
    FOR_EACH (other, function->parameters)
        if ((*other)->name == syntax->name)
            report_error(checker->unit, syntax->focus, "there is already a parameter `%s`",
                         syntax->name->text);
    if (syntax->name->folded == checker->this_name || syntax->name->folded == checker->index_name)
        report_error(checker->unit, syntax->focus, "a parameter cannot be called `%s`",
                     syntax->name->text);
    const Type *type =
        calls_c(function)
            ? resolve_c_type(checker, child(syntax, 0),
                             &function->foreign->parameters[function->parameters.count])
            : resolve_type(checker, child(syntax, 0));
    Variable *parameter = new_variable(checker, syntax->name, type, syntax->focus);
    parameter->is_ref = syntax->is_ref;
    APPEND(checker->arena, function->parameters, parameter);
}

Function *declare_function(Checker *checker, const Syntax *syntax) {
    Function *function = NEW(checker->arena, Function);
    *function = (Function){.name = syntax->name,
                           .span = syntax->focus,
                           .id = checker->program->functions.count,
                           .is_faulty = !syntax->children.count};
    APPEND(checker->arena, checker->program->functions, function);
    if (function->is_faulty)
        return function;
    function->is_exported = syntax->linkage == LINKAGE_EXPORT;
    if (syntax->linkage == LINKAGE_EXTERN) {
        function->foreign = declare_foreign(checker, syntax);
        function->body = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    }
    FOR_EACH (parameter, child(syntax, 0)->children)
        add_parameter(checker, function, *parameter);
    const Type *result = resolve_result(checker, function, child(syntax, 1));
    function->result = new_variable(checker, name_of(checker, "result"), result, syntax->focus);
    if (syntax->linkage != LINKAGE_PRIVATE)
        check_border(checker, function, syntax);
    return function;
}

void declare_functions(Checker *checker, const Syntax *script) {
    FOR_EACH (syntax, script->children) {
        if ((*syntax)->kind != SYNTAX_FUNCTION)
            continue;
        Function *function = declare_function(checker, *syntax);
        if (claim_name(checker, *syntax))
            meaning_of(checker, function->name)->function = function;
    }
}

static bool breaks_out(const Node *node) {
    if (node->kind == NODE_WHILE || node->kind == NODE_LOOP)
        return false;
    FOR_EACH (each, node->operands)
        if (breaks_out(*each))
            return true;
    return node->kind == NODE_BREAK;
}

bool falls_through(const Node *statement) {
    int count = statement->operands.count;
    switch (statement->kind) {
    case NODE_INVALID: // it may have been a `return`
    case NODE_RETURN:
    case NODE_BREAK:
    case NODE_CONTINUE:
        return false;
    case NODE_BLOCK:
        FOR_EACH (each, statement->operands)
            if (!falls_through(*each))
                return false;
        return true;
    case NODE_IF:
        for (int i = 1; i < count; i += 2)
            if (falls_through(operand(statement, i)))
                return true;
        return count % 2 == 0 || falls_through(operand(statement, count - 1));
    case NODE_WHILE:
        return operand(statement, 0)->kind != NODE_CONSTANT || !operand(statement, 0)->whole ||
               breaks_out(operand(statement, 1));
    default:
        return !has_flag(statement, BUILTIN_NEVER_RETURNS);
    }
}

static void check_body(Checker *checker, Function *function, const Syntax *block) {
    checker->function = function;
    int outer = open_scope(checker);
    FOR_EACH (parameter, function->parameters)
        bind_name(checker, (*parameter)->name, *parameter);
    function->body = check_outermost(checker, block);
    close_scope(checker, outer);
    require_return(checker, function);
}

void require_return(Checker *checker, const Function *function) {
    const Type *result = function->result->type;
    if (type_storage(result) != STORAGE_NONE && falls_through(function->body))
        report_error(checker->unit, function->span, "`%s` can reach its end without returning %s",
                     function->name->text, a_type(checker, result));
}

void check_functions(Checker *checker, const Syntax *script, const Node *block, int first) {
    FOR_EACH (statement, block->operands) {
        Variable *variable = (*statement)->kind == NODE_DECLARE ? (*statement)->variable : NULL;
        if (variable)
            variable->is_top_level = variable->is_constant;
        if (variable && variable->is_constant)
            bind_name(checker, variable->name, variable);
        else if (variable)
            meaning_of(checker, variable->name)->is_script_variable = true;
    }
    check_bodies(checker, script, first);
}

void check_bodies(Checker *checker, const Syntax *script, int first) {
    FOR_EACH (syntax, script->children) {
        Function *function =
            (*syntax)->kind == SYNTAX_FUNCTION ? checker->program->functions.items[first++] : NULL;
        if (function && !function->is_faulty && !function->foreign)
            check_body(checker, function, child(*syntax, 2));
    }
}

Node *check_return(Checker *checker, const Syntax *syntax) {
    const Function *function = checker->function;
    if (!function) {
        report_error(checker->unit, syntax->focus, "`return` is outside any function");
        report_hint(checker->unit, "`exit` ends the script");
        return invalid_node(checker, syntax->span);
    }
    const Type *type = function->result->type;
    Node *node = new_statement(checker, NODE_RETURN, syntax->span, NO_NODES);
    node->variable = function->result;
    if (!child(syntax, 0) && type_storage(type) != STORAGE_NONE)
        return REFUSE(checker, syntax->span, "`%s` must return %s", function->name->text,
                      a_type(checker, type));
    if (!child(syntax, 0))
        return node;
    Node *value = check_expression(checker, child(syntax, 0));
    if (type->kind == TYPE_VOID && !is_invalid(value)) {
        report_error(checker->unit, value->span, "`%s` has no result type", function->name->text);
        report_hint(checker->unit, "give it one after its parameters: `%s(...): %s`",
                    function->name->text, value->type->name);
        return invalid_node(checker, syntax->span);
    }
    // As any record it would cast to Text, and the failure would pass for a result.
    if (value->type->is_error && type != value->type && member_of(type, value->type) < 0 &&
        type->kind != TYPE_INVALID) {
        report_error(checker->unit, value->span, "`%s` cannot return an Error",
                     function->name->text);
        report_hint(checker->unit, "make its result `%s | Error`, or end the script with `fail`",
                    type->name);
        return invalid_node(checker, syntax->span);
    }
    const char *role = arena_format(checker->arena, "the result of `%s`", function->name->text);
    add_operand(checker, node, require(checker, value, type, role));
    return node;
}

static bool lends_twice(Nodes arguments, int position) {
    const Node *last = arguments.items[position];
    for (int i = 0; i < position && last->kind == NODE_VARIABLE; i++)
        if (arguments.items[i]->is_lent && place_root(arguments.items[i]) == last->variable)
            return true;
    return false;
}

Node *call_function(Checker *checker, Function *function, Nodes arguments, Span span) {
    if (function->is_faulty || any_invalid(arguments))
        return invalid_node(checker, span);
    int count = function->parameters.count;
    if (arguments.count != count)
        return REFUSE(checker, span, "`%s` takes %d argument%s, but gets %d", function->name->text,
                      count, count == 1 ? "" : "s", arguments.count);
    for (int i = 0; i < count; i++) {
        const Variable *parameter = function->parameters.items[i];
        Node **argument = &arguments.items[i];
        const char *role = arena_format(checker->arena, "the argument `%s` of `%s`",
                                        parameter->name->text, function->name->text);
        const Type *type = type_to_pass(checker, function, i, *argument);
        *argument = parameter->is_ref ? lend(checker, *argument, type)
                                      : require(checker, *argument, type, role);
        if ((*argument)->is_lent && lends_twice(arguments, i))
            return REFUSE(checker, (*argument)->span, "`%s` is already passed as a `ref` here",
                          (*argument)->variable->name->text);
    }
    Node *call = node_with(checker, NODE_CALL, function->result->type, span, arguments);
    call->function = function;
    call->actions |= ACTS_ON_WORLD;
    return call;
}
