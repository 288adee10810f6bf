// The level between sums and comparisons: ranges, and `otherwise`.
#include "frontend/parse/parser.h"

// The word after `..` is a variable, but may as well be `step` or a list operation. It is those if
// their argument follows: `1.. first 2` and `1.. step -1`, but `1..last step 2` and `1..step - 1`.
static bool is_variable_end(const Parser *parser, const Token *word) {
    const Token *next = word + 1;
    if (next->kind == TOKEN_MINUS)
        return touches_previous(word) || touches_previous(next) || !touches_previous(next + 1);
    if (next->kind == TOKEN_OPEN_SQUARE)
        return touches_previous(next);
    return !begins_operand(parser, next) ||
           (is_word(next, "step") && begins_signed_operand(parser, next + 1));
}

static bool at_range_end(const Parser *parser) {
    const Token *token = peek(parser);
    Step step;
    if (is_variable(parser, token) && (is_word(token, "step") || find_step(parser, token, &step)))
        return on_same_line(parser, token) && is_variable_end(parser, token);
    return begins_signed_operand(parser, token);
}

static bool at_range_step(const Parser *parser) {
    const Token *token = peek(parser);
    return is_operator_word(parser, token, "step") &&
           (on_same_line(parser, token) || !is_variable(parser, token));
}

// Other languages have `1...5`, `1..<5` and `1..=5`, and the first would read as `1..0.5`.
static void reject_foreign_range(Parser *parser, const Token *dots) {
    char next = parser->unit->source[dots->span.end];
    if (next == '.' || next == '<' || next == '=')
        fail_statement(parser, (Span){dots->span.start, dots->span.end + 1},
                       "a range is written with `..` alone",
                       "it includes both ends: `1..5`, `0..n - 1`, `0..0.5 step 0.1`");
}

// range = sum (".." sum? ("step" sum)?)?
static Syntax *parse_range(Parser *parser) {
    Syntax *from = parse_sum(parser);
    if (!at(parser, TOKEN_DOT_DOT))
        return from;
    const Token *dots = advance(parser);
    reject_foreign_range(parser, dots);
    Syntax *range = new_unary(parser, SYNTAX_RANGE, dots->span, from);
    add_child(parser, range, at_range_end(parser) ? parse_sum(parser) : NULL);
    bool has_step = at_range_step(parser) && accept_word(parser, "step");
    add_child(parser, range, has_step ? parse_sum(parser) : NULL);
    if (at(parser, TOKEN_DOT_DOT))
        fail_statement(parser, peek(parser)->span, "a range has only two ends",
                       "give its stride with `step`: `1..9 step 2`");
    return range;
}

// comparand = range ("otherwise" range)*
Syntax *parse_comparand(Parser *parser) {
    Syntax *left = parse_range(parser);
    while (is_operator_word(parser, peek(parser), "otherwise")) {
        Span focus = advance(parser)->span;
        left = new_binary(parser, SYNTAX_OTHERWISE, focus, left, parse_range(parser));
    }
    return left;
}
