// Types as they are written. The parser reads only their form; the checker looks up the names.
#include "frontend/parse/parser.h"

static const char *const built_in_types[] = {
    "logic", "integer",  "number",  "real",  "time", "duration", "instant", "text",    "list",
    "map",   "rational", "complex", "bytes", "set",  "byte",     "short",   "natural", "error",
};

bool is_type_word(const Parser *parser, const Token *token) {
    for (int i = 0; i < COUNT_OF(built_in_types); i++)
        if (is_word(token, built_in_types[i]))
            return true;
    return is_record_word(parser, token) ||
           (token->kind == TOKEN_WORD && parser->roles[token->name->id].is_named_type);
}

bool begins_type(const Parser *parser, const Token *token) {
    if (token->kind == TOKEN_FUNCTION)
        return true;
    if (!is_type_word(parser, token) || is_variable(parser, token))
        return false;
    const Token *next = token + 1;
    return next->kind != TOKEN_DOT &&
           (next->kind != TOKEN_OPEN_ROUND || !on_same_line(parser, next));
}

// In `List<Real>= []` the lexer sees a `>=`. The type takes its first half by covering it, and
// leaves the token for the declaration to read as `=`.
bool ends_inside_next_token(const Parser *parser, const Syntax *type) {
    return at(parser, TOKEN_GREATER_EQUAL) && type->span.end > peek(parser)->span.start;
}

// type-arguments = "<" type ("," type)* ">"
static void parse_type_arguments(Parser *parser, Syntax *type) {
    advance(parser);
    enter_nesting(parser);
    do
        add_child(parser, type, parse_type(parser));
    while (accept_token(parser, TOKEN_COMMA));
    leave_nesting(parser);
    if (accept_token(parser, TOKEN_GREATER))
        finish_node(parser, type);
    else if (at(parser, TOKEN_GREATER_EQUAL) && !ends_inside_next_token(parser, type))
        type->span.end = peek(parser)->span.start + 1;
    else
        fail_expecting(parser, "`>`", "write `List<Number>` or `Map<Text, List<Number>>`");
}

// named-type = word type-arguments?
static Syntax *parse_named_type(Parser *parser) {
    const Token *word = advance(parser);
    Syntax *type = new_syntax(parser, SYNTAX_TYPE, word->span);
    type->name = word->name;
    if (at_attached(parser, TOKEN_LESS))
        parse_type_arguments(parser, type);
    else if (at_attached(parser, TOKEN_OPEN_SQUARE))
        fail_statement(parser, peek(parser)->span, "a type has no square brackets",
                       "write `List<Number>`");
    return type;
}

static const char *const function_type_hint =
    "write `Function(Number, Text): Logic`, or `Function()`";

// Reads the types between round brackets into `node`.
static void parse_bracketed_types(Parser *parser, Syntax *node) {
    const Token *open = advance(parser);
    bool was_in_brackets = parser->around.in_brackets;
    parser->around.in_brackets = true;
    bool is_function = node->kind == SYNTAX_FUNCTION_TYPE;
    if (!is_function || !at(parser, TOKEN_CLOSE_ROUND)) {
        do
            add_child(parser, node, parse_type(parser));
        while (is_function && accept_token(parser, TOKEN_COMMA));
    }
    if (is_function && at(parser, TOKEN_COLON))
        fail_statement(parser, peek(parser)->span,
                       "the parameters of a function type have no names", function_type_hint);
    expect_closing(parser, open);
    parser->around.in_brackets = was_in_brackets;
}

// function-type = "Function" "(" (type ("," type)*)? ")" (":" type)?
// After `is`, the colon may belong to a `? :` instead.
static Syntax *parse_function_type(Parser *parser, bool is_tested) {
    Syntax *type = new_unary(parser, SYNTAX_FUNCTION_TYPE, advance(parser)->span, NULL);
    if (!at(parser, TOKEN_OPEN_ROUND))
        fail_expecting(parser, "`(`", function_type_hint);
    enter_nesting(parser);
    if (!parser->failed)
        parse_bracketed_types(parser, type);
    finish_node(parser, type);
    if (at_attached(parser, TOKEN_COLON) && (!is_tested || begins_type(parser, peek(parser) + 1))) {
        advance(parser);
        // The result is written last and kept first.
        add_child(parser, type, is_tested ? parse_tested_type(parser) : parse_type(parser));
        type->children.items[0] = type->children.items[--type->children.count];
    }
    leave_nesting(parser);
    return type;
}

// type-group = "(" type ")"
static Syntax *parse_type_group(Parser *parser) {
    Syntax *group = new_syntax(parser, SYNTAX_UNION, peek(parser)->span);
    enter_nesting(parser);
    parse_bracketed_types(parser, group);
    leave_nesting(parser);
    Syntax *type = group->children.items[0];
    type->bracketed = true;
    type->span.start = group->span.start;
    return finish_node(parser, type);
}

static Syntax *fail_expecting_type(Parser *parser) {
    fail_expecting(parser, "a type", "such as `Number`, `Text?` or `List<Real>`");
    return new_syntax(parser, SYNTAX_INVALID, parser->next->span);
}

// tested-type = named-type | function-type
Syntax *parse_tested_type(Parser *parser) {
    if (at(parser, TOKEN_FUNCTION))
        return parse_function_type(parser, true);
    return at(parser, TOKEN_WORD) ? parse_named_type(parser) : fail_expecting_type(parser);
}

// member-type = (named-type | function-type | type-group) "?"?
static Syntax *parse_member_type(Parser *parser) {
    Syntax *type = at(parser, TOKEN_FUNCTION)     ? parse_function_type(parser, false)
                   : at(parser, TOKEN_OPEN_ROUND) ? parse_type_group(parser)
                                                  : parse_tested_type(parser);
    if (!at_attached(parser, TOKEN_QUESTION))
        return type;
    type = new_unary(parser, SYNTAX_OPTIONAL, advance(parser)->span, type);
    if (at_attached(parser, TOKEN_QUESTION))
        fail_statement(parser, peek(parser)->span, "this type is optional already",
                       "write one `?`");
    return type;
}

static bool at_bar(Parser *parser) {
    const Token *token = peek(parser);
    if (token->kind == TOKEN_OR && token->span.end - token->span.start > 1)
        fail_statement(parser, token->span, "the members of a variant are joined by `|`",
                       "write `Integer | Text`");
    return at(parser, TOKEN_OR);
}

// type = member-type ("|" member-type)*
Syntax *parse_continued_type(Parser *parser) {
    Syntax *first = parse_member_type(parser);
    if (!at_bar(parser))
        return first;
    Syntax *variant = new_unary(parser, SYNTAX_UNION, peek(parser)->span, first);
    while (at_bar(parser)) {
        advance(parser);
        add_child(parser, variant, parse_member_type(parser));
    }
    return variant;
}

Syntax *parse_type(Parser *parser) {
    return on_same_line(parser, peek(parser)) ? parse_continued_type(parser)
                                              : fail_expecting_type(parser);
}
