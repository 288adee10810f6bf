// The two loosest levels of an expression: the comma and `->`, and the list operations.
#include "frontend/parse/parser.h"

Syntax *parse_step_argument(Parser *parser, Syntax *(*parse)(Parser *)) {
    bool was_in_step = parser->around.in_step;
    parser->around.in_step = true;
    Syntax *argument = parse(parser);
    parser->around.in_step = was_in_step;
    return argument;
}

static bool at_joining_comma(const Parser *parser) {
    return at(parser, TOKEN_COMMA) && !parser->around.comma_separates;
}

static Syntax *as_item(Syntax *item) {
    if (is_unbracketed(item, SYNTAX_AT_CLOCK))
        item->may_be_list = true;
    return item;
}

// Any further items, each after a comma.
static Syntax *parse_more_items(Parser *parser, Syntax *first, Syntax *(*parse_item)(Parser *)) {
    as_item(first);
    if (!at_joining_comma(parser))
        return first;
    Syntax *list = new_unary(parser, SYNTAX_COMMA, peek(parser)->span, first);
    while (accept_token(parser, TOKEN_COMMA))
        add_child(parser, list, as_item(parse_item(parser)));
    return list;
}

// One item or more, with commas between.
Syntax *parse_items(Parser *parser, Syntax *(*parse_item)(Parser *)) {
    return parse_more_items(parser, parse_item(parser), parse_item);
}

// choices = choice ("," choice)*
static Syntax *parse_choices(Parser *parser) {
    return parse_items(parser, parse_choice);
}

// key = choice ("asc" | "desc")?
static Syntax *parse_key(Parser *parser) {
    Syntax *value = parse_step_argument(parser, parse_choice);
    Syntax *key = new_unary(parser, SYNTAX_KEY, value->span, value);
    if (on_same_line(parser, peek(parser)) && !accept_word(parser, "asc"))
        key->descending = accept_word(parser, "desc");
    return finish_node(parser, key);
}

// keys = "by" key ("," key)*
void parse_keys(Parser *parser, Syntax *node) {
    if (!accept_word(parser, "by"))
        fail_expecting(parser, "`by`", "sort a list by its elements with `order LIST by this`");
    add_child(parser, node, parse_key(parser));
    while (at_joining_comma(parser)) {
        advance(parser);
        add_child(parser, node, parse_key(parser));
    }
}

// step = "where" choice | ("first" | "last" | "skip") sum? | "each" sum
//      | ("with" | "without") choices | "order" keys
static Syntax *parse_step(Parser *parser, Syntax *list, Step step) {
    Syntax *node = new_unary(parser, SYNTAX_STEP, advance(parser)->span, list);
    node->step = step;
    if (step == STEP_ORDER)
        parse_keys(parser, node);
    else if (step == STEP_WHERE)
        add_child(parser, node, parse_step_argument(parser, parse_choice));
    else if (step == STEP_WITH || step == STEP_WITHOUT)
        add_child(parser, node, parse_step_argument(parser, parse_choices));
    else if (step == STEP_EACH || begins_signed_operand(parser, peek(parser)))
        add_child(parser, node, parse_step_argument(parser, parse_sum));
    else
        add_child(parser, node, NULL);
    return node;
}

// steps = (step | giving)*
Syntax *parse_steps(Parser *parser, Syntax *list) {
    for (Step step;;) {
        if (find_step(parser, peek(parser), &step))
            list = parse_step(parser, list, step);
        else if (begins_giving(parser, peek(parser)))
            list = parse_giving(parser, list);
        else
            return list;
    }
}

// chain = choice steps
static Syntax *parse_chain(Parser *parser) {
    return parse_steps(parser, parse_choice(parser));
}

// A variable named `unique` wins wherever what follows can continue it.
static bool at_unique(const Parser *parser) {
    const Token *token = peek(parser);
    if (!is_word(token, "unique"))
        return false;
    return !is_variable(parser, token) ||
           (begins_operand(parser, token + 1) && token[1].kind != TOKEN_OPEN_SQUARE);
}

// mapping = "->" "unique"? choice
static Syntax *parse_mapping(Parser *parser, Syntax *list) {
    Syntax *node = new_unary(parser, SYNTAX_STEP, advance(parser)->span, list);
    node->step = STEP_MAP;
    if (at_unique(parser)) {
        advance(parser);
        node->step = STEP_UNIQUE;
        if (at(parser, TOKEN_END) || at(parser, TOKEN_SEMICOLON) || at(parser, TOKEN_CLOSE_ROUND))
            fail_expecting(parser, "a value", "drop repeated elements with `-> unique this`");
    }
    add_child(parser, node, parse_step_argument(parser, parse_choice));
    return node;
}

// expression = chain ("," chain | mapping steps)*
Syntax *parse_expression(Parser *parser) {
    Syntax *value = parse_items(parser, parse_chain);
    while (at(parser, TOKEN_ARROW)) {
        value = parse_steps(parser, parse_mapping(parser, value));
        value = parse_more_items(parser, value, parse_chain);
    }
    return value;
}
