// The operators from the sign up to `? :`, tightest first. Looser than these are the list forms in
// parse_list.c, and tighter the operands in parse_operand.c. Ranges and
// `otherwise` come between sums and comparisons, in parse_range.c.
#include "frontend/parse/parser.h"

#include "frontend/parse/habit.h"

#include <string.h>

static const char *const clock_in_branch_hint =
    "a clock or a list in a branch of `? :` needs brackets: `c ? (12:30) : (14:00)`";

// signed = ("-" | "+") signed | operand
// Only a period may have a `+`.
Syntax *parse_signed(Parser *parser) {
    if (!at(parser, TOKEN_MINUS) && !at(parser, TOKEN_PLUS))
        return parse_operand(parser);
    const Token *sign = peek(parser);
    if (sign->kind == TOKEN_PLUS && !begins_operand(parser, sign + 1))
        fail_expecting_value(parser);
    advance(parser);
    enter_nesting(parser);
    Syntax *operand = parse_signed(parser);
    leave_nesting(parser);
    if (sign->kind == TOKEN_MINUS)
        return negate(parser, sign->span, operand);
    if (!is_unbracketed(operand, SYNTAX_MOVE) && !is_unbracketed(operand, SYNTAX_PERIOD))
        fail_statement(parser, sign->span, "`+` needs a value on its left", NULL);
    return operand;
}

static Operator product_operator(const Token *token) {
    switch (token->kind) {
    case TOKEN_STAR:
        return OPERATOR_MULTIPLY;
    case TOKEN_SLASH:
        return OPERATOR_DIVIDE;
    case TOKEN_PERCENT:
        return OPERATOR_REMAINDER;
    default:
        return OPERATOR_NONE;
    }
}

// product = signed (("*" | "/" | "%") signed)*
static Syntax *parse_product(Parser *parser) {
    refuse_foreign_block(parser);
    const Token *first = peek(parser);
    Syntax *left = parse_signed(parser);
    warn_of_floor_division(parser, first, left);
    while (product_operator(peek(parser)) != OPERATOR_NONE) {
        const Token *symbol = advance(parser);
        left = new_binary(parser, SYNTAX_PRODUCT, symbol->span, left, parse_signed(parser));
        left->operation = product_operator(symbol);
    }
    return left;
}

static void add_term(Parser *parser, Syntax *sum, Operator operation, Span sign, Syntax *operand) {
    Syntax *term = new_unary(parser, SYNTAX_TERM, sign, operand);
    term->operation = operation;
    add_child(parser, sum, term);
}

// sum = product (("+" | "-") product)*
Syntax *parse_sum(Parser *parser) {
    Syntax *first = parse_product(parser);
    if (!at(parser, TOKEN_PLUS) && !at(parser, TOKEN_MINUS))
        return first;
    Syntax *sum = new_syntax(parser, SYNTAX_SUM, peek(parser)->span);
    add_term(parser, sum, OPERATOR_ADD, first->span, first);
    while (at(parser, TOKEN_PLUS) || at(parser, TOKEN_MINUS)) {
        const Token *sign = advance(parser);
        Operator operation = sign->kind == TOKEN_PLUS ? OPERATOR_ADD : OPERATOR_SUBTRACT;
        add_term(parser, sum, operation, sign->span, parse_product(parser));
    }
    return sum;
}

// The operator of a comparison, which may be up to three words long.
typedef struct {
    SyntaxKind kind; // SYNTAX_INVALID if there is none
    Operator operation;
    bool negated;
    int token_count;
} Relation;

static Operator comparison_operator(const Token *token) {
    switch (token->kind) {
    case TOKEN_EQUAL:
    case TOKEN_EQUAL_EQUAL:
        return OPERATOR_EQUAL;
    case TOKEN_NOT_EQUAL:
        return OPERATOR_NOT_EQUAL;
    case TOKEN_LESS:
        return OPERATOR_LESS;
    case TOKEN_LESS_EQUAL:
        return OPERATOR_LESS_EQUAL;
    case TOKEN_GREATER:
        return OPERATOR_GREATER;
    case TOKEN_GREATER_EQUAL:
        return OPERATOR_GREATER_EQUAL;
    default:
        return OPERATOR_NONE;
    }
}

// The row for `glob` or `matches`, if the relation that begins at `first` ends with one at `word`.
// After `is`, and where a statement could begin, a name of the script's own wins, unless a text
// follows, which no name could stand before.
static const char *find_pattern_row(const Parser *parser, const Token *first, const Token *word) {
    if (!is_word(word, "glob") && !is_word(word, "matches"))
        return NULL;
    bool may_be_name = first->kind == TOKEN_IS || !on_same_line(parser, first);
    bool text_follows = word[1].kind == TOKEN_TEXT && on_same_line(parser, word + 1);
    if (may_be_name && !text_follows &&
        (is_own_name(parser, word) || is_used_as_name(parser, word)))
        return NULL;
    return is_word(word, "glob") ? "<glob>" : "<matches>";
}

// relation = "=" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" "not"? ("before" | "after")?
// It also finds the words with which any other right side begins.
static Relation peek_relation(const Parser *parser) {
    const Token *first = peek(parser);
    if (comparison_operator(first) != OPERATOR_NONE)
        return (Relation){SYNTAX_COMPARE, comparison_operator(first), false, 1};
    bool has_is = first->kind == TOKEN_IS;
    bool negated = first[has_is].kind == TOKEN_NOT && first[has_is].name;
    int count = has_is + negated;
    const Token *last = first + count;
    if (last->kind == TOKEN_IN || last->kind == TOKEN_LIKE)
        return (Relation){last->kind == TOKEN_IN ? SYNTAX_IN : SYNTAX_LIKE, OPERATOR_NONE, negated,
                          count + 1};
    if (find_pattern_row(parser, first, last))
        return (Relation){SYNTAX_CALL, OPERATOR_NONE, negated, count + 1};
    // `x is before` compares with a variable of that name if no operand follows.
    bool is_name = has_is && is_variable(parser, last) && !begins_operand(parser, last + 1);
    if (!is_name && is_operator_word(parser, last, "between"))
        return (Relation){SYNTAX_BETWEEN, OPERATOR_NONE, negated, count + 1};
    if (!has_is)
        return (Relation){.kind = SYNTAX_INVALID};
    if (begins_type(parser, last))
        return (Relation){SYNTAX_IS_TYPE, OPERATOR_NONE, negated, count};
    if (!is_name && (is_word(last, "before") || is_word(last, "after")))
        return (Relation){SYNTAX_COMPARE,
                          is_word(last, "before") ? OPERATOR_BEFORE : OPERATOR_AFTER, negated,
                          count + 1};
    return (Relation){SYNTAX_COMPARE, negated ? OPERATOR_NOT_EQUAL : OPERATOR_EQUAL, false, count};
}

// right-side = relation comparand | "is" "not"? tested-type | "is"? "not"? test
// test       = "in" comparand ("," comparand)* | "like" comparand ("escape" comparand)?
//            | ("glob" | "matches") comparand | "between" comparand "and" comparand
static void parse_right_side(Parser *parser, Syntax *node) {
    if (node->kind == SYNTAX_IS_TYPE) {
        add_child(parser, node, parse_tested_type(parser));
        return;
    }
    add_child(parser, node,
              node->kind == SYNTAX_IN ? parse_items(parser, parse_comparand)
                                      : parse_comparand(parser));
    if (node->kind == SYNTAX_LIKE) {
        bool has_escape = on_same_line(parser, peek(parser)) && accept_word(parser, "escape");
        add_child(parser, node, has_escape ? parse_comparand(parser) : NULL);
    } else if (node->kind == SYNTAX_BETWEEN) {
        if (!accept_token(parser, TOKEN_AND))
            fail_expecting(parser, "`and`", "write `x between 1 and 5`");
        add_child(parser, node, parse_comparand(parser));
    }
}

// comparison = comparand right-side?
static Syntax *parse_comparison(Parser *parser) {
    Syntax *left = parse_comparand(parser);
    Relation relation = peek_relation(parser);
    if (relation.kind == SYNTAX_INVALID)
        return left;
    const Token *first = peek(parser);
    const char *row = find_pattern_row(parser, first, first + relation.token_count - 1);
    Span focus = first->span;
    for (int i = 0; i < relation.token_count; i++)
        focus.end = advance(parser)->span.end;
    Syntax *node = new_unary(parser, relation.kind, focus, left);
    if (row)
        node->name = intern(parser->unit, row, strlen(row));
    else
        node->operation = relation.operation;
    parse_right_side(parser, node);
    if (peek_relation(parser).kind != SYNTAX_INVALID)
        fail_statement(parser, peek(parser)->span, "comparisons do not chain",
                       "join them with `and`, as in `a < b and b < c`, or put one in brackets");
    return relation.negated ? new_unary(parser, SYNTAX_NOT, focus, node) : node;
}

// negation = ("not" | "!") negation | comparison
static Syntax *parse_negation(Parser *parser) {
    if (!at(parser, TOKEN_NOT))
        return parse_comparison(parser);
    Span focus = advance(parser)->span;
    enter_nesting(parser);
    Syntax *operand = parse_negation(parser);
    leave_nesting(parser);
    return new_unary(parser, SYNTAX_NOT, focus, operand);
}

// Loosest first.
static const struct {
    TokenKind token;
    Operator operation;
    const char *word;
} logic_levels[] = {
    {TOKEN_XOR, OPERATOR_XOR, "xor"},
    {TOKEN_OR, OPERATOR_OR, "or"},
    {TOKEN_AND, OPERATOR_AND, "and"},
};

// `right` is the right operand of the operator at `level`.
static void warn_of_grouping(Parser *parser, int level, const Syntax *right) {
    if (parser->failed || !is_unbracketed(right, SYNTAX_LOGICAL))
        return;
    const char *loose = logic_levels[level].word;
    const char *tight = right->operation == OPERATOR_AND ? "and" : "or";
    report_warning(parser->unit, right->focus,
                   "`%s` binds tighter than `%s`, so this is not read from left to right", tight,
                   loose);
    report_hint(parser->unit, "say which is meant: `a %s (b %s c)`, as now, or `(a %s b) %s c`",
                loose, tight, loose, tight);
}

// logic       = disjunction (("xor" | "^") disjunction)*
// disjunction = conjunction (("or" | "|" | "||") conjunction)*
// conjunction = negation (("and" | "&" | "&&") negation)*
static Syntax *parse_logic(Parser *parser, int level) {
    if (level == COUNT_OF(logic_levels))
        return parse_negation(parser);
    Syntax *left = parse_logic(parser, level + 1);
    while (at(parser, logic_levels[level].token)) {
        Span focus = advance(parser)->span;
        Syntax *right = parse_logic(parser, level + 1);
        warn_of_grouping(parser, level, right);
        left = new_binary(parser, SYNTAX_LOGICAL, focus, left, right);
        left->operation = logic_levels[level].operation;
    }
    return left;
}

// choice = (logic "?" choice ":")* logic
// A loop and not a recursion, so that a long table of cases does not count as nesting.
Syntax *parse_choice(Parser *parser) {
    Syntax *value = parse_logic(parser, 0);
    if (!at(parser, TOKEN_QUESTION))
        return value;
    bool was_in_branch = parser->around.in_branch;
    parser->around.in_branch = true;
    ARRAY(Syntax *) unfinished = {0};
    while (at(parser, TOKEN_QUESTION)) {
        Span focus = advance(parser)->span;
        enter_nesting(parser);
        APPEND(&parser->unit->arena, unfinished,
               new_binary(parser, SYNTAX_CHOICE, focus, value, parse_choice(parser)));
        leave_nesting(parser);
        if (!accept_token(parser, TOKEN_COLON))
            fail_expecting(parser, "`:`",
                           at(parser, TOKEN_COMMA) ? clock_in_branch_hint
                                                   : "write `condition ? a : b`");
        value = parse_logic(parser, 0);
    }
    parser->around.in_branch = was_in_branch;
    if (!was_in_branch && at(parser, TOKEN_COLON))
        fail_statement(parser, peek(parser)->span,
                       "this `:` is left over after `? :`; add brackets", clock_in_branch_hint);
    for (int i = unfinished.count - 1; i >= 0; i--) {
        add_child(parser, unfinished.items[i], value);
        value = unfinished.items[i];
    }
    return value;
}
