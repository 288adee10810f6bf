// Few words are reserved, so `first` may be a list operation in one line and a variable in the
// next. This file settles which, from the tokens around the word and the variables in scope.
#include "frontend/parse/parser.h"

static const char *const step_words[] = {
    [STEP_WHERE] = "where",     [STEP_FIRST] = "first", [STEP_LAST] = "last",
    [STEP_SKIP] = "skip",       [STEP_EACH] = "each",   [STEP_WITH] = "with",
    [STEP_WITHOUT] = "without", [STEP_ORDER] = "order",
};

// Words that may follow a whole operand. A variable of the same name wins over them.
static const char *const joining_words[] = {
    "after",   "as",   "asc",    "before",  "between",   "desc", "escape",
    "exactly", "from", "inside", "keeping", "otherwise", "step", "to",
};

void declare_variable(Parser *parser, const Name *name) {
    bool *declared = &parser->roles[name->id].is_variable[parser->in_function];
    if (*declared)
        return;
    *declared = true;
    APPEND(&parser->unit->arena, parser->variables, name);
}

void forget_variables(Parser *parser, int count) {
    while (parser->variables.count > count) {
        const Name *name = parser->variables.items[--parser->variables.count];
        parser->roles[name->id].is_variable[parser->in_function] = false;
    }
}

bool is_variable(const Parser *parser, const Token *token) {
    if (token->kind != TOKEN_WORD)
        return false;
    const Roles *roles = &parser->roles[token->name->id];
    return roles->is_variable[parser->in_function] || (parser->in_function && roles->is_constant) ||
           is_word(token, "this") || is_word(token, "index");
}

bool is_record_word(const Parser *parser, const Token *token) {
    return token->kind == TOKEN_WORD && parser->roles[token->name->id].is_record;
}

bool is_own_name(const Parser *parser, const Token *token) {
    if (token->kind != TOKEN_WORD)
        return false;
    const Roles *roles = &parser->roles[token->name->id];
    return is_variable(parser, token) || roles->is_function || roles->is_record ||
           roles->is_named_type || roles->is_constant;
}

bool begins_own_call(const Parser *parser, const Token *word) {
    if (word->kind != TOKEN_WORD || word[1].kind != TOKEN_OPEN_ROUND ||
        !on_same_line(parser, word + 1))
        return false;
    return parser->roles[word->name->id].is_function || is_record_word(parser, word) ||
           (is_variable(parser, word) && touches_previous(word + 1));
}

bool begins_lambda(const Token *token) {
    return token->kind == TOKEN_FUNCTION && token[1].kind == TOKEN_OPEN_ROUND;
}

bool is_literal_token(const Token *token) {
    switch (token->kind) {
    case TOKEN_NUMBER:
    case TOKEN_REAL:
    case TOKEN_RATIONAL:
    case TOKEN_IMAGINARY:
    case TOKEN_BYTES:
    case TOKEN_TEXT:
    case TOKEN_TEMPLATE:
    case TOKEN_TRUE:
    case TOKEN_FALSE:
        return true;
    default:
        return false;
    }
}

bool is_assignment_operator(const Token *token) {
    switch (token->kind) {
    case TOKEN_EQUAL:
    case TOKEN_PLUS_EQUAL:
    case TOKEN_MINUS_EQUAL:
    case TOKEN_STAR_EQUAL:
    case TOKEN_SLASH_EQUAL:
    case TOKEN_PERCENT_EQUAL:
    case TOKEN_PLUS_PLUS:
    case TOKEN_MINUS_MINUS:
        return true;
    default:
        return false;
    }
}

bool is_used_as_name(const Parser *parser, const Token *word) {
    const Token *next = word + 1;
    return is_assignment_operator(next) || next->kind == TOKEN_DOT || next->kind == TOKEN_COLON ||
           begins_own_call(parser, word) ||
           (next->kind == TOKEN_OPEN_SQUARE && is_variable(parser, word));
}

bool is_operator_word(const Parser *parser, const Token *token, const char *word) {
    return is_word(token, word) && (on_same_line(parser, token) || !is_used_as_name(parser, token));
}

bool find_step(const Parser *parser, const Token *token, Step *step) {
    for (int i = 0; i < COUNT_OF(step_words); i++) {
        if (is_operator_word(parser, token, step_words[i])) {
            *step = (Step)i;
            return *step != STEP_ORDER || is_word(token + 1, "by");
        }
    }
    return false;
}

static bool word_begins_operand(const Parser *parser, const Token *word) {
    if (begins_own_call(parser, word))
        return true;
    Step step;
    const char *closing_word = parser->around.closing_word;
    if (find_step(parser, word, &step) || (closing_word && is_word(word, closing_word)) ||
        (begins_giving(parser, word) && !is_variable(parser, word)))
        return false;
    for (int i = 0; i < COUNT_OF(joining_words); i++)
        if (is_word(word, joining_words[i]))
            return is_variable(parser, word);
    return true;
}

bool begins_operand(const Parser *parser, const Token *token) {
    if (!on_same_line(parser, token))
        return false;
    switch (token->kind) {
    case TOKEN_WORD:
        return word_begins_operand(parser, token);
    case TOKEN_FUNCTION:
        return begins_lambda(token);
    case TOKEN_INVALID:

    case TOKEN_OPEN_ROUND:
    case TOKEN_OPEN_SQUARE:
        return true;
    default:
        return is_literal_token(token);
    }
}

bool begins_signed_operand(const Parser *parser, const Token *token) {
    return begins_operand(parser, token) ||
           (token->kind == TOKEN_MINUS && on_same_line(parser, token));
}

const Token *skip_postfixes(const Parser *parser, const Token *token) {
    for (;;) {
        bool opens = token->kind == TOKEN_OPEN_ROUND || token->kind == TOKEN_OPEN_SQUARE;
        if (opens && token->partner && on_same_line(parser, token))
            token += token->partner + 1;
        else if (token->kind == TOKEN_DOT && token[1].name)
            token += 2;
        else
            return token;
    }
}
