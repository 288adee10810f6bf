// Checks statements and blocks, and a script as a whole.
#include "frontend/check/checker.h"

static Node *print(Checker *checker, Node *value, Span span) {
    if (type_storage(value->type) != STORAGE_COUNTED) {
        Node *text = as_text(checker, value);
        return call_builtin(checker, "<print>", NODES(text), span);
    }
    Node *list = require(checker, value, text_list_type(checker), "what is printed");
    if (!is_stream(list))
        return call_builtin(checker, "<print all>", NODES(list), span);
    Variable *line = new_variable(checker, checker->this_name, element_type(list->type), span);
    Node *statement = print(checker, read_variable(checker, line, span), span);
    Node *body = new_statement(checker, NODE_BLOCK, span, NODES(statement));
    Node *loop = new_statement(checker, NODE_LOOP, span, NODES(list, body));
    loop->variable = line;
    return loop;
}

static Node *check_print(Checker *checker, const Syntax *syntax) {
    Node *value = child(syntax, 0) ? check_expression(checker, child(syntax, 0))
                                   : read_this(checker, syntax->span);
    return print(checker, value, syntax->span);
}

static Node *check_bare(Checker *checker, const Syntax *syntax) {
    Node *value = check_any(checker, child(syntax, 0));
    return value->type->kind == TYPE_VOID ? value : print(checker, value, syntax->span);
}

static Node *check_if(Checker *checker, const Syntax *syntax) {
    Node *node = new_statement(checker, NODE_IF, syntax->span, NO_NODES);
    for (int i = 0; i < syntax->children.count; i++) {
        bool is_condition = i % 2 == 0 && i + 1 < syntax->children.count;
        add_operand(checker, node,
                    is_condition ? check_condition(checker, child(syntax, i))
                                 : check_block(checker, child(syntax, i)));
    }
    return node;
}

static Node *check_command(Checker *checker, const Syntax *syntax, const char *builtin,
                           const char *role) {
    Node *value = child(syntax, 0) ? check_expression(checker, child(syntax, 0))
                                   : whole_constant(checker, TYPE_NUMBER, 0, syntax->span);
    value = require_kind(checker, value, TYPE_NUMBER, role);
    return call_builtin(checker, builtin, NODES(value), syntax->span);
}

static Node *check_statement(Checker *checker, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_BLOCK:
        return check_block(checker, syntax);
    case SYNTAX_PRINT:
        return check_print(checker, syntax);
    case SYNTAX_BARE:
        return check_bare(checker, syntax);
    case SYNTAX_ASSIGN:
        return check_assignment(checker, syntax);
    case SYNTAX_SWAP:
        return check_swap(checker, syntax);
    case SYNTAX_ADD:
    case SYNTAX_REMOVE:
    case SYNTAX_REVERSE:
    case SYNTAX_ORDER:
        return check_list_change(checker, syntax);
    case SYNTAX_IF:
        return check_if(checker, syntax);
    case SYNTAX_WHILE:
        return check_while(checker, syntax);
    case SYNTAX_REPEAT:
        return check_repeat(checker, syntax);
    case SYNTAX_BREAK:
    case SYNTAX_CONTINUE:
        return check_jump(checker, syntax);
    case SYNTAX_SLEEP:
        return check_command(checker, syntax, "<sleep>", "the seconds to sleep");
    case SYNTAX_EXIT:
        return check_command(checker, syntax, "<exit>", "an exit status");
    default:
        return invalid_node(checker, syntax->span);
    }
}

Node *check_block(Checker *checker, const Syntax *syntax) {
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    int outer = open_scope(checker);
    FOR_EACH (statement, syntax->children)
        add_operand(checker, block, check_statement(checker, *statement));
    close_scope(checker, outer);
    return block;
}

// Checks a body in which, outside any loop, `this` is "" and `index` is 0.
static Node *check_outermost(Checker *checker, const Syntax *syntax) {
    Span span = {syntax->span.start, syntax->span.start};
    int outer = open_scope(checker);
    Node *values[] = {text_constant(checker, (Text){.bytes = ""}, span),
                      whole_constant(checker, TYPE_NUMBER, 0, span)};
    Variable *variables[] = {declare(checker, checker->this_name, values[0]->type, span),
                             declare(checker, checker->index_name, values[1]->type, span)};
    Node *body = check_block(checker, syntax);
    close_scope(checker, outer);

    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    for (int i = 0; i < COUNT_OF(variables); i++)
        if (variables[i]->is_read)
            add_operand(checker, block, declaration(checker, variables[i], values[i], span));
    FOR_EACH (statement, body->operands)
        add_operand(checker, block, *statement);
    return block;
}

Program *check_script(Unit *unit, const Syntax *script) {
    Program *program = NEW(&unit->arena, Program);
    types_start(&program->types, &unit->arena);
    Checker checker = {
        .unit = unit, .arena = &unit->arena, .program = program, .types = &program->types};
    checker.this_name = name_of(&checker, "this");
    checker.index_name = name_of(&checker, "index");
    program->script = check_outermost(&checker, script);
    return program;
}
