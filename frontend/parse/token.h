// Tokens: what the lexer makes of a script, and the parser reads. Only reserved words have kinds of
// their own. Every other word is a TOKEN_WORD, and the parser decides by its place what it means.
#ifndef URO_FRONTEND_PARSE_TOKEN_H
#define URO_FRONTEND_PARSE_TOKEN_H

#include "frontend/unit.h"

typedef enum {
    TOKEN_END,
    TOKEN_INVALID,   // `fault`
    TOKEN_NUMBER,    // `number`
    TOKEN_REAL,      // `real`
    TOKEN_RATIONAL,  // `number`
    TOKEN_IMAGINARY, // `real`
    TOKEN_BYTES,     // `text`
    TOKEN_TEXT,      // `text`
    TOKEN_TEMPLATE,  // `template`
    TOKEN_WORD,      // `name`, which reserved words have too

    TOKEN_AND, // also `&` and `&&`
    TOKEN_OR,  // also `|` and `||`
    TOKEN_XOR, // also `^`
    TOKEN_NOT, // also `!`
    TOKEN_IS,
    TOKEN_IN,
    TOKEN_LIKE,
    TOKEN_TRUE,
    TOKEN_FALSE,
    TOKEN_IF,
    TOKEN_ELSE,
    TOKEN_WHILE,
    TOKEN_FOR,
    TOKEN_FUNCTION,
    TOKEN_RETURN,
    TOKEN_BREAK,
    TOKEN_CONTINUE,
    TOKEN_PRINT,

    TOKEN_OPEN_ROUND, // `partner`, as have the other two that open
    TOKEN_CLOSE_ROUND,
    TOKEN_OPEN_SQUARE,
    TOKEN_CLOSE_SQUARE,
    TOKEN_OPEN_CURLY,
    TOKEN_CLOSE_CURLY,
    TOKEN_COMMA,
    TOKEN_SEMICOLON,
    TOKEN_COLON,
    TOKEN_QUESTION,
    TOKEN_DOT,
    TOKEN_DOT_DOT,
    TOKEN_ARROW,        // ->
    TOKEN_DOUBLE_ARROW, // =>
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_STAR,
    TOKEN_SLASH,
    TOKEN_PERCENT,
    TOKEN_EQUAL,
    TOKEN_EQUAL_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_LESS,
    TOKEN_LESS_EQUAL,
    TOKEN_GREATER,
    TOKEN_GREATER_EQUAL,
    TOKEN_PLUS_EQUAL,
    TOKEN_MINUS_EQUAL,
    TOKEN_STAR_EQUAL,
    TOKEN_SLASH_EQUAL,
    TOKEN_PERCENT_EQUAL,
    TOKEN_PLUS_PLUS,
    TOKEN_MINUS_MINUS,
} TokenKind;

typedef struct Template Template;

typedef struct {
    TokenKind kind;
    bool starts_line;
    Span span;
    const Name *name; // NULL unless it is written as a word
    union {
        const Number *number;
        double real;
        const Text *text;
        const Template *template;
        // The lexer reports nothing itself. The parser does when it gets here, so errors come in
        // order, and one to a statement.
        const Diagnostic *fault;
        int partner; // how many tokens ahead the closing bracket is; 0 if there is none
    };
} Token;

// A stretch of literal text, or a hole: an expression in curly brackets.
typedef struct {
    Span span;
    Text text;
    const Token *tokens;    // NULL for text; else the expression as if in round brackets
    const Template *format; // what follows the hole's colon, or NULL
} TemplatePart;

// `$"..."`, which is one token, so that looking ahead passes over it as over any literal.
struct Template {
    Span span;
    ARRAY(TemplatePart) parts;
};

// The tokens of `unit->source`, from `start` up to a terminator. The last is TOKEN_END.
const Token *lex_script(Unit *unit, uint32_t start);

#endif
