// The statements that work on files. None of their words is reserved: each is a command only where
// it cannot be one of the script's own names.
#include "frontend/parse/parser.h"

#include <string.h>

typedef struct {
    const char *word;
    const char *second_word; // of a command that has two
    const char *row;         // in the table of built-ins
    const char *clauses[2];  // the words that bring in its further values
    const char *usage;       // given if the first clause cannot be left out
    unsigned traits;
} FileCommand;

enum {
    HAS_CLIPBOARD_FORM = 1 << 0,
    MAY_COLLIDE = 1 << 1,  // so it takes `keeping both`
    CAN_BE_EXACT = 1 << 2, // its last clause takes `exactly`
    NEEDS_LIST = 1 << 3,
    TAKES_STYLE = 1 << 4, // such as `as csv`, after its value or after its path
    TRANSFERS = MAY_COLLIDE | CAN_BE_EXACT,
};

static const FileCommand file_commands[] = {
    {"create", "file", "<create file>", {"from"}, NULL, MAY_COLLIDE},
    {"create", "directory", "<create directory>", {"from"}, NULL, MAY_COLLIDE},
    {"copy",
     NULL,
     "<copy>",
     {"to", "as"},
     "write `copy LIST to DIRECTORY`",
     TRANSFERS | HAS_CLIPBOARD_FORM},
    {"cut",
     NULL,
     "<move>",
     {"to", "as"},
     "write `cut LIST to DIRECTORY`",
     TRANSFERS | HAS_CLIPBOARD_FORM},
    {"move", NULL, "<move>", {"to", "as"}, "write `move LIST to DIRECTORY`", TRANSFERS},
    {"rename", NULL, "<rename>", {"to"}, "write `rename LIST to NAME`", TRANSFERS},
    {"remodify", NULL, "<remodify>", {"to"}, "write `remodify LIST to TIME`", 0},
    {"reaccess", NULL, "<reaccess>", {"to"}, "write `reaccess LIST to TIME`", 0},
    {"write",
     NULL,
     "<write>",
     {"to"},
     "write `write VALUE to PATH`",
     MAY_COLLIDE | CAN_BE_EXACT | TAKES_STYLE},
    {"append",
     NULL,
     "<append>",
     {"to"},
     "write `append VALUE to PATH` for a file, and `add VALUE to LIST` for a list",
     CAN_BE_EXACT | TAKES_STYLE},
    {"run", .row = "<run>", .traits = NEEDS_LIST},
    {"delete", .row = "<delete>"},
    {"drop", .row = "<drop>"},
    {"lock", .row = "<lock>"},
    {"unlock", .row = "<unlock>"},
    {"hide", .row = "<hide>", .traits = MAY_COLLIDE},
    {"unhide", .row = "<unhide>", .traits = MAY_COLLIDE},
    {"open", .row = "<open>"},
};

static const struct {
    const char *word;
    const char *second_word;
    const char *hint;
} desktop_commands[] = {
    {"clear", "clipboard", "`copy LIST to DIRECTORY` and `move LIST to DIRECTORY` need none"},
    {"clear", "bin", "`drop` removes files without putting them in the trash"},
    {"clear", "log", "`log off` stops the log"},
    {"select", NULL, "`print` lists files, and `open` opens them"},
    {"recreate", NULL, "Linux cannot set when a file was made; see `remodify` and `reaccess`"},
};

// Whether `word` stands outside brackets between `token` and the end of its statement.
static bool comes_later(const Token *token, const char *word) {
    for (; !token->starts_line; token++) {
        if (token->kind == TOKEN_END || token->kind == TOKEN_SEMICOLON ||
            token->kind == TOKEN_OPEN_CURLY || token->kind == TOKEN_CLOSE_CURLY ||
            token->kind == TOKEN_DOUBLE_ARROW)
            return false;
        if (is_word(token, word))
            return true;
        if (token->kind == TOKEN_OPEN_ROUND || token->kind == TOKEN_OPEN_SQUARE)
            token += token->partner;
    }
    return false;
}

// Whether the command of these one or two words begins here. `clause` may be NULL.
static bool at_command(const Parser *parser, const char *first, const char *second,
                       const char *clause) {
    const Token *word = peek(parser);
    if (!is_word(word, first))
        return false;
    const Token *next = word + 1;
    if (second)
        return is_word(next, second) && !next->starts_line;
    bool is_attached = next->kind == TOKEN_OPEN_ROUND && next->span.start == word->span.end;
    if (begins_own_call(parser, word) || (is_attached && is_variable(parser, word)))
        return clause && comes_later(next, clause);
    if (is_used_as_name(parser, word))
        return false;
    return !is_variable(parser, word) || begins_operand(parser, next) ||
           (clause && is_operator_word(parser, next, clause));
}

static void refuse_desktop(Parser *parser, Span span, const char *command, const char *hint) {
    const char *message = arena_format(
        &parser->unit->arena, "%s belongs to a Windows desktop, and Uro does not have it", command);
    fail_statement(parser, span, message, hint);
}

// Whether these two words come next, and continue the statement.
static bool at_words(const Parser *parser, const char *first, const char *second) {
    const Token *token = peek(parser);
    return is_word(token, first) && is_word(token + 1, second) && !token[1].starts_line;
}

static bool is_list_left_out(const Parser *parser, const char *clause) {
    const Token *first = peek(parser);
    if (at_statement_end(parser) || at_words(parser, "keeping", "both") ||
        (clause && at_words(parser, "exactly", clause) && !is_variable(parser, first)))
        return true;
    if (!clause || !is_word(first, clause))
        return false;
    return !is_variable(parser, first) ||
           (begins_operand(parser, first + 1) && !comes_later(first + 1, clause));
}

// One of the command's clauses, such as `to DIRECTORY`. Returns NULL if it is left out.
static Syntax *parse_clause(Parser *parser, const FileCommand *command, int position,
                            Syntax *node) {
    const char *word = command->clauses[position];
    if (at_words(parser, "exactly", word)) {
        bool is_last =
            position + 1 == COUNT_OF(command->clauses) || !command->clauses[position + 1];
        if (!is_last || !(command->traits & CAN_BE_EXACT))
            fail_statement(
                parser, peek(parser)->span, "`exactly` belongs before a new name",
                "write `rename LIST exactly to NAME` or `... to DIRECTORY exactly as NAME`");
        advance(parser);
        node->manner.is_exact = true;
    }
    if (!is_operator_word(parser, peek(parser), word))
        return NULL;
    advance(parser);
    return parse_expression(parser);
}

// keeping = "keeping" "both"
static void parse_keeping(Parser *parser, const FileCommand *command, Syntax *node) {
    if (!at_words(parser, "keeping", "both"))
        return;
    if (!(command->traits & MAY_COLLIDE))
        fail_statement(parser, peek(parser)->span,
                       "this command never finds a name taken, so it has no `keeping both`", NULL);
    advance(parser);
    advance(parser);
    node->manner.keeps_both = true;
}

static void parse_command_style(Parser *parser, const FileCommand *command, Syntax *node) {
    Syntax **value = &node->children.items[0];
    if (command->traits & TAKES_STYLE && *value && (*value)->kind != SYNTAX_STYLED)
        *value = parse_style(parser, *value);
}

// action = "create" ("file" | "directory") expression? ("from" expression)? keeping?
//        | ("copy" | "move" | "cut") expression? "to" expression
//          ("exactly"? "as" expression)? keeping?
//        | "rename" expression? "exactly"? "to" expression keeping?
//        | "write" (expression style)? "exactly"? "to" expression style keeping?
//        | "append" (expression style)? "exactly"? "to" expression style
//        | ("remodify" | "reaccess") expression? "to" expression
//        | ("hide" | "unhide") expression? keeping?
//        | ("delete" | "drop" | "lock" | "unlock" | "open") expression?
//        | "run" expression
static Syntax *parse_action(Parser *parser, const FileCommand *command) {
    Span focus = advance(parser)->span;
    if (command->second_word)
        focus.end = advance(parser)->span.end;
    Syntax *node = new_syntax(parser, SYNTAX_FILE_COMMAND, focus);
    node->name = intern(parser->unit, command->row, strlen(command->row));
    parser->around.closing_word = command->clauses[0];
    bool is_left_out = is_list_left_out(parser, command->clauses[0]);
    if (is_left_out && command->traits & NEEDS_LIST)
        fail_statement(parser, focus, "`run` needs a program", "write `run PROGRAM, ARGUMENT...`");
    add_child(parser, node, is_left_out ? NULL : parse_expression(parser));
    parse_command_style(parser, command, node);
    for (int i = 0; i < COUNT_OF(command->clauses) && command->clauses[i]; i++) {
        parser->around.closing_word = i == 0 ? command->clauses[1] : NULL;
        Syntax *value = parse_clause(parser, command, i, node);
        add_child(parser, node, value);
        if (value || i > 0 || !command->usage)
            continue;
        if (command->traits & HAS_CLIPBOARD_FORM && at_statement_end(parser))
            refuse_desktop(parser, focus, "without `to` this uses the clipboard, which",
                           command->usage);
        else
            fail_expecting(parser, "`to`", command->usage);
    }
    parser->around.closing_word = NULL;
    parse_command_style(parser, command, node);
    parse_keeping(parser, command, node);
    return finish_node(parser, node);
}

// Returns NULL if no action begins here.
static Syntax *try_action(Parser *parser) {
    for (int i = 0; i < COUNT_OF(file_commands); i++) {
        const FileCommand *command = &file_commands[i];
        if (at_command(parser, command->word, command->second_word, command->clauses[0]))
            return parse_action(parser, command);
    }
    if (!at_command(parser, "create", NULL, NULL))
        return NULL;
    Syntax *node = new_syntax(parser, SYNTAX_INVALID, advance(parser)->span);
    fail_expecting(parser, "`file` or `directory`",
                   "write `create file LIST` or `create directory LIST`");
    return node;
}

// forced = "force" "to" action
static Syntax *parse_forced(Parser *parser) {
    Span start = advance(parser)->span;
    advance(parser);
    Syntax *node = try_action(parser);
    if (!node) {
        fail_expecting(parser, "a file command", "write `force to copy LIST to DIRECTORY`");
        return new_syntax(parser, SYNTAX_INVALID, start);
    }
    if (node->manner.keeps_both)
        fail_statement(parser, start, "`force to` replaces what `keeping both` would keep",
                       "choose one");
    node->manner.is_forced = true;
    node->span.start = start.start;
    return node;
}

// inside = "inside" expression body
static Syntax *parse_inside(Parser *parser) {
    Syntax *node = new_syntax(parser, SYNTAX_INSIDE, advance(parser)->span);
    add_child(parser, node, parse_expression(parser));
    if (at(parser, TOKEN_OPEN_CURLY) || at(parser, TOKEN_DOUBLE_ARROW))
        add_child(parser, node, parse_body(parser));
    else
        fail_expecting(parser, "`{` or `=>`", "write `inside DIRECTORY { }`");
    return node;
}

// log = "log" ("on" | "off")
static Syntax *parse_log(Parser *parser) {
    Syntax *node = new_syntax(parser, SYNTAX_LOG, advance(parser)->span);
    node->logic = is_word(advance(parser), "on");
    return finish_node(parser, node);
}

// Returns NULL if no command of the Windows desktop begins here.
static Syntax *try_desktop_command(Parser *parser) {
    for (int i = 0; i < COUNT_OF(desktop_commands); i++) {
        const char *second = desktop_commands[i].second_word;
        if (!at_command(parser, desktop_commands[i].word, second, NULL))
            continue;
        const Token *word = peek(parser);
        Span span = {word->span.start, word[second ? 1 : 0].span.end};
        refuse_desktop(parser, span,
                       arena_format(&parser->unit->arena, "`%s%s%s`", desktop_commands[i].word,
                                    second ? " " : "", second ? second : ""),
                       desktop_commands[i].hint);
        return new_syntax(parser, SYNTAX_INVALID, span);
    }
    return NULL;
}

// file-statement = forced | inside | log | action
Syntax *parse_file_statement(Parser *parser) {
    if (at_command(parser, "force", "to", NULL))
        return parse_forced(parser);
    if (at_command(parser, "inside", NULL, NULL))
        return parse_inside(parser);
    if (at_command(parser, "log", "on", NULL) || at_command(parser, "log", "off", NULL))
        return parse_log(parser);
    Syntax *action = try_action(parser);
    return action ? action : try_desktop_command(parser);
}

// count-inside = count ("inside" operand)?
// At the start of a line, `inside` begins a statement.
Syntax *parse_count_inside(Parser *parser, Syntax *count) {
    if (!is_word(peek(parser), "inside") || !on_same_line(parser, peek(parser)))
        return count;
    Span focus = advance(parser)->span;
    enter_nesting(parser);
    Syntax *directories = parse_operand(parser);
    leave_nesting(parser);
    return new_binary(parser, SYNTAX_COUNT_INSIDE, focus, count, directories);
}

// listing = ("recursivefiles" | "recursivedirectories") "skipping" sum ("," sum)*
Syntax *parse_skipping(Parser *parser, const Token *word, Syntax *listing) {
    const Token *next = peek(parser);
    if (!is_operator_word(parser, next, "skipping") || is_variable(parser, word) ||
        (!on_same_line(parser, next) && is_own_name(parser, next)))
        return listing;
    if (!is_word(word, "recursivefiles") && !is_word(word, "recursivedirectories")) {
        fail_statement(
            parser, next->span,
            "`skipping` belongs straight after `recursivefiles` or `recursivedirectories`",
            "leave elements out of another list with `without` or `where`");
        return listing;
    }
    Syntax *node = new_syntax(parser, SYNTAX_SKIPPING, listing->span);
    node->name = word->name;
    advance(parser);
    enter_nesting(parser);
    add_child(parser, node, parse_items(parser, parse_sum));
    leave_nesting(parser);
    return node;
}
