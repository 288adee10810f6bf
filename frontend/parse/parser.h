// What the files of the parser share. It descends recursively, one function to a grammar rule.
//
// No rule checks whether the rules it called went wrong. After an error `peek` shows only the end
// of the script, so every rule winds up by itself with whatever it has. The statement then drops
// that, finds its own end and lets parsing go on.
#ifndef URO_FRONTEND_PARSE_PARSER_H
#define URO_FRONTEND_PARSE_PARSER_H

#include "frontend/parse/token.h"
#include "frontend/syntax.h"

// How the surroundings change what an expression takes. Brackets start afresh.
typedef struct {
    bool in_brackets;         // line ends mean nothing
    bool comma_separates;     // between arguments and in `[...]`
    bool in_branch;           // of `? :`, where a colon makes no clock
    bool in_step;             // in a list operation's argument, where `count` takes no operations
    const char *closing_word; // the word that a command waits for, such as the `to` of `add`
} Surroundings;

// A function value that has been read, from `first` up to `end`.
typedef struct {
    const Token *first;
    const Token *end;
    Syntax *node;
} KnownLambda;

typedef struct {
    Unit *unit;
    const Token *next;
    Surroundings around;
    int nesting;
    bool failed;                   // the current statement has an error
    bool abandoned;                // a limit was passed, and no more is read
    bool in_function;              // where the script's variables are out of sight
    bool in_lambda;                // where they are not, but `return` is allowed too
    Syntax *script;                // the tree so far
    Roles *roles;                  // by the id of a name
    ARRAY(const Name *) variables; // those in scope, innermost last
    ARRAY(KnownLambda) lambdas;    // in the order of their ends
} Parser;

// parser.c: reading tokens

const Token *peek(const Parser *parser);
const Token *advance(Parser *parser);
bool at(const Parser *parser, TokenKind kind);
// Whether a token of this kind comes next, on the same line.
bool at_attached(const Parser *parser, TokenKind kind);
bool accept_token(Parser *parser, TokenKind kind);
// `word` is in lower case, and matches in any.
bool is_word(const Token *token, const char *word);
bool accept_word(Parser *parser, const char *word);
// Whether no line end that counts comes before the token.
bool on_same_line(const Parser *parser, const Token *token);
// Whether not even a space comes before the token.
bool touches_previous(const Token *token);

// parser.c: building nodes

// A node that covers `focus`, and grows to cover the children it is given.
Syntax *new_syntax(Parser *parser, SyntaxKind kind, Span focus);
// `child` is NULL for an optional part that was left out.
void add_child(Parser *parser, Syntax *node, Syntax *child);
Syntax *new_unary(Parser *parser, SyntaxKind kind, Span focus, Syntax *operand);
Syntax *new_binary(Parser *parser, SyntaxKind kind, Span focus, Syntax *left, Syntax *right);
// Stretches the node to the last token that was read.
Syntax *finish_node(const Parser *parser, Syntax *node);
bool is_unbracketed(const Syntax *node, SyntaxKind kind);
// These go around every rule that can reach itself, and keep the stack from overflowing.
void enter_nesting(Parser *parser);
void leave_nesting(Parser *parser);

// error.c

// Fails the statement, and reports why unless it has failed before. `hint` may be NULL.
void fail_statement(Parser *parser, Span span, const char *message, const char *hint);
// Fails because the next token is not `wanted`. A hint about a known slip replaces `hint`.
void fail_expecting(Parser *parser, const char *wanted, const char *hint);
void fail_expecting_value(Parser *parser);
void fail_expecting_end(Parser *parser, const Token *statement);
void expect_closing(Parser *parser, const Token *open);
// Moves to the end of the failed statement that begins at `statement`.
void recover(Parser *parser, const Token *statement);

// word.c: what a word means where it stands

void declare_variable(Parser *parser, const Name *name);
// Forgets all but the first `count` variables.
void forget_variables(Parser *parser, int count);
bool is_variable(const Parser *parser, const Token *token);
bool is_record_word(const Parser *parser, const Token *token);
// Whether the script has a variable, a constant, a function or a type of this name.
bool is_own_name(const Parser *parser, const Token *token);
// Whether a call of one of the script's own functions, records or variables begins here.
bool begins_own_call(const Parser *parser, const Token *word);
bool begins_lambda(const Token *token);
bool is_literal_token(const Token *token);
bool is_assignment_operator(const Token *token);
// Whether a word that could be a command or an operator begins a statement as a plain name.
bool is_used_as_name(const Parser *parser, const Token *word);
// Whether the token is `word`, and continues an expression.
bool is_operator_word(const Parser *parser, const Token *token, const char *word);
bool find_step(const Parser *parser, const Token *token, Step *step);
// Whether an operand that could have been left out begins here. A sign does not count.
bool begins_operand(const Parser *parser, const Token *token);
bool begins_signed_operand(const Parser *parser, const Token *token);
// The token after the calls, positions and fields that begin at `token`.
const Token *skip_postfixes(const Parser *parser, const Token *token);

// type.c, declaration.c and named_type.c

Syntax *parse_type(Parser *parser);
// A type that may begin on the next line.
Syntax *parse_continued_type(Parser *parser);
// The type after `is`, which leaves `|` and `?` to the expression.
Syntax *parse_tested_type(Parser *parser);
// Whether a type begins here, at a place where a value could as well.
bool begins_type(const Parser *parser, const Token *token);
bool is_type_word(const Parser *parser, const Token *token);
bool ends_inside_next_token(const Parser *parser, const Syntax *type);
void collect_top_level_names(Parser *parser);
// After a failure the node has no name.
Syntax *parse_new_name(Parser *parser, SyntaxKind kind, const char *wanted, const char *hint);
void require_top_level(Parser *parser, const Token *keyword, const char *message);
Syntax *parse_typed_name(Parser *parser, const char *wanted, const char *hint);
Syntax *parse_record(Parser *parser);
Syntax *parse_enum(Parser *parser);
Syntax *parse_alias(Parser *parser);
Syntax *parse_lambda(Parser *parser);
// What follows the `=` of an assignment or a declaration.
Syntax *parse_assigned_value(Parser *parser);
// Returns NULL if no declaration begins here.
Syntax *parse_declaration(Parser *parser);

// use.c

typedef ARRAY(const Token *) TokenLists;

// Lexes the section, and reads and lexes the files that it uses. Each file comes after those that
// it uses itself, so the section is last. After an error about a file there are none at all.
TokenLists lex_with_used(Unit *unit, int section);
// Returns false if no `use` begins here.
bool parse_use(Parser *parser);
// Reports and returns false if the block of a used file has more than declarations.
bool has_only_declarations(Parser *parser, const Syntax *file);

// table.c

// Whether `group by` or `giving` begins at the token.
bool begins_giving(const Parser *parser, const Token *token);
Syntax *parse_giving(Parser *parser, Syntax *list);
// Whether the `word =` that comes next among the call's arguments names an option of `rows`.
bool at_table_option(const Parser *parser, const Syntax *call);
// These two give the node back if no `as` of their kind follows.
Syntax *parse_rows_as(Parser *parser, const Token *word, Syntax *rows);
Syntax *parse_style(Parser *parser, Syntax *value);

// The rules for expressions and statements

Syntax *parse_expression(Parser *parser);
Syntax *parse_steps(Parser *parser, Syntax *list);
Syntax *parse_items(Parser *parser, Syntax *(*parse_item)(Parser *));
void parse_keys(Parser *parser, Syntax *node);
// Parses the argument of a list operation with `parse`.
Syntax *parse_step_argument(Parser *parser, Syntax *(*parse)(Parser *));
Syntax *parse_choice(Parser *parser);
Syntax *parse_comparand(Parser *parser);
Syntax *parse_sum(Parser *parser);
Syntax *parse_signed(Parser *parser);
Syntax *parse_operand(Parser *parser);
Syntax *parse_atom(Parser *parser);
Syntax *parse_primary(Parser *parser);
Syntax *parse_postfixes(Parser *parser, Syntax *operand);
Syntax *parse_place(Parser *parser);
Syntax *parse_time_form(Parser *parser);
// Applies a minus sign to an operand. In `-2 days after t` it belongs to the 2.
Syntax *negate(Parser *parser, Span sign, Syntax *operand);
// Returns NULL if no command begins here.
Syntax *parse_command_statement(Parser *parser);
Syntax *parse_file_statement(Parser *parser);
Syntax *parse_count_inside(Parser *parser, Syntax *count);
// `listing` is the name that was read from `word`.
Syntax *parse_skipping(Parser *parser, const Token *word, Syntax *listing);
Syntax *parse_body(Parser *parser);
bool at_statement_end(const Parser *parser);

#endif
