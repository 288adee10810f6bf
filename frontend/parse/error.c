// Syntax errors: saying what was expected, recognising a slip at the token that is wrong, and
// finding the place where parsing can go on.
#include "frontend/parse/parser.h"

#include "frontend/parse/habit.h"

#include <string.h>

enum { LONGEST_QUOTED_TOKEN = 40 };

// Two symbols that are one operator elsewhere.
static const struct {
    const char *text;
    const char *hint;
} foreign_operators[] = {
    {"===", "compare with `=` or `==`"},
    {"!==", "compare with `!=`"},
    {"<>", "compare with `!=`"},
    {"=<", "write `<=`"},
    {":=", "assign with `=`"},
    {"**", "raise to a power with `power(x, y)`"},
    {"++", "`x++` is a statement of its own"},
};

void fail_statement(Parser *parser, Span span, const char *message, const char *hint) {
    if (parser->failed)
        return;
    parser->failed = true;
    report_error(parser->unit, span, "%s", message);
    if (hint)
        report_hint(parser->unit, "%s", hint);
    if (parser->unit->error_count >= DIAGNOSTIC_LIMIT)
        parser->abandoned = true;
}

static const char *describe_token(Parser *parser, const Token *token) {
    int length = (int)(token->span.end - token->span.start);
    if (token->kind == TOKEN_TEXT || token->kind == TOKEN_TEMPLATE)
        return "a text";
    if (token->kind == TOKEN_BYTES)
        return "bytes";
    if (length > LONGEST_QUOTED_TOKEN)
        return token->name ? "a name" : "a number";
    return arena_format(&parser->unit->arena, "`%.*s`", length,
                        parser->unit->source + token->span.start);
}

// A hint for when `token`, which is not the first of its line, and the one before are a known slip.
static const char *recognise_slip(const Parser *parser, const Token *token) {
    const Token *previous = token - 1;
    const char *source = parser->unit->source;
    for (int i = 0; i < COUNT_OF(foreign_operators); i++) {
        const char *text = foreign_operators[i].text;
        if (strncmp(source + previous->span.start, text, strlen(text)) == 0 ||
            strncmp(source + token->span.start, text, strlen(text)) == 0)
            return foreign_operators[i].hint;
    }
    if (previous->kind == TOKEN_TEXT && strncmp(source + previous->span.end - 2, "\\\"", 2) == 0)
        return "a text in \"...\" has no escapes: a quote inside it is written \"\"";
    if (is_word(previous, "count") && is_variable(parser, previous))
        return "`count` is a variable here; count a list with `count(...)`";
    if (is_word(token, "order"))
        return "write `order by KEY`";
    if (is_word(token, "mod"))
        return "the remainder is `%`";
    if (token->kind != TOKEN_EQUAL && is_assignment_operator(token))
        return "an assignment is a statement of its own, and begins with a variable";
    return NULL;
}

// Whether the token looks like the start of the next statement, so that the error lies before it.
static bool begins_next_statement(const Token *token) {
    if (token->kind == TOKEN_END)
        return true;
    if (!token->starts_line)
        return false;
    switch (token->kind) {
    case TOKEN_WORD:

    case TOKEN_IF:
    case TOKEN_WHILE:
    case TOKEN_FOR:
    case TOKEN_FUNCTION:
    case TOKEN_RETURN:
    case TOKEN_BREAK:
    case TOKEN_CONTINUE:
    case TOKEN_PRINT:
        return true;
    default:
        return is_literal_token(token);
    }
}

void fail_expecting(Parser *parser, const char *wanted, const char *hint) {
    if (parser->failed)
        return;
    Arena *arena = &parser->unit->arena;
    const Token *token = parser->next;
    if (token->kind == TOKEN_INVALID) {
        fail_statement(parser, token->fault->span, token->fault->message, token->fault->hint);
    } else if (begins_next_statement(token)) {
        const Token *previous = token - 1;
        fail_statement(
            parser, (Span){previous->span.end, previous->span.end},
            arena_format(arena, "expected %s after %s", wanted, describe_token(parser, previous)),
            hint);
    } else {
        const char *slip = token->starts_line ? NULL : recognise_slip(parser, token);
        fail_statement(
            parser, token->span,
            arena_format(arena, "expected %s, but found %s", wanted, describe_token(parser, token)),
            slip ? slip : hint);
    }
}

void fail_expecting_value(Parser *parser) {
    const Token *token = peek(parser);
    const char *hint = NULL;
    if (token->kind == TOKEN_NOT)
        hint = "put `not` and its operand in brackets";
    else if (token->kind == TOKEN_OPEN_CURLY && token[-1].kind == TOKEN_EQUAL)
        hint = "a list is written `[1, 2]` or `1, 2`, and a map `[\"a\" => 1]`";
    else if (token->kind == TOKEN_STAR && token[-1].kind == TOKEN_OPEN_ROUND &&
             is_word(token - 2, "count"))
        hint = "among totals, a bare `count` is the number of rows";
    else if (token->kind == TOKEN_IF && !token->starts_line)
        hint = "choose between two values with `condition ? a : b`";
    else if (token->name && !token->starts_line)
        hint = "this word is reserved, so it cannot be a name";
    fail_expecting(parser, "a value", hint);
}

void fail_expecting_end(Parser *parser, const Token *statement) {
    const Token *token = peek(parser);
    const char *hint = NULL;
    if (token == statement + 1 && statement->kind == TOKEN_WORD && is_own_name(parser, statement) &&
        !is_variable(parser, statement) && parser->roles[statement->name->id].is_function)
        hint = "the arguments of a function go in brackets";
    else if (token->kind == TOKEN_CLOSE_ROUND || token->kind == TOKEN_CLOSE_SQUARE)
        hint = "no bracket is open here";
    else if (token->kind == TOKEN_ELSE)
        hint = "`else` belongs after the block of an `if`";
    else if (is_word(token, "having"))
        hint = "name the total in `giving`, and test it with a `where` after that";
    else if (is_word(token, "limit") && token[1].kind == TOKEN_NUMBER)
        hint = "keep the start of a list with `first`, as in `first 10`";
    else if (begins_operand(parser, token))
        hint = "is an operator or a comma missing before it?";
    else if (token->name)
        hint = "separate statements with `;` or a line end";
    fail_expecting(parser, "the end of the statement", hint);
}

void expect_closing(Parser *parser, const Token *open) {
    bool is_round = open->kind == TOKEN_OPEN_ROUND;
    if (parser->failed || accept_token(parser, is_round ? TOKEN_CLOSE_ROUND : TOKEN_CLOSE_SQUARE))
        return;
    Site site = unit_site(parser->unit, open->span);
    const char *hint = "is an operator or a comma missing?";
    if (!is_round && (at(parser, TOKEN_COLON) || at(parser, TOKEN_DOUBLE_ARROW)))
        hint = "every entry of a map is written `key => value`";
    else if (!open->partner || !begins_operand(parser, parser->next))
        hint =
            arena_format(&parser->unit->arena, "the bracket was opened at line %u, column %u",
                         unit_file_line(parser->unit, (uint32_t)(site >> 32)).line, (unsigned)site);
    fail_expecting(parser, is_round ? "`)`" : "`]`", hint);
}

static bool can_resume_at(const Parser *parser, const Token *token) {
    Step step;
    if (token->kind == TOKEN_SEMICOLON || token->kind == TOKEN_CLOSE_CURLY)
        return true;
    if (token[-1].kind == TOKEN_CLOSE_CURLY &&
        (token->kind == TOKEN_FUNCTION || is_word(token, "record") || is_word(token, "enum")))
        return true;
    if (token->kind == TOKEN_INVALID)
        return token->starts_line && token > parser->next;
    if (!begins_next_statement(token) || find_step(parser, token, &step))
        return false;
    // Past the error, a line that ends in a comma or an operator still goes on in the next.
    TokenKind previous = token[-1].kind;
    return token == parser->next || (previous != TOKEN_COMMA && previous != TOKEN_PLUS &&
                                     previous != TOKEN_AND && previous != TOKEN_OR);
}

void recover(Parser *parser, const Token *statement) {
    if (parser->abandoned)
        return;
    const Token *habit_end = recognise_habit(parser, statement);
    const Token *token = habit_end ? habit_end : statement;
    while (!habit_end && token->kind != TOKEN_END) {
        bool opens = token->kind == TOKEN_OPEN_ROUND || token->kind == TOKEN_OPEN_SQUARE ||
                     token->kind == TOKEN_OPEN_CURLY;
        token += opens ? token->partner + 1 : 1;
        if (token >= parser->next && can_resume_at(parser, token) && !begins_branch(token))
            break;
    }
    parser->next = token;
    parser->failed = false;
}
