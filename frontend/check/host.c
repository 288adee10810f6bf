// What embedding adds to a script: the things that its host forbids, and the expression, which is a
// script whose statements are the body of a function and whose last statement is that one's result.
#include "frontend/check/checker.h"

#include "frontend/check/cast.h"
#include "frontend/check/node.h"
#include "frontend/check/statement.h"

bool has_capability(Checker *checker, unsigned capabilities, Span span) {
    static const struct {
        Capability capability;
        const char *action;
    } actions[] = {
        {CAPABILITY_OUTPUT, "print"},
        {CAPABILITY_INPUT, "read standard input"},
        {CAPABILITY_FILES, "use files"},
        {CAPABILITY_SLEEP, "sleep"},
        {CAPABILITY_EXTERN, "call C functions"},
        {CAPABILITY_RUN, "start programs"},
        {CAPABILITY_ENVIRONMENT, "read the environment"},
    };
    for (int i = 0; i < COUNT_OF(actions); i++) {
        if (capabilities & checker->unit->host.forbidden & actions[i].capability) {
            report_error(checker->unit, span, "this script is not allowed to %s",
                         actions[i].action);
            return false;
        }
    }
    return true;
}

static Syntax *copy_syntax(Checker *checker, const Syntax *syntax, int child_count) {
    Syntax *copy = NEW(checker->arena, Syntax);
    *copy = *syntax;
    copy->children.items = NULL;
    copy->children.count = copy->children.capacity = 0;
    for (int i = 0; i < child_count; i++)
        APPEND(checker->arena, copy->children, syntax->children.items[i]);
    return copy;
}

const Syntax *as_function(Checker *checker, const Syntax *script) {
    const Syntax *header = child(script, 0);
    Syntax *outer = copy_syntax(checker, script, 0);
    if (!header || header->kind != SYNTAX_FUNCTION || !header->children.count)
        return outer; // the parser has said why
    Syntax *body = copy_syntax(checker, script, 0);
    Syntax *function = copy_syntax(checker, header, 2);
    APPEND(checker->arena, function->children, body);
    APPEND(checker->arena, outer->children, function);
    for (int i = 1; i < script->children.count; i++) {
        Syntax *each = script->children.items[i];
        bool stays = is_declaration(each) || (each->kind == SYNTAX_DECLARE && each->is_constant);
        APPEND(checker->arena, (stays ? outer : body)->children, each);
    }
    checker->last_statement = body->children.count ? child(body, body->children.count - 1) : NULL;
    const Syntax *last = checker->last_statement;
    if (!last || (last->kind != SYNTAX_BARE && last->kind != SYNTAX_INVALID)) {
        report_error(checker->unit, last ? last->span : script->span,
                     "an expression must end with its value");
        APPEND(checker->arena, body->children, NEW(checker->arena, Syntax));
    }
    return outer;
}

Node *give_result(Checker *checker, Node *value) {
    Variable *result = checker->function->result;
    if (value->type->kind == TYPE_VOID)
        return REFUSE(checker, value->span, "this call gives no value");
    if (result->type->kind == TYPE_VOID)
        result->type = value->type;
    Node *node = new_statement(checker, NODE_RETURN, value->span,
                               NODES(require(checker, value, result->type, "the result")));
    node->variable = result;
    return node;
}
