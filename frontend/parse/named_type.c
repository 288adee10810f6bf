// Declarations that give a type a name: `record`, `enum` and `type`.
#include "frontend/parse/parser.h"

// The keyword and the name that every such declaration begins with.
static Syntax *parse_opening(Parser *parser, SyntaxKind kind, const char *wanted,
                             const char *misplaced, const char *hint) {
    const Token *keyword = advance(parser);
    Syntax *node = parse_new_name(parser, kind, wanted, hint);
    node->span.start = keyword->span.start;
    require_top_level(parser, keyword, misplaced);
    return node;
}

// The members in curly brackets, with commas or line ends between them.
static Syntax *parse_members(Parser *parser, Syntax *node,
                             Syntax *(*parse_member)(Parser *, const char *), const char *hint) {
    if (!accept_token(parser, TOKEN_OPEN_CURLY))
        fail_expecting(parser, "`{`", hint);
    do {
        add_child(parser, node, parse_member(parser, hint));
        bool separated = accept_token(parser, TOKEN_COMMA) || peek(parser)->starts_line;
        bool has_default = node->kind == SYNTAX_RECORD && at(parser, TOKEN_EQUAL);
        if (!separated && !at(parser, TOKEN_CLOSE_CURLY))
            fail_expecting(parser, "`,` or `}`",
                           has_default ? "a field has no default value" : hint);
    } while (!parser->failed && !accept_token(parser, TOKEN_CLOSE_CURLY));
    return finish_node(parser, node);
}

static Syntax *parse_field(Parser *parser, const char *hint) {
    return parse_typed_name(parser, "the name of a field", hint);
}

// record = "record" word "{" typed-name (("," | <a line end>) typed-name)* ","? "}"
Syntax *parse_record(Parser *parser) {
    const char *hint = "write `record Point { x: Real, y: Real }`";
    Syntax *node = parse_opening(parser, SYNTAX_RECORD, "the record's name",
                                 "a record can be declared only at the top level", hint);
    return parse_members(parser, node, parse_field, hint);
}

// A literal that ends its line is the whole value, so the next member may be called `after`.
static Syntax *parse_member_value(Parser *parser) {
    const Token *token = peek(parser);
    bool is_alone =
        token->kind == TOKEN_NUMBER && token[1].kind == TOKEN_WORD && token[1].starts_line;
    parser->around.comma_separates = true;
    Syntax *value = is_alone ? parse_primary(parser) : parse_sum(parser);
    parser->around.comma_separates = false;
    return value;
}

// enum-member = word ("=" sum)?
static Syntax *parse_enum_member(Parser *parser, const char *hint) {
    Syntax *member = parse_new_name(parser, SYNTAX_NAMED, "the name of a member", hint);
    add_child(parser, member,
              accept_token(parser, TOKEN_EQUAL) ? parse_member_value(parser) : NULL);
    return member;
}

// enum = "enum" word "{" enum-member (("," | <a line end>) enum-member)* ","? "}"
Syntax *parse_enum(Parser *parser) {
    const char *hint = "write `enum Colour { red, green = 5, blue }`";
    Syntax *node = parse_opening(parser, SYNTAX_ENUM, "the enumeration's name",
                                 "an enumeration can be declared only at the top level", hint);
    return parse_members(parser, node, parse_enum_member, hint);
}

static bool at_aliased_type(const Parser *parser) {
    const Token *token = peek(parser);
    while (token->kind == TOKEN_OPEN_ROUND)
        token++;
    return token->name && token[1].kind != TOKEN_DOT_DOT;
}

// alias = "type" word "=" (type | range)
Syntax *parse_alias(Parser *parser) {
    const char *hint = "write `type Percent = 0..100` or `type Value = Integer | Text`";
    Syntax *node = parse_opening(parser, SYNTAX_ALIAS, "the type's name",
                                 "a type can be declared only at the top level", hint);
    if (!accept_token(parser, TOKEN_EQUAL))
        fail_expecting(parser, "`=`", hint);
    if (at_aliased_type(parser)) {
        add_child(parser, node, parse_continued_type(parser));
        return node;
    }
    if (!at(parser, TOKEN_MINUS) && !begins_operand(parser, peek(parser)) &&
        !at(parser, TOKEN_NUMBER))
        fail_expecting(parser, "a type or a range", hint);
    Syntax *range = parse_comparand(parser);
    if (range->kind != SYNTAX_RANGE)
        fail_statement(parser, range->span, "this is neither a type nor a range", hint);
    add_child(parser, node, range);
    return node;
}
