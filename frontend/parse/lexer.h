// What the files of the lexer share. The source is valid UTF-8 and its only zero byte ends it, so
// looking one byte past any other is always safe.
#ifndef URO_FRONTEND_PARSE_LEXER_H
#define URO_FRONTEND_PARSE_LEXER_H

#include "frontend/parse/token.h"

typedef struct {
    Unit *unit;
    const char *next;
    Token token; // the one being read
    ARRAY(Token) tokens;
    ARRAY(int) open_brackets; // positions in `tokens`
    int template_depth;       // of the holes that it reads in
    int other_tokens;         // that count toward the limit: those in holes, or around them
} Lexer;

static inline bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

// The value of a digit of any base up to 16, or else 16.
static inline int digit_value(char character) {
    if (is_digit(character))
        return character - '0';
    int lower = character | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : 16;
}

// Where the run of letters, digits and underscores at `start` ends.
const char *skip_word(const char *start);

// Makes the current token invalid, for a fault between `start` and `end`. The first fault stands.
void reject_token(Lexer *lexer, const char *start, const char *end, const char *message,
                  const char *hint);

Span span_between(const Lexer *lexer, const char *start, const char *end);

// Reads the next token into `lexer->token`, and adds that to the others.
void read_token(Lexer *lexer);
void add_token(Lexer *lexer);

// Reads the escape of a '...' literal at `lexer->next`, and gives the code of its character.
int32_t read_escape(Lexer *lexer);

// Each reads one literal at `lexer->next` into `lexer->token`.
void lex_number(Lexer *lexer);
void lex_plain_text(Lexer *lexer);
void lex_escaped_text(Lexer *lexer);
void lex_bytes(Lexer *lexer);
void lex_template(Lexer *lexer);
// Returns false, and reads nothing, if no literal such as `U+03B2` is here.
bool lex_code_point(Lexer *lexer);

#endif
