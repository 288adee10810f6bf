// Clocks, dates, periods and moves. Each begins with an ordinary atom, and what follows the atom
// tells which it is: a colon, the name of a month, a unit, or `after` or `before`. Whether the
// numbers make a real date is the checker's business.
#include "frontend/parse/parser.h"

static const char *const month_words[] = {
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december",
};

static const char *const unit_words[][2] = {
    [UNIT_MILLISECOND] = {"millisecond", "milliseconds"},
    [UNIT_SECOND] = {"second", "seconds"},
    [UNIT_MINUTE] = {"minute", "minutes"},
    [UNIT_HOUR] = {"hour", "hours"},
    [UNIT_DAY] = {"day", "days"},
    [UNIT_WEEK] = {"week", "weeks"},
    [UNIT_MONTH] = {"month", "months"},
    [UNIT_YEAR] = {"year", "years"},
    [UNIT_DECADE] = {"decade", "decades"},
    [UNIT_CENTURY] = {"century", "centuries"},
};

static bool is_word_on_line(const Parser *parser, const Token *token) {
    return token->kind == TOKEN_WORD && on_same_line(parser, token);
}

// month = "january" | "february" | "march" | "april" | "may" | "june" | "july" | "august"
//       | "september" | "october" | "november" | "december"
// The month that the token names, from 1, or else 0.
static int find_month(const Parser *parser, const Token *token) {
    if (is_word_on_line(parser, token))
        for (int i = 0; i < COUNT_OF(month_words); i++)
            if (is_word(token, month_words[i]))
                return i + 1;
    return 0;
}

// unit = "millisecond" | "milliseconds" | "second" | "seconds" | "minute" | "minutes"
//      | "hour" | "hours" | "day" | "days" | "week" | "weeks" | "month" | "months"
//      | "year" | "years" | "decade" | "decades" | "century" | "centuries"
static bool find_unit(const Parser *parser, const Token *token, TimeUnit *unit) {
    if (!is_word_on_line(parser, token))
        return false;
    for (int i = 0; i < COUNT_OF(unit_words); i++) {
        if (is_word(token, unit_words[i][0]) || is_word(token, unit_words[i][1])) {
            *unit = (TimeUnit)i;
            return true;
        }
    }
    return false;
}

// The token after the atom that begins at `token`, or NULL if none that can be a number does.
static const Token *skip_number(const Parser *parser, const Token *token) {
    if (token->kind == TOKEN_OPEN_ROUND && token->partner)
        return skip_postfixes(parser, token + token->partner + 1);
    if (token->kind == TOKEN_NUMBER || token->kind == TOKEN_REAL || token->kind == TOKEN_WORD)
        return skip_postfixes(parser, token + 1);
    return NULL;
}

// part = number | atom
// A literal takes no field, so that in `3 june 2000.weekday` the date gets it.
static Syntax *parse_part(Parser *parser) {
    return at(parser, TOKEN_NUMBER) ? parse_primary(parser) : parse_atom(parser);
}

static bool at_clock_colon(const Parser *parser) {
    return at(parser, TOKEN_COLON) && !parser->around.in_branch;
}

// clock = atom ":" part (":" part)?
static Syntax *parse_clock(Parser *parser, Syntax *hour) {
    Span focus = advance(parser)->span;
    Syntax *clock = new_binary(parser, SYNTAX_CLOCK, focus, hour, parse_part(parser));
    if (hour->kind == SYNTAX_TEXT || clock->children.items[1]->kind == SYNTAX_TEXT)
        fail_statement(parser, focus, "a `:` makes a clock, which has no text in it",
                       "a map is written `[\"a\" => 1, \"b\" => 2]`");
    add_child(parser, clock, accept_token(parser, TOKEN_COLON) ? parse_part(parser) : NULL);
    return clock;
}

// date = atom month part?
static Syntax *parse_date(Parser *parser, Syntax *day, int month) {
    Syntax *date = new_unary(parser, SYNTAX_DATE, advance(parser)->span, day);
    date->month = month;
    bool has_year = begins_operand(parser, peek(parser)) && !at(parser, TOKEN_OPEN_SQUARE);
    add_child(parser, date, has_year ? parse_part(parser) : NULL);
    const Token *next = peek(parser);
    bool clock_follows =
        next->kind == TOKEN_NUMBER && on_same_line(parser, next) && next[1].kind == TOKEN_COLON;
    if (clock_follows || at_clock_colon(parser))
        fail_statement(parser, next->span, "a comma must come between a date and its clock",
                       "write `3 june 2000, 12:30`");
    return date;
}

static Operator peek_direction(const Parser *parser) {
    if (is_operator_word(parser, peek(parser), "after"))
        return OPERATOR_AFTER;
    return is_operator_word(parser, peek(parser), "before") ? OPERATOR_BEFORE : OPERATOR_NONE;
}

static bool at_another_amount(const Parser *parser) {
    if (!begins_operand(parser, peek(parser)) || peek_direction(parser) != OPERATOR_NONE)
        return false;
    const Token *after = skip_number(parser, peek(parser));
    TimeUnit unit;
    return after && find_unit(parser, after, &unit);
}

// period = (atom unit)+
static Syntax *parse_period(Parser *parser, Syntax *number) {
    Syntax *period = new_syntax(parser, SYNTAX_PERIOD, peek(parser)->span);
    for (TimeUnit unit; find_unit(parser, peek(parser), &unit);) {
        Syntax *amount = new_unary(parser, SYNTAX_AMOUNT, advance(parser)->span, number);
        amount->unit = unit;
        add_child(parser, period, amount);
        if (!at_another_amount(parser))
            break;
        number = parse_atom(parser);
    }
    return period;
}

// move = (period | atom) ("after" | "before") signed
static Syntax *parse_move(Parser *parser, Syntax *period, Operator direction) {
    Span focus = advance(parser)->span;
    enter_nesting(parser);
    Syntax *move = new_binary(parser, SYNTAX_MOVE, focus, period, parse_signed(parser));
    leave_nesting(parser);
    move->operation = direction;
    return move;
}

static bool at_comma_clock(const Parser *parser, const Syntax *left) {
    if (!at(parser, TOKEN_COMMA) || parser->around.in_branch ||
        (parser->around.comma_separates && !is_unbracketed(left, SYNTAX_DATE)))
        return false;
    const Token *after = skip_number(parser, peek(parser) + 1);
    return after && after->kind == TOKEN_COLON;
}

// comma-clocks = ("," clock)*
// They group to the right: only the first comma can turn out to be an ordinary one.
static Syntax *parse_comma_clocks(Parser *parser, Syntax *time) {
    ARRAY(Syntax *) unfinished = {0};
    while (at_comma_clock(parser, time)) {
        APPEND(&parser->unit->arena, unfinished,
               new_unary(parser, SYNTAX_AT_CLOCK, advance(parser)->span, time));
        Syntax *hour = parse_atom(parser);
        if (!at(parser, TOKEN_COLON))
            fail_expecting(parser, "`:`", NULL);
        time = parse_clock(parser, hour);
    }
    for (int i = unfinished.count - 1; i >= 0; i--) {
        add_child(parser, unfinished.items[i], time);
        time = unfinished.items[i];
    }
    return time;
}

// time-form = move | (clock | date | period | atom) comma-clocks postfixes
Syntax *parse_time_form(Parser *parser) {
    Syntax *value = parse_atom(parser);
    int month = find_month(parser, peek(parser));
    TimeUnit unit;
    if (at_clock_colon(parser))
        value = parse_clock(parser, value);
    else if (month)
        value = parse_date(parser, value, month);
    else if (find_unit(parser, peek(parser), &unit))
        value = parse_period(parser, value);

    Operator direction = peek_direction(parser);
    if (direction != OPERATOR_NONE)
        return parse_move(parser, value, direction);
    return parse_postfixes(parser, parse_comma_clocks(parser, value));
}

// Negates the leftmost number of a move, and builds the nodes above it anew to fit.
static Syntax *negate_leftmost(Parser *parser, Span sign, Syntax *node, SyntaxKind parent) {
    bool holds_it = node->kind == SYNTAX_AMOUNT ||
                    (parent == SYNTAX_MOVE && is_unbracketed(node, SYNTAX_PERIOD)) ||
                    (parent == SYNTAX_NEGATE && is_unbracketed(node, SYNTAX_MOVE));
    if (!holds_it)
        return new_unary(parser, SYNTAX_NEGATE, sign, node);
    Syntax **children = node->children.items;
    int count = node->children.count;
    children[0] = negate_leftmost(parser, sign, children[0], node->kind);
    node->children.count = 0;
    for (int i = 0; i < count; i++)
        add_child(parser, node, children[i]);
    return node;
}

Syntax *negate(Parser *parser, Span sign, Syntax *operand) {
    return parser->failed ? operand : negate_leftmost(parser, sign, operand, SYNTAX_NEGATE);
}
