// Statements that begin with a word that is not reserved. A new command is one function and one row
// of the table at the end.
#include "frontend/parse/parser.h"

// Whether a `word` that is followed by a place comes later in this statement.
static bool comes_again(const Token *first, const char *word) {
    for (const Token *token = first + 1; !token->starts_line; token++) {
        if (token->kind == TOKEN_END || token->kind == TOKEN_SEMICOLON ||
            token->kind == TOKEN_OPEN_CURLY || token->kind == TOKEN_CLOSE_CURLY)
            break;
        if (is_word(token, word) && token[1].kind == TOKEN_WORD && !token[1].starts_line)
            return true;
    }
    return false;
}

// What follows `add` or `remove`.
static void parse_transfer(Parser *parser, Syntax *node, const char *word) {
    const Token *first = peek(parser);
    bool left_out =
        is_word(first, word) && !(is_variable(parser, first) && comes_again(first, word));
    parser->around.closing_word = word;
    add_child(parser, node, left_out ? NULL : parse_expression(parser));
    parser->around.closing_word = NULL;
    if (!accept_word(parser, word))
        fail_expecting(parser, arena_format(&parser->unit->arena, "`%s`", word),
                       "write `add VALUE to LIST` or `remove VALUE from LIST`");
    add_child(parser, node, parse_place(parser));
}

// add = "add" expression? "to" place
static void parse_add(Parser *parser, Syntax *node) {
    parse_transfer(parser, node, "to");
}

// remove = "remove" expression? "from" place
static void parse_remove(Parser *parser, Syntax *node) {
    parse_transfer(parser, node, "from");
}

// swap = "swap" place ("and" | "with") place
static void parse_swap(Parser *parser, Syntax *node) {
    add_child(parser, node, parse_place(parser));
    if (!accept_token(parser, TOKEN_AND) && !accept_word(parser, "with"))
        fail_expecting(parser, "`and` or `with`", "write `swap a and b`");
    add_child(parser, node, parse_place(parser));
}

// reverse = "reverse" place
static void parse_reverse(Parser *parser, Syntax *node) {
    add_child(parser, node, parse_place(parser));
}

// order = "order" place keys
static void parse_order(Parser *parser, Syntax *node) {
    if (is_word(peek(parser), "by") && !is_variable(parser, peek(parser)))
        fail_expecting(parser, "the list to order", "write `order LIST by KEY`");
    add_child(parser, node, parse_place(parser));
    parse_keys(parser, node);
}

// sleep  = "sleep" expression
// expect = "expect" expression
// fail   = "fail" expression
// put    = "put" expression
// warn   = "warn" expression
static void parse_value(Parser *parser, Syntax *node) {
    add_child(parser, node, parse_expression(parser));
}

// exit = "exit" expression?
static void parse_exit(Parser *parser, Syntax *node) {
    add_child(parser, node, at_statement_end(parser) ? NULL : parse_expression(parser));
}

// stop = "uroboros" "stop"
static void parse_stop(Parser *parser, Syntax *node) {
    if (!accept_word(parser, "stop"))
        fail_expecting(parser, "`stop`", NULL);
    add_child(parser, node, NULL);
}

typedef struct {
    const char *word;
    void (*parse_rest)(Parser *parser, Syntax *node);
    SyntaxKind kind;
    bool stands_alone; // the word is a whole statement
} Command;

static const Command commands[] = {
    {"add", parse_add, SYNTAX_ADD, false},
    {"remove", parse_remove, SYNTAX_REMOVE, false},
    {"swap", parse_swap, SYNTAX_SWAP, false},
    {"reverse", parse_reverse, SYNTAX_REVERSE, false},
    {"order", parse_order, SYNTAX_ORDER, false},
    {"sleep", parse_value, SYNTAX_SLEEP, false},
    {"expect", parse_value, SYNTAX_EXPECT, false},
    {"fail", parse_value, SYNTAX_FAIL, false},
    {"put", parse_value, SYNTAX_PUT, false},
    {"warn", parse_value, SYNTAX_WARN, false},
    {"exit", parse_exit, SYNTAX_EXIT, true},
    {"uroboros", parse_stop, SYNTAX_EXIT, false},
};

// A variable of the command's name also wins where the command could not go on: `reverse { }`.
static bool is_command_here(const Parser *parser, const Command *command) {
    const Token *word = peek(parser);
    if (!is_word(word, command->word))
        return false;
    if (begins_own_call(parser, word)) {
        // Even beside a function `add`, `add (a + b) to l` is the command.
        const Token *close = word + 1 + word[1].partner;
        return (command->kind == SYNTAX_ADD && comes_again(close, "to")) ||
               (command->kind == SYNTAX_REMOVE && comes_again(close, "from"));
    }
    if (is_used_as_name(parser, word))
        return false;
    // These two yield to any name of the script's own, as in `put where this > 1`.
    if ((command->kind == SYNTAX_PUT || command->kind == SYNTAX_WARN) && is_own_name(parser, word))
        return is_literal_token(word + 1) && !word[1].starts_line;
    if (!is_variable(parser, word))
        return true;
    Parser ahead = *parser;
    const Token *next = ++ahead.next;
    if (at_statement_end(&ahead))
        return command->stands_alone;
    return next->kind == TOKEN_WORD || next->kind == TOKEN_NOT || begins_operand(parser, next);
}

// command = add | remove | swap | reverse | order | sleep | expect | fail | put | warn | exit
//         | stop | file-statement
Syntax *parse_command_statement(Parser *parser) {
    for (int i = 0; i < COUNT_OF(commands); i++) {
        if (is_command_here(parser, &commands[i])) {
            Syntax *node = new_syntax(parser, commands[i].kind, advance(parser)->span);
            commands[i].parse_rest(parser, node);
            return finish_node(parser, node);
        }
    }
    return parse_file_statement(parser);
}
