// Scripts, blocks and statements. An expression takes every operator that can continue it, across
// line ends too, so a statement only has to check that nothing else is left on its last line.
#include "frontend/parse/parser.h"

#include <string.h>

static void parse_statement_into(Parser *parser, Syntax *block);

bool at_statement_end(const Parser *parser) {
    return peek(parser)->starts_line || at(parser, TOKEN_SEMICOLON) ||
           at(parser, TOKEN_CLOSE_CURLY) || at(parser, TOKEN_END);
}

// statements = (statement | ";")*
static void parse_statements(Parser *parser, Syntax *block) {
    while (!at(parser, TOKEN_END) && !at(parser, TOKEN_CLOSE_CURLY))
        if (!accept_token(parser, TOKEN_SEMICOLON))
            parse_statement_into(parser, block);
}

// After an earlier error a curly bracket without a partner is most likely its echo.
static void report_unpaired(Parser *parser, const Token *bracket, const char *message) {
    if (parser->unit->error_count == 0)
        report_error(parser->unit, bracket->span, "%s", message);
}

// body = "{" statements "}" | "=>" statement
Syntax *parse_body(Parser *parser) {
    const Token *open = advance(parser);
    Syntax *block = new_syntax(parser, SYNTAX_BLOCK, open->span);
    int outer_variables = parser->variables.count;
    enter_nesting(parser);
    if (open->kind == TOKEN_OPEN_CURLY) {
        parse_statements(parser, block);
        if (!accept_token(parser, TOKEN_CLOSE_CURLY)) {
            report_unpaired(parser, open, "this `{` is never closed with `}`");
            add_child(parser, block, new_syntax(parser, SYNTAX_INVALID, open->span));
        }
    } else if (at(parser, TOKEN_END) || at(parser, TOKEN_SEMICOLON) ||
               at(parser, TOKEN_CLOSE_CURLY)) {
        fail_expecting(parser, "a statement", NULL);
    } else {
        parse_statement_into(parser, block);
    }
    leave_nesting(parser);
    forget_variables(parser, outer_variables);
    return finish_node(parser, block);
}

// block = "{" statements "}"
static Syntax *parse_block(Parser *parser) {
    if (at(parser, TOKEN_OPEN_CURLY))
        return parse_body(parser);
    fail_expecting(parser, "`{`",
                   at(parser, TOKEN_DOUBLE_ARROW)
                       ? "`=>` follows a condition that stands alone: `x > 0 => print x`"
                       : "the statements of `if`, `else` and `while` go between `{` and `}`");
    return NULL;
}

// if = "if" expression block ("else" "if" expression block)* ("else" block)?
static Syntax *parse_if(Parser *parser) {
    Syntax *node = new_syntax(parser, SYNTAX_IF, peek(parser)->span);
    while (accept_token(parser, TOKEN_IF)) {
        add_child(parser, node, parse_expression(parser));
        add_child(parser, node, parse_block(parser));
        if (!accept_token(parser, TOKEN_ELSE))
            return node;
    }
    add_child(parser, node, parse_block(parser));
    return node;
}

// while = "while" expression block
static Syntax *parse_while(Parser *parser) {
    Syntax *node = new_syntax(parser, SYNTAX_WHILE, advance(parser)->span);
    add_child(parser, node, parse_expression(parser));
    add_child(parser, node, parse_block(parser));
    return node;
}

static const char *const for_hint =
    "write `for x in LIST { }`, `for i in 1..10 { }` or `for key, value in MAP { }`";

static Syntax *parse_loop_name(Parser *parser) {
    if (!at(parser, TOKEN_WORD))
        fail_expecting(parser, "a name for the element", for_hint);
    Syntax *node = new_syntax(parser, SYNTAX_NAME, parser->next->span);
    node->name = advance(parser)->name;
    return node;
}

// for = "for" word ("," word)? "in" expression body
static Syntax *parse_for(Parser *parser) {
    Syntax *node = new_syntax(parser, SYNTAX_FOR, advance(parser)->span);
    Syntax *first = parse_loop_name(parser);
    Syntax *second = accept_token(parser, TOKEN_COMMA) ? parse_loop_name(parser) : NULL;
    add_child(parser, node, first);
    add_child(parser, node, second);
    if (!accept_token(parser, TOKEN_IN))
        fail_expecting(parser, "`in`", for_hint);
    add_child(parser, node, parse_expression(parser));
    if (!at(parser, TOKEN_OPEN_CURLY) && !at(parser, TOKEN_DOUBLE_ARROW)) {
        fail_expecting(parser, "`{` or `=>`", for_hint);
        return node;
    }
    int outer_variables = parser->variables.count;
    declare_variable(parser, first->name);
    if (second)
        declare_variable(parser, second->name);
    add_child(parser, node, parse_body(parser));
    forget_variables(parser, outer_variables);
    return node;
}

// print  = "print" (expression style)?
// return = "return" expression?
static Syntax *parse_optional_value(Parser *parser, SyntaxKind kind) {
    Span focus = advance(parser)->span;
    Syntax *value = at_statement_end(parser) ? NULL : parse_expression(parser);
    return new_unary(parser, kind, focus,
                     value && kind == SYNTAX_PRINT ? parse_style(parser, value) : value);
}

// bare-or-repeat = expression (style | body)?
static Syntax *parse_bare_or_repeat(Parser *parser) {
    Syntax *value = parse_style(parser, parse_expression(parser));
    if (value->kind == SYNTAX_STYLED)
        return new_unary(parser, SYNTAX_PRINT, value->focus, value);
    if (!at(parser, TOKEN_OPEN_CURLY) && !at(parser, TOKEN_DOUBLE_ARROW))
        return new_unary(parser, SYNTAX_BARE, value->focus, value);
    Span focus = peek(parser)->span;
    return new_binary(parser, SYNTAX_REPEAT, focus, value, parse_body(parser));
}

static Operator assignment_operator(const Token *token) {
    switch (token->kind) {
    case TOKEN_PLUS_EQUAL:
    case TOKEN_PLUS_PLUS:
        return OPERATOR_ADD;
    case TOKEN_MINUS_EQUAL:
    case TOKEN_MINUS_MINUS:
        return OPERATOR_SUBTRACT;
    case TOKEN_STAR_EQUAL:
        return OPERATOR_MULTIPLY;
    case TOKEN_SLASH_EQUAL:
        return OPERATOR_DIVIDE;
    case TOKEN_PERCENT_EQUAL:
        return OPERATOR_REMAINDER;
    default:
        return OPERATOR_NONE;
    }
}

// `f(x) = 1` is a comparison, but `f(x) += 1` can only be a faulty assignment.
static bool at_assignment(const Parser *parser) {
    if (!at(parser, TOKEN_WORD))
        return false;
    const Token *symbol = skip_postfixes(parser, peek(parser) + 1);
    if (symbol->kind != TOKEN_EQUAL)
        return is_assignment_operator(symbol);
    for (const Token *token = peek(parser); token < symbol; token++) {
        if (token->kind == TOKEN_OPEN_ROUND)
            return false;
        if (token->kind == TOKEN_OPEN_SQUARE)
            token += token->partner;
    }
    return true;
}

// assignment = place (("=" | "+=" | "-=" | "*=" | "/=" | "%=") assigned-value | "++" | "--")
static Syntax *parse_assignment(Parser *parser) {
    Syntax *place = parse_place(parser);
    const Token *symbol = advance(parser);
    Syntax *node = new_unary(parser, SYNTAX_ASSIGN, symbol->span, place);
    node->operation = assignment_operator(symbol);
    node->counts = symbol->kind == TOKEN_PLUS_PLUS || symbol->kind == TOKEN_MINUS_MINUS;
    if (node->counts) {
        Syntax *one = new_syntax(parser, SYNTAX_NUMBER, symbol->span);
        one->number = (Number){.coefficient = 1};
        add_child(parser, node, one);
    } else {
        add_child(parser, node, parse_assigned_value(parser));
    }
    return node;
}

// The last statement of an expression is its value, so `status = "open"` is a test there.
static bool ends_expression(const Parser *parser) {
    const Token *token = peek(parser);
    while (token->kind == TOKEN_SEMICOLON)
        token++;
    return parser->unit->host.is_expression && !parser->nesting && !parser->failed &&
           token->kind == TOKEN_END;
}

// Only what follows `x = 1` shows that it was a test, and then it is read a second time. A block on
// the next line cannot belong to a test of a variable that does not exist yet.
static Syntax *parse_assignment_or_test(Parser *parser) {
    const Token *first = peek(parser);
    Syntax *assignment = parse_assignment(parser);
    if (is_unbracketed(assignment->children.items[1], SYNTAX_LAMBDA))
        return assignment;
    bool has_block =
        at(parser, TOKEN_OPEN_CURLY) && (!peek(parser)->starts_line || is_variable(parser, first));
    if (assignment->operation != OPERATOR_NONE ||
        (!has_block && !at(parser, TOKEN_DOUBLE_ARROW) && !ends_expression(parser)))
        return assignment;
    parser->next = first;
    return parse_bare_or_repeat(parser);
}

// statement = block | if | while | for | print | return | "break" | "continue" | declaration
//           | command | assignment | bare-or-repeat
static Syntax *parse_statement(Parser *parser) {
    const Token *first = peek(parser);
    bool is_comparison = is_literal_token(first) && first[1].kind == TOKEN_EQUAL; // `true = x`
    if (first->name && first->kind != TOKEN_WORD && !is_comparison &&
        (is_assignment_operator(first + 1) || first[1].kind == TOKEN_COLON))
        fail_statement(parser, first->span, "this word is reserved, so it cannot be a variable",
                       NULL);
    switch (peek(parser)->kind) {
    case TOKEN_OPEN_CURLY:
        return parse_body(parser);
    case TOKEN_IF:
        return parse_if(parser);
    case TOKEN_WHILE:
        return parse_while(parser);
    case TOKEN_PRINT:
        return parse_optional_value(parser, SYNTAX_PRINT);
    case TOKEN_BREAK:
        return new_syntax(parser, SYNTAX_BREAK, advance(parser)->span);
    case TOKEN_CONTINUE:
        return new_syntax(parser, SYNTAX_CONTINUE, advance(parser)->span);
    case TOKEN_ELSE:
        fail_statement(parser, first->span, "this `else` has no `if`",
                       "it must follow the `}` of an `if`");
        return NULL;
    case TOKEN_FOR:
        return parse_for(parser);
    case TOKEN_RETURN:
        if (!parser->in_function && !parser->in_lambda)
            fail_statement(parser, first->span, "this `return` is not in a function",
                           "end the script with `exit`");
        return parse_optional_value(parser, SYNTAX_RETURN);
    default:
        break;
    }
    Syntax *declaration = parse_declaration(parser);
    if (declaration)
        return declaration;
    Syntax *command = parse_command_statement(parser);
    if (command)
        return command;
    return at_assignment(parser) ? parse_assignment_or_test(parser) : parse_bare_or_repeat(parser);
}

// The variable that the statement may declare, or NULL.
static const Name *declared_name(const Syntax *statement) {
    if (statement && statement->kind == SYNTAX_DECLARE)
        return statement->name;
    if (!statement || statement->kind != SYNTAX_ASSIGN || statement->operation != OPERATOR_NONE)
        return NULL;
    const Syntax *place = statement->children.items[0];
    return place->kind == SYNTAX_NAME ? place->name : NULL;
}

// Of a failed statement only the name that it declares is kept, as each use of that would otherwise
// be one more error. A misplaced function or type is kept at the top level.
static void add_remains(Parser *parser, Syntax *block, Syntax *statement, Span start) {
    if (declared_name(statement)) {
        statement->children.count = 1;
        add_child(parser, statement, new_syntax(parser, SYNTAX_INVALID, statement->focus));
        add_child(parser, block, statement);
        return;
    }
    add_child(parser, block, new_syntax(parser, SYNTAX_INVALID, start));
    if (statement && statement->name &&
        (statement->kind == SYNTAX_FUNCTION || statement->kind == SYNTAX_RECORD ||
         statement->kind == SYNTAX_ENUM || statement->kind == SYNTAX_ALIAS)) {
        statement->children.count = 0;
        add_child(parser, parser->script, statement);
    }
}

static void parse_statement_into(Parser *parser, Syntax *block) {
    const Token *first = peek(parser);
    if (parse_use(parser))
        return;
    Syntax *statement = parse_statement(parser);
    if (!at_statement_end(parser) && parser->next[-1].kind != TOKEN_CLOSE_CURLY)
        fail_expecting_end(parser, first);
    const Name *variable = declared_name(statement);
    if (variable)
        declare_variable(parser, variable);
    if (parser->failed) {
        recover(parser, first);
        add_remains(parser, block, statement, first->span);
    } else {
        add_child(parser, block, statement);
    }
}

// script = (use | statement | ";")*
static void parse_all(Parser *parser, Syntax *script, const Token *tokens) {
    parser->script = script;
    parser->lambdas.count = 0;
    parser->next = tokens;
    collect_top_level_names(parser);
    parse_statements(parser, script);
    while (at(parser, TOKEN_CLOSE_CURLY)) {
        report_unpaired(parser, advance(parser), "this `}` closes no block");
        parse_statements(parser, script);
    }
}

static Syntax *parse_section(Parser *parser, const Token *tokens) {
    Span whole = unit_section(parser->unit, tokens->span)->span;
    Syntax *block = new_syntax(parser, SYNTAX_BLOCK, whole);
    parse_all(parser, block, tokens);
    return block;
}

// A used file is read before the names of the script are known, so they cannot change its meaning.
static Syntax *parse_used(Parser *parser, TokenLists files) {
    if (files.count < 2)
        return NULL;
    Syntax *used = new_syntax(parser, SYNTAX_BLOCK, (Span){0});
    for (int i = 0; i < files.count - 1 && !parser->abandoned; i++) {
        Syntax *file = parse_section(parser, files.items[i]);
        APPEND(&parser->unit->arena, used->children, file);
        parser->abandoned |= !has_only_declarations(parser, file);
    }
    return used;
}

static void declare_inputs(Parser *parser, const Syntax *script) {
    const Syntax *header = script->children.count ? script->children.items[0] : NULL;
    if (header && header->kind == SYNTAX_FUNCTION && header->children.count)
        FOR_EACH (input, header->children.items[0]->children)
            declare_variable(parser, (*input)->name);
}

// The host's callbacks become a file that comes before all others, so that those can call them.
static void share_callbacks(Parser *parser, Syntax *prelude) {
    Arena *arena = &parser->unit->arena;
    int kept = parser->unit->host.is_expression && prelude->children.count;
    Syntax *callbacks = new_syntax(parser, SYNTAX_BLOCK, prelude->span);
    for (int i = kept; i < prelude->children.count; i++)
        APPEND(arena, callbacks->children, prelude->children.items[i]);
    prelude->children.count = kept;
    Syntax *files = prelude->used;
    prelude->used = new_syntax(parser, SYNTAX_BLOCK, files->span);
    APPEND(arena, prelude->used->children, callbacks);
    FOR_EACH (file, files->children)
        APPEND(arena, prelude->used->children, *file);
}

Syntax *parse_script(Unit *unit) {
    if (unit->host.prelude && unit->sections.count == 1)
        unit_add_prelude(unit);
    const Token *prelude =
        unit->host.prelude ? lex_script(unit, unit->sections.items[1].span.start) : NULL;
    TokenLists files = lex_with_used(unit, 0);
    Parser parser = {.unit = unit, .roles = NEW_ARRAY(&unit->arena, Roles, unit->name_count)};
    Span whole = unit->sections.items[0].span;
    Syntax *script = new_syntax(&parser, SYNTAX_BLOCK, whole);
    if (!files.count)
        return script;
    if (prelude)
        parse_all(&parser, script, prelude);
    script->used = parse_used(&parser, files);
    if (prelude && script->used)
        share_callbacks(&parser, script);
    if (unit->host.is_expression)
        declare_inputs(&parser, script);
    if (!parser.abandoned)
        parse_all(&parser, script, files.items[files.count - 1]);
    script->span = whole;
    return parser.abandoned ? new_syntax(&parser, SYNTAX_BLOCK, whole) : script;
}

static bool ends_too_soon(const Unit *unit, const Token *tokens) {
    int depth = 0;
    uint32_t end = 0;
    for (const Token *token = tokens; token->kind != TOKEN_END && depth >= 0; token++) {
        TokenKind kind = token->kind;
        if (kind == TOKEN_INVALID)
            return strstr(token->fault->message, "is never closed") != NULL;
        depth += kind == TOKEN_OPEN_ROUND || kind == TOKEN_OPEN_SQUARE || kind == TOKEN_OPEN_CURLY;
        depth -=
            kind == TOKEN_CLOSE_ROUND || kind == TOKEN_CLOSE_SQUARE || kind == TOKEN_CLOSE_CURLY;
        end = token->span.end;
    }
    FOR_EACH (diagnostic, unit->diagnostics)
        if (depth == 0 && diagnostic->severity == SEVERITY_ERROR)
            return diagnostic->span.start >= end &&
                   unit_section(unit, diagnostic->span)->kind == SECTION_SCRIPT;
    return depth > 0;
}

Syntax *parse_entry(Unit *unit, KnownNames known, bool *is_unfinished) {
    Span whole = unit->sections.items[unit->sections.count - 1].span;
    unit->uses.count = 0;
    TokenLists files = lex_with_used(unit, unit->sections.count - 1);
    Parser parser = {.unit = unit, .roles = NEW_ARRAY(&unit->arena, Roles, unit->name_count)};
    FOR_EACH (each, known)
        parser.roles[each->name->id] = each->roles;
    Syntax *entry = new_syntax(&parser, SYNTAX_BLOCK, whole);
    entry->used = parse_used(&parser, files);
    *is_unfinished = false;
    if (!files.count || parser.abandoned)
        return entry;
    const Token *tokens = files.items[files.count - 1];
    parse_all(&parser, entry, tokens);
    *is_unfinished = !parser.abandoned && ends_too_soon(unit, tokens);
    return entry;
}
