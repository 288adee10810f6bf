// Statements that introduce a name: typed variables, constants and functions, whose headers lambdas
// share. Functions and types may be used before they are written, so their names are collected
// beforehand.
#include "frontend/parse/parser.h"

static bool is_name_on_line(const Token *token) {
    return token->kind == TOKEN_WORD && !token->starts_line;
}

static bool has_constant_form(const Token *word) {
    return is_word(word, "const") && is_name_on_line(word + 1) &&
           (word[2].kind == TOKEN_EQUAL || word[2].kind == TOKEN_COLON);
}

static bool has_declaration_form(const Token *word, const char *keyword, TokenKind after) {
    return is_word(word, keyword) && is_name_on_line(word + 1) && word[2].kind == after;
}

// With a variable named `record`, `record first { }` is a loop.
static bool at_declaration(const Parser *parser, const char *keyword, TokenKind after) {
    const Token *word = peek(parser);
    if (!is_word(word, keyword))
        return false;
    if (is_variable(parser, word))
        return has_declaration_form(word, keyword, after) && begins_operand(parser, word + 1);
    return is_name_on_line(word + 1);
}

void collect_top_level_names(Parser *parser) {
    for (const Token *token = parser->next; token->kind != TOKEN_END; token++) {
        if (token->kind == TOKEN_OPEN_CURLY)
            token += token->partner;
        else if (token->kind == TOKEN_FUNCTION && token[1].kind == TOKEN_WORD)
            parser->roles[token[1].name->id].is_function = true;
        else if (has_declaration_form(token, "record", TOKEN_OPEN_CURLY))
            parser->roles[token[1].name->id].is_record = true;
        else if (has_declaration_form(token, "enum", TOKEN_OPEN_CURLY) ||
                 has_declaration_form(token, "type", TOKEN_EQUAL))
            parser->roles[token[1].name->id].is_named_type = true;
        else if (has_constant_form(token))
            parser->roles[token[1].name->id].is_constant = true;
    }
}

Syntax *parse_new_name(Parser *parser, SyntaxKind kind, const char *wanted, const char *hint) {
    if (!at(parser, TOKEN_WORD)) {
        bool is_reserved = peek(parser)->name && !peek(parser)->starts_line;
        fail_expecting(parser, wanted,
                       is_reserved ? "this word is reserved, so it cannot be a name" : hint);
    }
    Syntax *node = new_syntax(parser, kind, parser->next->span);
    node->name = advance(parser)->name;
    return node;
}

// `a:b` may also be a clock. It is one where both words can be read as numbers and nothing after
// them calls for a type.
static bool at_typed_variable(const Parser *parser) {
    const Token *name = peek(parser);
    if (name->kind != TOKEN_WORD || name[1].kind != TOKEN_COLON)
        return false;
    const Token *type = name + 2;
    if (type->kind != TOKEN_WORD) {
        while (type->kind == TOKEN_OPEN_ROUND)
            type++;
        return begins_type(parser, type) ||
               (type->name && type[1].kind == TOKEN_OR && !is_variable(parser, name));
    }
    TokenKind after = type[1].kind;
    bool goes_on =
        after == TOKEN_EQUAL || after == TOKEN_LESS || after == TOKEN_QUESTION || after == TOKEN_OR;
    bool could_be_clock =
        is_variable(parser, name) && (is_variable(parser, type) || after == TOKEN_OPEN_ROUND);
    return is_type_word(parser, type) ? goes_on || !could_be_clock : goes_on && !could_be_clock;
}

// variable = word (":" type)? "=" assigned-value
static Syntax *parse_variable(Parser *parser, bool is_constant) {
    Syntax *node = parse_new_name(parser, SYNTAX_DECLARE, "a name", NULL);
    node->is_constant = is_constant;
    Syntax *type = accept_token(parser, TOKEN_COLON) ? parse_type(parser) : NULL;
    add_child(parser, node, parser->failed ? NULL : type);
    if (type && ends_inside_next_token(parser, type))
        advance(parser);
    else if (!accept_token(parser, TOKEN_EQUAL))
        fail_expecting(parser, "`=` and a value",
                       is_constant ? "write `const rate = 0.23`"
                                   : "a variable starts with a value: `x: Integer = 0`, "
                                     "`l: List<Text> = []`, `t: Time? = none`");
    add_child(parser, node, parse_assigned_value(parser));
    return node;
}

static bool at_constant(const Parser *parser) {
    const Token *word = peek(parser);
    return has_constant_form(word) || (is_word(word, "const") && !is_variable(parser, word) &&
                                       word[1].name && !word[1].starts_line);
}

// typed-name = word ":" type
Syntax *parse_typed_name(Parser *parser, const char *wanted, const char *hint) {
    Syntax *node = parse_new_name(parser, SYNTAX_PARAMETER, wanted, hint);
    if (!accept_token(parser, TOKEN_COLON))
        fail_expecting(parser, "`:` and a type", hint);
    add_child(parser, node, parse_type(parser));
    return node;
}

static const char *const function_hint = "write `function area(w: Number, h: Number): Number { }`";

// parameter = "ref"? typed-name
static Syntax *parse_parameter(Parser *parser) {
    bool is_ref = is_word(peek(parser), "ref") && peek(parser)[1].name;
    if (is_ref)
        advance(parser);
    Syntax *node = parse_typed_name(parser, "the name of a parameter", function_hint);
    node->is_ref = is_ref;
    if (node->name)
        declare_variable(parser, node->name);
    return node;
}

// parameters = "(" (parameter ("," parameter)* ","?)? ")"
static Syntax *parse_parameters(Parser *parser) {
    Syntax *node = new_syntax(parser, SYNTAX_PARAMETERS, parser->next->span);
    if (!accept_token(parser, TOKEN_OPEN_ROUND))
        fail_expecting(parser, "`(`", function_hint);
    parser->around.in_brackets = true;
    while (!at(parser, TOKEN_CLOSE_ROUND)) {
        add_child(parser, node, parse_parameter(parser));
        if (!accept_token(parser, TOKEN_COMMA))
            break;
    }
    parser->around.in_brackets = false;
    if (!accept_token(parser, TOKEN_CLOSE_ROUND))
        fail_expecting(parser, "`,` or `)`",
                       at(parser, TOKEN_EQUAL) ? "a parameter has no default value" : NULL);
    return parser->failed ? node : finish_node(parser, node);
}

void require_top_level(Parser *parser, const Token *keyword, const char *message) {
    if (parser->nesting > 0)
        fail_statement(parser, keyword->span, message,
                       "move it out of the block, or add the `}` that is missing above");
}

static const char *const extern_hint = "write `extern \"libm.so.6\" function cbrt(x: Real): Real`";

// Whether a `(` touches the end of the first block from `token` on.
static bool is_called_at_once(const Token *token) {
    for (int depth = 0; token->kind != TOKEN_END; token++) {
        depth += token->kind == TOKEN_OPEN_CURLY;
        if (token->kind == TOKEN_CLOSE_CURLY && --depth <= 0)
            return token[1].kind == TOKEN_OPEN_ROUND && touches_previous(token + 1);
    }
    return false;
}

static bool at_function(const Parser *parser) {
    const Token *word = peek(parser);
    // A script has no use for a lambda that is only written down, so there it has lost its name.
    if (begins_lambda(word))
        return !parser->unit->host.is_expression && !is_called_at_once(word);
    bool is_extern = is_word(word, "extern");
    if (!is_extern && !is_word(word, "export"))
        return word->kind == TOKEN_FUNCTION;
    if (word[1].kind == TOKEN_FUNCTION)
        return !word[1].starts_line || !is_variable(parser, word);
    return is_extern && word[1].kind == TOKEN_TEXT && !word[1].starts_line;
}

// Only the host's prelude may leave the library out, and so declares a callback.
static Syntax *parse_library(Parser *parser) {
    if (at(parser, TOKEN_TEXT))
        return parse_primary(parser);
    if (unit_section(parser->unit, parser->next->span)->kind != SECTION_PRELUDE)
        fail_expecting(parser, "the name of a library", extern_hint);
    return NULL;
}

// function = "export"? header "{" statements "}" | "extern" text header
// header = "function" word parameters (":" type)?
static Syntax *parse_function(Parser *parser) {
    const Token *keyword = peek(parser);
    Linkage linkage = accept_word(parser, "extern")   ? LINKAGE_EXTERN
                      : accept_word(parser, "export") ? LINKAGE_EXPORT
                                                      : LINKAGE_PRIVATE;
    Syntax *library = linkage == LINKAGE_EXTERN ? parse_library(parser) : NULL;
    if (!accept_token(parser, TOKEN_FUNCTION))
        fail_expecting(parser, "`function`", extern_hint);
    Syntax *node = parse_new_name(parser, SYNTAX_FUNCTION, "the function's name", function_hint);
    node->linkage = linkage;
    require_top_level(parser, keyword, "a function can be declared only at the top level");
    if (parser->failed)
        return node;
    node->span.start = keyword->span.start;
    int outer_variables = parser->variables.count;
    parser->in_function = true;
    add_child(parser, node, parse_parameters(parser));
    add_child(parser, node, accept_token(parser, TOKEN_COLON) ? parse_type(parser) : NULL);
    if (linkage == LINKAGE_EXTERN && at_attached(parser, TOKEN_OPEN_CURLY))
        fail_statement(parser, peek(parser)->span, "an `extern` function has no body", extern_hint);
    else if (linkage == LINKAGE_EXTERN)
        add_child(parser, node, library);
    else if (at(parser, TOKEN_OPEN_CURLY))
        add_child(parser, node, parse_body(parser));
    else
        fail_expecting(parser, "`{`", function_hint);
    forget_variables(parser, outer_variables);
    parser->in_function = false;
    return node;
}

static Syntax *recall_lambda(Parser *parser) {
    for (int i = parser->lambdas.count - 1; i >= 0; i--) {
        const KnownLambda *known = &parser->lambdas.items[i];
        if (known->node->focus.start < parser->next->span.start)
            break;
        if (known->first == parser->next) {
            parser->next = known->end;
            return known->node;
        }
    }
    return NULL;
}

// lambda = "function" parameters (":" type)? "{" statements "}"
// A statement may be read twice, but a lambda in it only once. Its errors would otherwise be
// repeated, and the work would double with each level of nesting.
Syntax *parse_lambda(Parser *parser) {
    Syntax *node = recall_lambda(parser);
    if (node)
        return node;
    const Token *keyword = advance(parser);
    node = new_syntax(parser, SYNTAX_LAMBDA, keyword->span);
    Surroundings outside = parser->around;
    bool was_in_lambda = parser->in_lambda;
    int outer_variables = parser->variables.count;
    parser->around = (Surroundings){0};
    parser->in_lambda = true;
    add_child(parser, node, parse_parameters(parser));
    add_child(parser, node, accept_token(parser, TOKEN_COLON) ? parse_type(parser) : NULL);
    if (at(parser, TOKEN_OPEN_CURLY))
        add_child(parser, node, parse_body(parser));
    else
        fail_expecting(parser, "`{`", "write `function(x: Number): Number { return x * 2 }`");
    forget_variables(parser, outer_variables);
    parser->in_lambda = was_in_lambda;
    parser->around = outside;
    if (!parser->failed)
        APPEND(&parser->unit->arena, parser->lambdas, ((KnownLambda){keyword, parser->next, node}));
    return node;
}

// assigned-value = lambda | expression
// The `}` of a lambda ends the statement, unless the lambda is called at once.
Syntax *parse_assigned_value(Parser *parser) {
    const Token *first = peek(parser);
    if (begins_lambda(first)) {
        Syntax *lambda = parse_lambda(parser);
        if (!at(parser, TOKEN_OPEN_ROUND) || !touches_previous(peek(parser)))
            return lambda;
        parser->next = first;
    }
    return parse_expression(parser);
}

// declaration = function | record | enum | alias | "const" variable | variable
// Without `const`, a variable must have its type: `x = 1` is an assignment.
Syntax *parse_declaration(Parser *parser) {
    if (at_function(parser))
        return parse_function(parser);
    if (at_declaration(parser, "record", TOKEN_OPEN_CURLY))
        return parse_record(parser);
    if (at_declaration(parser, "enum", TOKEN_OPEN_CURLY))
        return parse_enum(parser);
    if (at_declaration(parser, "type", TOKEN_EQUAL))
        return parse_alias(parser);
    if (at_constant(parser)) {
        advance(parser);
        return parse_variable(parser, true);
    }
    return at_typed_variable(parser) ? parse_variable(parser, false) : NULL;
}
