// The lexer reads the whole script into an array and pairs its brackets, so the parser can look
// ahead as far as it likes, and over any bracketed part in one step. Line ends are not tokens: the
// token after one is marked. Literals are read in the lexer_*.c files.
#include "frontend/parse/lexer.h"

#include <string.h>
#include <utf8proc.h>

typedef struct {
    const char *text;
    TokenKind kind;
} Spelling;

static const Spelling reserved_words[] = {
    {"and", TOKEN_AND},
    {"or", TOKEN_OR},
    {"xor", TOKEN_XOR},
    {"not", TOKEN_NOT},
    {"is", TOKEN_IS},
    {"in", TOKEN_IN},
    {"like", TOKEN_LIKE},
    {"true", TOKEN_TRUE},
    {"false", TOKEN_FALSE},
    {"if", TOKEN_IF},
    {"else", TOKEN_ELSE},
    {"while", TOKEN_WHILE},
    {"for", TOKEN_FOR},
    {"function", TOKEN_FUNCTION},
    {"return", TOKEN_RETURN},
    {"break", TOKEN_BREAK},
    {"continue", TOKEN_CONTINUE},
    {"print", TOKEN_PRINT},
};

// A symbol comes before any that it begins with.
static const Spelling symbols[] = {
    {"(", TOKEN_OPEN_ROUND},
    {")", TOKEN_CLOSE_ROUND},
    {"[", TOKEN_OPEN_SQUARE},
    {"]", TOKEN_CLOSE_SQUARE},
    {"{", TOKEN_OPEN_CURLY},
    {"}", TOKEN_CLOSE_CURLY},
    {",", TOKEN_COMMA},
    {";", TOKEN_SEMICOLON},
    {":", TOKEN_COLON},
    {"?", TOKEN_QUESTION},
    {"..", TOKEN_DOT_DOT},
    {".", TOKEN_DOT},
    {"=>", TOKEN_DOUBLE_ARROW},
    {"==", TOKEN_EQUAL_EQUAL},
    {"=", TOKEN_EQUAL},
    {"+=", TOKEN_PLUS_EQUAL},
    {"+", TOKEN_PLUS},
    {"->", TOKEN_ARROW},
    {"-=", TOKEN_MINUS_EQUAL},
    {"-", TOKEN_MINUS},
    {"*=", TOKEN_STAR_EQUAL},
    {"*", TOKEN_STAR},
    {"/=", TOKEN_SLASH_EQUAL},
    {"/", TOKEN_SLASH},
    {"%=", TOKEN_PERCENT_EQUAL},
    {"%", TOKEN_PERCENT},
    {"!=", TOKEN_NOT_EQUAL},
    {"!", TOKEN_NOT},
    {"<=", TOKEN_LESS_EQUAL},
    {"<", TOKEN_LESS},
    {">=", TOKEN_GREATER_EQUAL},
    {">", TOKEN_GREATER},
    {"&&", TOKEN_AND},
    {"&", TOKEN_AND},
    {"||", TOKEN_OR},
    {"|", TOKEN_OR},
    {"^", TOKEN_XOR},
};

// Characters that come from other languages and from word processors.
static const struct {
    const char *characters;
    const char *hint;
} stray_hints[] = {
    {"#", "a comment begins with `//`"},
    {"$", "a variable is written without `$`"},
    {"`´«»", "a text is written between \" and \", or between ' and '"},
    {"\\", "to go on in the next line, end this one with an operator or begin that one with it"},
    {"−–—‐‑", "the minus sign is `-`"},
    {"×·", "multiply with `*`"},
    {"÷", "divide with `/`"},
    {"≠≤≥", "compare with `!=`, `<=` and `>=`"},
};

static int decode_character(const char *start, int32_t *code) {
    return (int)utf8proc_iterate((const uint8_t *)start, -1, code);
}

// letter = <a Unicode letter> | "_"
static bool is_letter(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return code == '_' || (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO);
}

// any-word = letter (letter | <a Unicode digit or combining mark>)*
const char *skip_word(const char *start) {
    for (;;) {
        int32_t code;
        int length = decode_character(start, &code);
        utf8proc_category_t category = utf8proc_category(code);
        if (!is_letter(code) && category != UTF8PROC_CATEGORY_ND &&
            category != UTF8PROC_CATEGORY_MN && category != UTF8PROC_CATEGORY_MC)
            return start;
        start += length;
    }
}

static uint32_t offset_of(const Lexer *lexer, const char *position) {
    return (uint32_t)(position - lexer->unit->source);
}

Span span_between(const Lexer *lexer, const char *start, const char *end) {
    return (Span){offset_of(lexer, start), offset_of(lexer, end)};
}

void reject_token(Lexer *lexer, const char *start, const char *end, const char *message,
                  const char *hint) {
    if (lexer->token.kind == TOKEN_INVALID)
        return;
    Diagnostic *fault = NEW(&lexer->unit->arena, Diagnostic);
    *fault = (Diagnostic){SEVERITY_ERROR, span_between(lexer, start, end), message, hint};
    lexer->token.kind = TOKEN_INVALID;
    lexer->token.fault = fault;
}

// Passes over spaces and comments, and stops before a comment that is never closed.
static void skip_space(Lexer *lexer) {
    for (;;) {
        const char *start = lexer->next;
        int32_t code;
        int length = decode_character(start, &code);
        bool is_shebang = start == lexer->unit->source && code == '#' && start[1] == '!';
        if (is_shebang || (code == '/' && start[1] == '/')) {
            lexer->next = strchrnul(start, '\n');
        } else if (code == '/' && start[1] == '*') {
            const char *close = strstr(start + 2, "*/");
            if (!close)
                return;
            lexer->next = close + 2;
        } else if ((code >= '\t' && code <= '\f') ||
                   utf8proc_category(code) == UTF8PROC_CATEGORY_ZS) {
            lexer->next += length;
        } else {
            return;
        }
        if (memchr(start, '\n', (size_t)(lexer->next - start)))
            lexer->token.starts_line = true;
    }
}

// word = <an any-word that is not reserved>
static void lex_word(Lexer *lexer) {
    const char *start = lexer->next;
    lexer->next = skip_word(start);
    lexer->token.name = intern(lexer->unit, start, (size_t)(lexer->next - start));
    lexer->token.kind = TOKEN_WORD;
    for (int i = 0; i < COUNT_OF(reserved_words); i++)
        if (strcmp(lexer->token.name->folded->text, reserved_words[i].text) == 0)
            lexer->token.kind = reserved_words[i].kind;
}

// The `=` of `+=` and the like may stand apart from its operator, as no value begins with one.
static size_t gap_in_update(const char *start) {
    size_t gap = *start && strchr("+-*/%", *start) ? strspn(start + 1, " \t") : 0;
    const char *sign = start + 1 + gap;
    return gap && sign[0] == '=' && sign[1] != '=' && sign[1] != '>' ? gap : 0;
}

static bool lex_symbol(Lexer *lexer) {
    size_t gap = gap_in_update(lexer->next);
    for (int i = 0; i < COUNT_OF(symbols); i++) {
        const char *text = symbols[i].text;
        if (text[0] == lexer->next[0] && (!text[1] || text[1] == lexer->next[1 + gap])) {
            lexer->token.kind = symbols[i].kind;
            lexer->next += strlen(text) + gap;
            return true;
        }
    }
    return false;
}

static void lex_stray_character(Lexer *lexer) {
    Arena *arena = &lexer->unit->arena;
    const char *start = lexer->next;
    int32_t code;
    int length = decode_character(start, &code);
    lexer->next += length;
    const char *character = arena_copy_text(arena, start, (size_t)length);
    const char *hint = NULL;
    for (int i = 0; i < COUNT_OF(stray_hints); i++)
        if (strstr(stray_hints[i].characters, character))
            hint = stray_hints[i].hint;

    const char *message;
    if (strstr("‘’‚‛“”„‟", character)) {
        message = arena_format(arena, "the curly quote %s cannot begin or end a text", character);
        hint = "use a straight quote, \" or '; word processors replace them as you type";
    } else if (utf8proc_charwidth(code) == 0 || utf8proc_category(code) >= UTF8PROC_CATEGORY_ZS) {
        message = arena_format(arena, "unexpected invisible character U+%04X", (unsigned)code);
    } else {
        message = arena_format(arena, "unexpected character `%s`", character);
    }
    reject_token(lexer, start, lexer->next, message, hint);
}

static void lex_token(Lexer *lexer) {
    const char *start = lexer->next;
    int32_t code;
    decode_character(start, &code);
    if (code == 0) {
        lexer->token.kind = TOKEN_END;
    } else if (is_digit(*start) || (code == '.' && is_digit(start[1]))) {
        lex_number(lexer);
    } else if (code == '"') {
        lex_plain_text(lexer);
    } else if (code == '\'') {
        lex_escaped_text(lexer);
    } else if ((code == 'b' || code == 'B') && start[1] == '\'') {
        lex_bytes(lexer);
    } else if (code == '$' && (start[1] == '"' || start[1] == '\'')) {
        lex_template(lexer);
    } else if (is_letter(code)) {
        if (!lex_code_point(lexer))
            lex_word(lexer);
    } else if (code == '/' && start[1] == '*') {
        reject_token(lexer, start, start + 2, "this comment is never closed", "end it with `*/`");
        lexer->next += strlen(start);
    } else if (!lex_symbol(lexer)) {
        lex_stray_character(lexer);
    }
}

// `++` and `--` are tokens only at the end of a statement, which leaves `5--2` a subtraction.
static void join_final_signs(Lexer *lexer) {
    TokenKind next = lexer->token.kind;
    bool ends_statement = lexer->token.starts_line || next == TOKEN_SEMICOLON ||
                          next == TOKEN_CLOSE_CURLY || next == TOKEN_END;
    if (!ends_statement || lexer->tokens.count < 2)
        return;
    Token *first = &lexer->tokens.items[lexer->tokens.count - 2];
    const Token *second = first + 1;
    if ((first->kind != TOKEN_PLUS && first->kind != TOKEN_MINUS) || second->kind != first->kind ||
        second->span.start != first->span.end)
        return;
    first->kind = first->kind == TOKEN_PLUS ? TOKEN_PLUS_PLUS : TOKEN_MINUS_MINUS;
    first->span.end = second->span.end;
    lexer->tokens.count--;
}

// In a faulty script the pairs guide recovery: `)` and `]` close each other's brackets but never a
// block, and `}` gives up on the brackets that were left open in its block.
static void pair_bracket(Lexer *lexer) {
    TokenKind kind = lexer->token.kind;
    if (kind == TOKEN_OPEN_ROUND || kind == TOKEN_OPEN_SQUARE || kind == TOKEN_OPEN_CURLY)
        APPEND(&lexer->unit->arena, lexer->open_brackets, lexer->tokens.count);
    if (kind != TOKEN_CLOSE_ROUND && kind != TOKEN_CLOSE_SQUARE && kind != TOKEN_CLOSE_CURLY)
        return;
    while (lexer->open_brackets.count > 0) {
        int position = lexer->open_brackets.items[lexer->open_brackets.count - 1];
        Token *open = &lexer->tokens.items[position];
        if (open->kind == TOKEN_OPEN_CURLY && kind != TOKEN_CLOSE_CURLY)
            return;
        lexer->open_brackets.count--;
        if (open->kind == TOKEN_OPEN_CURLY || kind != TOKEN_CLOSE_CURLY) {
            open->partner = lexer->tokens.count - position;
            return;
        }
    }
}

// Leaves an empty script, since the part that was read would give errors of its own.
static void refuse_length(Lexer *lexer) {
    report_error(lexer->unit, lexer->token.span,
                 "the script has more than %d words, literals and symbols", TOKEN_LIMIT);
    report_hint(lexer->unit, "keep data in a file of its own, and read it with `lines(path)`");
    lexer->tokens.count = 0;
    lexer->token = (Token){.kind = TOKEN_END, .starts_line = true};
}

void read_token(Lexer *lexer) {
    lexer->token = (Token){.starts_line = lexer->tokens.count == 0};
    skip_space(lexer);
    lexer->token.span.start = offset_of(lexer, lexer->next);
    lex_token(lexer);
    lexer->token.span.end = offset_of(lexer, lexer->next);
}

void add_token(Lexer *lexer) {
    pair_bracket(lexer);
    APPEND(&lexer->unit->arena, lexer->tokens, lexer->token);
}

const Token *lex_script(Unit *unit, uint32_t start) {
    Lexer lexer = {.unit = unit, .next = unit->source + start};
    do {
        read_token(&lexer);
        join_final_signs(&lexer);
        if (lexer.tokens.count + lexer.other_tokens >= TOKEN_LIMIT && lexer.token.kind != TOKEN_END)
            refuse_length(&lexer);
        add_token(&lexer);
    } while (lexer.token.kind != TOKEN_END);
    return lexer.tokens.items;
}
