// What a name, a call or a field refers to. The user's names come before the built-in ones.
#include "frontend/check/call.h"

#include "frontend/check/annotation.h"
#include "frontend/check/columns.h"
#include "frontend/check/expression.h"
#include "frontend/check/files.h"
#include "frontend/check/format.h"
#include "frontend/check/function.h"
#include "frontend/check/habit.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/pattern.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"
#include "frontend/check/trap.h"

Node *call_named_builtin(Checker *checker, const Syntax *syntax, Nodes arguments) {
    const Name *name = syntax->name->folded;
    Overloads overloads = overloads_of(checker, name);
    if (!overloads.count)
        return refuse_unknown_function(checker, syntax);
    if (any_invalid(arguments) || refuse_year_of_column(checker, name, arguments, syntax->focus))
        return invalid_node(checker, syntax->span);
    FOR_EACH (signature, overloads) {
        const Builtin *builtin = (*signature)->builtin;
        Node *form = builtin->flags & BUILTIN_FORM
                         ? apply_form(checker, builtin, arguments, syntax->focus)
                         : NULL;
        if (form)
            return form;
    }
    if (refuse_format_as_template(checker, syntax, arguments))
        return invalid_node(checker, syntax->span);
    int errors = checker->unit->error_count;
    Node *call = call_builtin(checker, name->text, arguments, syntax->focus);
    const char *habit = checker->unit->error_count > errors ? habit_of_call(name, arguments) : NULL;
    if (habit)
        report_hint(checker->unit, "%s", habit);
    return compile_format(checker, check_pattern_call(checker, call));
}

// A constant that is written as a literal stands in for its name.
static Node *read_named(Checker *checker, Variable *variable, Span span) {
    if (!variable->is_constant || variable->first_value->kind != NODE_CONSTANT)
        return with_facts(checker, read_variable(checker, variable, span));
    Node *constant = new_node(checker, NODE_CONSTANT, variable->type, span);
    constant->variable = variable;
    if (type_storage(variable->type) == STORAGE_TEXT)
        constant->text = variable->first_value->text;
    else
        constant->number = variable->first_value->number; // as wide as any other
    return constant;
}

Node *check_name(Checker *checker, const Syntax *syntax) {
    Node *column = try_column(checker, syntax);
    if (column)
        return column;
    Variable *variable = find_variable(checker, syntax->name);
    if (variable) {
        note_variable_read(checker, syntax);
        return read_named(checker, variable, syntax->focus);
    }
    if (is_none(syntax->name))
        return none_constant(checker, syntax->focus);
    // In a function, the name of a script's variable must not quietly mean a built-in.
    if (checker->function && meaning_of(checker, syntax->name)->is_script_variable)
        return refuse_unknown_name(checker, syntax);
    Function *function = meaning_of(checker, syntax->name)->function;
    if (function)
        return function_as_value(checker, function, syntax->focus);
    const Type *type = find_declared_type(checker, syntax, true);
    Node *values = type ? values_of_type(checker, type, syntax->focus) : NULL;
    if (values)
        return values;
    if (names_rows(syntax))
        return check_rows(checker, syntax, NULL);
    Overloads overloads = overloads_of(checker, syntax->name->folded);
    FOR_EACH (signature, overloads) {
        unsigned flags = (*signature)->builtin->flags;
        if (flags & BUILTIN_BARE)
            return call_named_builtin(checker, syntax, NO_NODES);
        if (flags & BUILTIN_ON_THIS && !queries_records(checker)) {
            Node *subject = read_this(checker, syntax->focus);
            return call_named_builtin(checker, syntax, NODES(subject));
        }
    }
    return refuse_unknown_name(checker, syntax);
}

// The variable of this name if it holds a function, or else NULL.
static Node *function_variable(Checker *checker, const Syntax *syntax) {
    Variable *variable = find_variable(checker, syntax->name);
    if (!variable || (variable->type->kind != TYPE_FUNCTION &&
                      member_of_kind(variable->type, TYPE_FUNCTION) < 0))
        return NULL;
    return read_named(checker, variable, syntax->focus);
}

static Node *call_named(Checker *checker, const Syntax *syntax, Nodes arguments) {
    Node *callee = function_variable(checker, syntax);
    if (callee)
        return apply_function(checker, callee, arguments, syntax->focus);
    if (meaning_of(checker, syntax->name)->lacks_result)
        return invalid_node(checker, syntax->span);
    Function *function = meaning_of(checker, syntax->name)->function;
    return function ? call_function(checker, function, arguments, syntax->focus)
                    : call_named_builtin(checker, syntax, arguments);
}

static bool is_unknown_function(Checker *checker, const Syntax *syntax) {
    return !meaning_of(checker, syntax->name)->function && !function_variable(checker, syntax) &&
           !overloads_of(checker, syntax->name->folded).count;
}

Node *check_call(Checker *checker, const Syntax *syntax) {
    const Meaning *meaning = meaning_of(checker, syntax->name);
    const Type *type = meaning->type || meaning->function || !names_error(syntax->name)
                           ? meaning->type
                           : error_type(checker);
    if (type && type->is_error)
        doubt_message(checker, syntax);
    if (type && !function_variable(checker, syntax))
        return construct_record(checker, type, syntax);
    bool is_built_in = syntax->kind == SYNTAX_CALL &&
                       !meaning_of(checker, syntax->name)->function &&
                       !function_variable(checker, syntax);
    if (is_built_in) {
        Node *special =
            names_rows(syntax) ? check_rows(checker, syntax, NULL) : try_total(checker, syntax);
        if (special)
            return special;
    }
    bool is_foreign = is_unknown_function(checker, syntax) && habit_of_function(syntax->name);
    // The arguments of a foreign function are as foreign, as in `sorted(l, key = len)`.
    if (is_foreign && syntax->kind == SYNTAX_CALL)
        return refuse_unknown_function(checker, syntax);
    Nodes arguments = {0};
    FOR_EACH (each, syntax->children) {
        APPEND(checker->arena, arguments, check_expression(checker, *each));
        if (syntax->kind != SYNTAX_METHOD || arguments.count > 1)
            continue;
        // What had an error may have been a record with a function of this name.
        if (is_invalid(arguments.items[0]) && is_unknown_function(checker, syntax))
            return invalid_node(checker, syntax->span);
        if (is_foreign && arguments.items[0]->type->kind != TYPE_RECORD)
            return refuse_unknown_function(checker, syntax);
    }
    if (is_built_in && refuse_stray_total(checker, syntax, arguments))
        return invalid_node(checker, syntax->span);
    if (syntax->name->text[0] == '<')
        return check_pattern_test(checker, syntax->name->text, arguments, syntax->focus);
    Node *field = syntax->kind == SYNTAX_METHOD && arguments.count
                      ? record_field(checker, arguments.items[0], syntax)
                      : NULL;
    if (field && type_mentions(field->type, TYPE_FUNCTION) && !is_collection(field->type))
        return apply_function(checker, with_facts(checker, field),
                              (Nodes){.items = arguments.items + 1, .count = arguments.count - 1},
                              syntax->focus);
    return call_named(checker, syntax, arguments);
}

Node *try_field(Checker *checker, Node *receiver, const Syntax *syntax) {
    Node *field = record_field(checker, receiver, syntax);
    if (field)
        return read_column(checker, field, false);
    const char *name = arena_format(checker->arena, ".%s", syntax->name->folded->text);
    return try_builtin(checker, name, NODES(receiver), syntax->focus);
}

Node *check_field(Checker *checker, const Syntax *syntax) {
    const Syntax *left = child(syntax, 0);
    const Type *type = left->kind == SYNTAX_NAME && !find_variable(checker, left->name)
                           ? meaning_of(checker, left->name)->type
                           : NULL;
    if (type && type->kind == TYPE_ENUM)
        return enum_member(checker, type, syntax);
    Node *receiver = check_expression(checker, child(syntax, 0));
    Node *field = try_field(checker, receiver, syntax);
    if (field)
        return field;
    if (is_unknown_function(checker, syntax))
        return refuse_unknown_field(checker, syntax, receiver->type);
    return call_named(checker, syntax, NODES(receiver));
}
