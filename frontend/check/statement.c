// Checks statements and blocks.
#include "frontend/check/statement.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/columns.h"
#include "frontend/check/expression.h"
#include "frontend/check/files.h"
#include "frontend/check/function.h"
#include "frontend/check/missing_result.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/place.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"
#include "frontend/check/trap.h"

#include <string.h>

// Gives each line of the value to the row `one`, or a list in memory to `all` if there is such a
// row.
static Node *output(Checker *checker, const char *one, const char *all, Node *value, Span span) {
    if (!is_collection(value->type)) {
        Node *text = as_text(checker, value);
        return call_builtin(checker, one, NODES(text), span);
    }
    Node *list = require(checker, value, text_list_type(checker), "what is printed");
    if (all && !is_stream(list))
        return call_builtin(checker, all, NODES(list), span);
    Variable *line = new_variable(checker, checker->this_name, element_type(list->type), span);
    Node *statement = output(checker, one, all, read_variable(checker, line, span), span);
    Node *body = new_statement(checker, NODE_BLOCK, span, NODES(statement));
    Node *loop = new_statement(checker, NODE_LOOP, span, NODES(list, body));
    loop->variable = line;
    return loop;
}

static Node *print(Checker *checker, Node *value, Span span) {
    return has_rows(value->type) ? print_table(checker, value, STYLE_PRINTED, span)
                                 : output(checker, "<print>", "<print all>", value, span);
}

static Node *check_print(Checker *checker, const Syntax *syntax) {
    const Syntax *written = child(syntax, 0);
    if (written && written->kind == SYNTAX_STYLED)
        return print_table(checker, check_optional(checker, child(written, 0)), written->style,
                           syntax->span);
    Node *value = written ? check_optional(checker, written) : read_this(checker, syntax->span);
    return print(checker, value, syntax->span);
}

static Node *check_bare(Checker *checker, const Syntax *syntax) {
    Node *refusal = refuse_multiple_assignment(checker, child(syntax, 0));
    Node *value = refusal ? refusal : check_any(checker, child(syntax, 0));
    if (syntax == checker->last_statement)
        return give_result(checker, value);
    note_bare_value(checker, child(syntax, 0), value);
    bool takes_out =
        value->kind == NODE_BUILTIN && value->operands.count && operand(value, 0)->is_lent;
    return value->type->kind == TYPE_VOID || takes_out ? value
                                                       : print(checker, value, syntax->span);
}

// Each branch knows that its own condition held and that those before it did not. What follows the
// `if` knows the same of the leading conditions whose branches never reach it.
static Node *check_if(Checker *checker, const Syntax *syntax) {
    Node *node = new_statement(checker, NODE_IF, syntax->span, NO_NODES);
    int lasting = mark_facts(checker);
    bool all_leave = true;
    int count = syntax->children.count;
    for (int i = 0; i + 1 < count; i += 2) {
        Node *condition = check_condition(checker, child(syntax, i));
        int known = mark_facts(checker);
        learn(checker, condition, true);
        Node *block = check_block(checker, child(syntax, i + 1));
        drop_facts(checker, known);
        learn(checker, condition, false);
        all_leave = all_leave && !falls_through(block);
        lasting = all_leave ? mark_facts(checker) : lasting;
        add_operand(checker, node, condition);
        add_operand(checker, node, block);
    }
    if (count % 2)
        add_operand(checker, node, check_block(checker, child(syntax, count - 1)));
    drop_facts(checker, lasting);
    return node;
}

static Node *check_fail(Checker *checker, const Syntax *syntax) {
    Node *value = check_expression(checker, child(syntax, 0));
    Node *message =
        value->type->is_error ? field_at(checker, value, 0, value->span) : as_text(checker, value);
    return call_builtin(checker, "<fail>", NODES(message), syntax->span);
}

Node *failure_if(Checker *checker, Node *condition, const char *message, Span span) {
    Node *text = text_constant(checker, (Text){message, (uint32_t)strlen(message), 0}, span);
    Node *failure = call_builtin(checker, "<fail>", NODES(text), span);
    Node *block = new_statement(checker, NODE_BLOCK, span, NODES(failure));
    return new_statement(checker, NODE_IF, span, NODES(condition, block));
}

static Node *check_expect(Checker *checker, const Syntax *syntax) {
    enum { LONGEST_QUOTE = 200 };
    Node *condition = check_condition(checker, child(syntax, 0));
    learn(checker, condition, true);
    Span span = child(syntax, 0)->span;
    const char *written =
        arena_copy_text(checker->arena, checker->unit->source + span.start, span.end - span.start);
    const char *message = strlen(written) > LONGEST_QUOTE || strchr(written, '\n')
                              ? "expectation failed"
                              : arena_format(checker->arena, "expectation failed: %s", written);
    Node *fails = node_with(checker, NODE_NOT, condition->type, span, NODES(condition));
    return failure_if(checker, fails, message, syntax->span);
}

static Node *check_command(Checker *checker, const Syntax *syntax, const char *builtin,
                           const char *role) {
    Node *value = child(syntax, 0) ? check_expression(checker, child(syntax, 0))
                                   : whole_constant(checker, TYPE_NUMBER, 0, syntax->span);
    value = require_kind(checker, value, TYPE_NUMBER, role);
    return call_builtin(checker, builtin, NODES(value), syntax->span);
}

Node *check_statement(Checker *checker, const Syntax *syntax) {
    if (syntax->kind == SYNTAX_PRINT || syntax->kind == SYNTAX_PUT || syntax->kind == SYNTAX_WARN ||
        syntax->kind == SYNTAX_FAIL)
        doubt_message(checker, syntax);
    switch (syntax->kind) {
    case SYNTAX_BLOCK:
        return check_block(checker, syntax);
    case SYNTAX_PRINT:
        return check_print(checker, syntax);
    case SYNTAX_PUT:
    case SYNTAX_WARN:
        return output(checker, syntax->kind == SYNTAX_PUT ? "<put>" : "<warn>", NULL,
                      check_optional(checker, child(syntax, 0)), syntax->span);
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
    case SYNTAX_FOR:
        return check_for(checker, syntax);
    case SYNTAX_DECLARE:
        return check_declaration(checker, syntax);
    case SYNTAX_RETURN:
        return check_return_once(checker, syntax);
    case SYNTAX_EXPECT:
        return check_expect(checker, syntax);
    case SYNTAX_FAIL:
        return check_fail(checker, syntax);
    case SYNTAX_BREAK:
    case SYNTAX_CONTINUE:
        return check_jump(checker, syntax);
    case SYNTAX_FILE_COMMAND:
        return check_file_command(checker, syntax);
    case SYNTAX_INSIDE:
        return check_inside(checker, syntax);
    case SYNTAX_LOG:
        return check_log(checker, syntax);
    case SYNTAX_SLEEP:
        return check_command(checker, syntax, "<sleep>", "the seconds to sleep");
    case SYNTAX_EXIT:
        return check_command(checker, syntax, "<exit>", "an exit status");
    default:
        return invalid_node(checker, syntax->span);
    }
}

bool is_declaration(const Syntax *syntax) {
    return syntax->kind == SYNTAX_FUNCTION || syntax->kind == SYNTAX_RECORD ||
           syntax->kind == SYNTAX_ENUM || syntax->kind == SYNTAX_ALIAS;
}

Node *check_block(Checker *checker, const Syntax *syntax) {
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    int outer = open_scope(checker);
    int known = mark_facts(checker);
    FOR_EACH (statement, syntax->children)
        if (!is_declaration(*statement)) {
            bool was_postponed = checker->tables.postponed != NULL;
            Watch watch = watch_columns(checker);
            add_operand(checker, block, check_statement(checker, *statement));
            blame_columns(checker, watch, *statement);
            if (!was_postponed)
                note_postponed(checker, syntax, (int)(statement - syntax->children.items));
        }
    drop_facts(checker, known);
    close_scope(checker, outer);
    return block;
}

Node *check_outermost(Checker *checker, const Syntax *syntax) {
    note_missing_results(checker, syntax);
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
