// Types as they are written. The parser reads only their form; the checker looks up the names.
#include "frontend/parser.h"

static const char *const built_in_types[] = {
    "logic", "integer", "number", "real", "time", "duration", "instant", "text", "list", "map",
};

bool is_type_word(const Parser *parser, const Token *token) {
    for (int i = 0; i < COUNT_OF(built_in_types); i++)
        if (is_word(token, built_in_types[i]))
            return true;
    return is_record_word(parser, token);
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
    if (!at(parser, TOKEN_WORD) || !on_same_line(parser, peek(parser))) {
        fail_expecting(parser, "a type", "such as `Number`, `Text?` or `List<Real>`");
        return new_syntax(parser, SYNTAX_INVALID, parser->next->span);
    }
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

// type = named-type "?"?
Syntax *parse_type(Parser *parser) {
    Syntax *type = parse_named_type(parser);
    if (!at_attached(parser, TOKEN_QUESTION))
        return type;
    type = new_unary(parser, SYNTAX_OPTIONAL, advance(parser)->span, type);
    if (at_attached(parser, TOKEN_QUESTION))
        fail_statement(parser, peek(parser)->span, "this type is optional already",
                       "write one `?`");
    return type;
}
