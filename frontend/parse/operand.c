// The tightest level of an expression: literals, names, brackets, calls, positions, fields and
// `count`. The time forms, which are built from these, are in parse_time.c.
#include "frontend/parse/parser.h"

// Reads an opening bracket, and returns the surroundings to put back when it closes.
static Surroundings open_brackets(Parser *parser, bool comma_separates) {
    Surroundings outside = parser->around;
    advance(parser);
    enter_nesting(parser);
    parser->around = (Surroundings){.in_brackets = true, .comma_separates = comma_separates};
    return outside;
}

static void close_brackets(Parser *parser, const Token *open, Surroundings outside) {
    expect_closing(parser, open);
    leave_nesting(parser);
    parser->around = outside;
}

// An expression in round or square brackets.
static Syntax *parse_enclosed(Parser *parser) {
    const Token *open = peek(parser);
    Surroundings outside = open_brackets(parser, false);
    Syntax *value = parse_expression(parser);
    close_brackets(parser, open, outside);
    return value;
}

// group = "(" expression ")"
static Syntax *parse_group(Parser *parser) {
    uint32_t start = peek(parser)->span.start;
    Syntax *value = parse_enclosed(parser);
    value->bracketed = true;
    value->span.start = start;
    return finish_node(parser, value);
}

static bool makes_record_by(const Parser *parser, const Name *name) {
    Token word = {TOKEN_WORD, .name = name};
    return is_record_word(parser, &word) ||
           (is_word(&word, "error") && !is_own_name(parser, &word));
}

// argument = (word "=")? expression
// Only a record's fields and the options of `rows` are named. In any other call `x = 1` is a
// comparison.
static Syntax *parse_call_argument(Parser *parser, const Syntax *call) {
    const Token *word = peek(parser);
    bool makes_record = call->kind == SYNTAX_CALL && makes_record_by(parser, call->name);
    if (word->kind != TOKEN_WORD || word[1].kind != TOKEN_EQUAL ||
        (!makes_record && !at_table_option(parser, call)))
        return parse_expression(parser);
    parser->next += 2;
    Syntax *node = new_unary(parser, SYNTAX_NAMED, word->span, parse_expression(parser));
    node->name = word->name;
    return node;
}

// arguments = "(" (argument ("," argument)*)? ")"
static Syntax *parse_arguments(Parser *parser, Syntax *call) {
    const Token *open = peek(parser);
    Surroundings outside = open_brackets(parser, true);
    if (!at(parser, TOKEN_CLOSE_ROUND)) {
        do
            add_child(parser, call, parse_call_argument(parser, call));
        while (accept_token(parser, TOKEN_COMMA));
    }
    close_brackets(parser, open, outside);
    return finish_node(parser, call);
}

// entry = expression "=>" expression
// Reads what follows the key.
static void parse_entry_value(Parser *parser, Syntax *map) {
    if (!accept_token(parser, TOKEN_DOUBLE_ARROW))
        fail_expecting(parser, "`=>`", "every entry of a map is written `key => value`");
    add_child(parser, map, parse_expression(parser));
}

// list = "[" (expression ("," expression)* ","?)? "]"
// map  = "[" entry ("," entry)* ","? "]"
static Syntax *parse_list(Parser *parser) {
    const Token *open = peek(parser);
    Syntax *list = new_syntax(parser, SYNTAX_LIST, open->span);
    Surroundings outside = open_brackets(parser, true);
    while (!at(parser, TOKEN_CLOSE_SQUARE)) {
        add_child(parser, list, parse_expression(parser));
        if (list->children.count == 1 && at(parser, TOKEN_DOUBLE_ARROW))
            list->kind = SYNTAX_MAP;
        if (list->kind == SYNTAX_MAP)
            parse_entry_value(parser, list);
        if (!accept_token(parser, TOKEN_COMMA))
            break;
    }
    close_brackets(parser, open, outside);
    return finish_node(parser, list);
}

// named = "empty" "list" | word arguments? | listing | "rows" arguments? rows-as
static Syntax *parse_named(Parser *parser) {
    const Token *word = advance(parser);
    if (is_word(word, "empty") && on_same_line(parser, word + 1) && accept_word(parser, "list"))
        return new_syntax(parser, SYNTAX_EMPTY_LIST, (Span){word->span.start, word[1].span.end});
    bool is_call = at_attached(parser, TOKEN_OPEN_ROUND);
    Syntax *node = new_syntax(parser, is_call ? SYNTAX_CALL : SYNTAX_NAME, word->span);
    node->name = word->name;
    node = is_call ? parse_arguments(parser, node) : parse_skipping(parser, word, node);
    return parse_rows_as(parser, word, node);
}

static Syntax *parse_template(Parser *parser, const Template *template);

// The hole has tokens of its own. After an error in it, recovery starts from those around it.
static Syntax *parse_hole(Parser *parser, const TemplatePart *hole) {
    const Token *after = parser->next;
    parser->next = hole->tokens;
    Surroundings outside = open_brackets(parser, false);
    Syntax *node = new_unary(parser, SYNTAX_HOLE, hole->span, parse_expression(parser));
    if (!at(parser, TOKEN_CLOSE_ROUND) || peek(parser)[1].kind != TOKEN_END)
        fail_expecting(parser, "`}`",
                       "a format follows a colon, as in `{x:.2f}`, and `{{` is a bracket itself");
    leave_nesting(parser);
    parser->around = outside;
    parser->next = after;
    add_child(parser, node, hole->format ? parse_template(parser, hole->format) : NULL);
    return node;
}

static Syntax *parse_template(Parser *parser, const Template *template) {
    Syntax *node = new_syntax(parser, SYNTAX_TEMPLATE, template->span);
    FOR_EACH (part, template->parts) {
        Syntax *each =
            part->tokens ? parse_hole(parser, part) : new_syntax(parser, SYNTAX_TEXT, part->span);
        each->text = part->text;
        add_child(parser, node, each);
    }
    return node;
}

// primary = number | real | rational | imaginary | text | template | bytes | "true" | "false"
//         | named | group | list | map | lambda
Syntax *parse_primary(Parser *parser) {
    const Token *token = peek(parser);
    if (begins_lambda(token))
        return parse_lambda(parser);
    Syntax *node;
    switch (token->kind) {
    case TOKEN_NUMBER:
        node = new_syntax(parser, SYNTAX_NUMBER, advance(parser)->span);
        node->number = *token->number;
        return node;
    case TOKEN_REAL:
        node = new_syntax(parser, SYNTAX_REAL, advance(parser)->span);
        node->real = token->real;
        return node;
    case TOKEN_TEXT:
        node = new_syntax(parser, SYNTAX_TEXT, advance(parser)->span);
        node->text = *token->text;
        return node;
    case TOKEN_TEMPLATE:
        node = parse_template(parser, advance(parser)->template);
        node->span = node->focus = token->span;
        return node;
    case TOKEN_RATIONAL:
        node = new_syntax(parser, SYNTAX_RATIONAL, advance(parser)->span);
        node->number = *token->number;
        return node;
    case TOKEN_IMAGINARY:
        node = new_syntax(parser, SYNTAX_IMAGINARY, advance(parser)->span);
        node->real = token->real;
        return node;
    case TOKEN_BYTES:
        node = new_syntax(parser, SYNTAX_BYTES, advance(parser)->span);
        node->text = *token->text;
        return node;
    case TOKEN_TRUE:
    case TOKEN_FALSE:
        node = new_syntax(parser, SYNTAX_LOGIC, advance(parser)->span);
        node->logic = token->kind == TOKEN_TRUE;
        return node;
    case TOKEN_WORD:
        return parse_named(parser);
    case TOKEN_OPEN_ROUND:
        return parse_group(parser);
    case TOKEN_OPEN_SQUARE:
        return parse_list(parser);
    default:
        fail_expecting_value(parser);
        return new_syntax(parser, SYNTAX_INVALID, parser->next->span);
    }
}

// member = "." any-word arguments?
static Syntax *parse_member(Parser *parser, Syntax *receiver) {
    advance(parser);
    if (!peek(parser)->name) {
        fail_expecting(parser, "the name of a field", NULL);
        return receiver;
    }
    const Token *word = advance(parser);
    bool is_call = at_attached(parser, TOKEN_OPEN_ROUND);
    Syntax *node = new_unary(parser, is_call ? SYNTAX_METHOD : SYNTAX_FIELD, word->span, receiver);
    node->name = word->name;
    return is_call ? parse_arguments(parser, node) : node;
}

// position = "[" expression "]"
static Syntax *parse_position(Parser *parser, Syntax *list) {
    Span focus = peek(parser)->span;
    return finish_node(parser,
                       new_binary(parser, SYNTAX_INDEX, focus, list, parse_enclosed(parser)));
}

// Only what ends in a bracket can be called this way, so `2(x)` still lacks an operator.
static bool at_application(const Parser *parser) {
    const Token *open = peek(parser);
    if (open->kind != TOKEN_OPEN_ROUND || !touches_previous(open))
        return false;
    TokenKind previous = open[-1].kind;
    return previous == TOKEN_CLOSE_ROUND || previous == TOKEN_CLOSE_SQUARE ||
           previous == TOKEN_CLOSE_CURLY;
}

// postfixes = (member | position | arguments)*
Syntax *parse_postfixes(Parser *parser, Syntax *operand) {
    for (;;) {
        if (at(parser, TOKEN_DOT))
            operand = parse_member(parser, operand);
        else if (at_attached(parser, TOKEN_OPEN_SQUARE))
            operand = parse_position(parser, operand);
        else if (at_application(parser))
            operand = parse_arguments(parser,
                                      new_unary(parser, SYNTAX_APPLY, peek(parser)->span, operand));
        else
            return operand;
    }
}

// atom = primary postfixes
Syntax *parse_atom(Parser *parser) {
    return parse_postfixes(parser, parse_primary(parser));
}

// place = word ("." any-word | position)*
Syntax *parse_place(Parser *parser) {
    if (!at(parser, TOKEN_WORD))
        fail_expecting(parser, "a variable", NULL);
    Syntax *place = parse_atom(parser);
    const Syntax *root = place;
    while (root->kind == SYNTAX_FIELD || root->kind == SYNTAX_INDEX)
        root = root->children.items[0];
    if (root->kind != SYNTAX_NAME)
        fail_statement(parser, place->span,
                       "only a variable, or an element or field of one, can be changed",
                       "keep the value in a variable first");
    return place;
}

static bool at_count(const Parser *parser) {
    const Token *word = peek(parser);
    if (!is_word(word, "count") || is_variable(parser, word))
        return false;
    bool is_call = word[1].kind == TOKEN_OPEN_ROUND && word[1].span.start == word->span.end;
    return !is_call && begins_operand(parser, word + 1);
}

// count = "count" operand steps
static Syntax *parse_count(Parser *parser) {
    Span focus = advance(parser)->span;
    enter_nesting(parser);
    Syntax *list = parse_operand(parser);
    if (at(parser, TOKEN_DOT_DOT))
        fail_statement(parser, peek(parser)->span, "`count` takes only the operand before `..`",
                       "put the range in brackets: `count (1..10)`");
    if (!parser->around.in_step)
        list = parse_steps(parser, list);
    leave_nesting(parser);
    return parse_count_inside(parser, new_unary(parser, SYNTAX_COUNT, focus, list));
}

// operand = count-inside | time-form
Syntax *parse_operand(Parser *parser) {
    return at_count(parser) ? parse_count(parser) : parse_time_form(parser);
}
