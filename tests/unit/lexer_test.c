// Tokens, the values of literals, and the faults that the lexer finds.
#include "frontend/parse/token.h"
#include "runtime/number/number.h"

#include <criterion/criterion.h>
#include <string.h>

static Unit unit;

static void free_unit(void) {
    arena_free(&unit.arena);
    unit = (Unit){0};
}

TestSuite(lexer, .fini = free_unit);

static const Token *lex(const char *source) {
    free_unit();
    cr_assert(unit_read_source(&unit, "test", source, strlen(source)));
    return lex_script(&unit, 0);
}

static void expect_kinds(const char *source, const TokenKind *kinds) {
    const Token *token = lex(source);
    do
        cr_assert_eq(token->kind, *kinds++, "%s at %u", source, token->span.start);
    while (token++->kind != TOKEN_END);
}

#define EXPECT_KINDS(source, ...) expect_kinds(source, (TokenKind[]){__VA_ARGS__, TOKEN_END})

Test(lexer, splits_tokens) {
    EXPECT_KINDS("1..5", TOKEN_NUMBER, TOKEN_DOT_DOT, TOKEN_NUMBER);
    EXPECT_KINDS("2000.year", TOKEN_NUMBER, TOKEN_DOT, TOKEN_WORD);
    EXPECT_KINDS("U+123 U+1234567 u+1234", TOKEN_WORD, TOKEN_PLUS, TOKEN_NUMBER, TOKEN_WORD,
                 TOKEN_PLUS, TOKEN_NUMBER, TOKEN_WORD, TOKEN_PLUS, TOKEN_NUMBER);
    EXPECT_KINDS("5--2", TOKEN_NUMBER, TOKEN_MINUS, TOKEN_MINUS, TOKEN_NUMBER);
    EXPECT_KINDS("x-- // less\ny++", TOKEN_WORD, TOKEN_MINUS_MINUS, TOKEN_WORD, TOKEN_PLUS_PLUS);
    EXPECT_KINDS("#!/bin/uro\nPRINT\u00a0żółć_1 /* c */", TOKEN_PRINT, TOKEN_WORD);
    EXPECT_KINDS("&& | ^ ! => ->", TOKEN_AND, TOKEN_OR, TOKEN_XOR, TOKEN_NOT, TOKEN_DOUBLE_ARROW,
                 TOKEN_ARROW);
}

Test(lexer, marks_lines_and_pairs_brackets) {
    const Token *tokens = lex("{ ( [ ] /*\n*/ }");
    cr_expect(tokens[0].partner == 4 && tokens[1].partner == 0 && tokens[2].partner == 1);
    cr_expect(!tokens[3].starts_line && tokens[4].starts_line);
}

Test(lexer, reads_numbers) {
    static const char *const cases[][2] = {
        {"05", "5"},           {".5", "0.5"},
        {"1_000.5", "1000.5"}, {"1E3", "1000"},
        {"25e-1", "2.5"},      {"0xFf", "255"},
        {"0b1_01", "5"},       {"1.5KB", "1536"},
        {"3kk", "3000000"},    {"1PB", "1125899906842624"},
        {"0x10k", "16000"},    {"0xffffffffffffffff", "18446744073709551615"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Token *token = lex(cases[i][0]);
        cr_assert(token[0].kind == TOKEN_NUMBER && token[1].kind == TOKEN_END, "%s", cases[i][0]);
        char text[NUMBER_TEXT_MAX];
        urt_number_write(*token->number, text);
        cr_expect_str_eq(text, cases[i][1]);
    }
}

Test(lexer, reads_rationals_imaginaries_and_bytes) {
    EXPECT_KINDS("3r 0.5R 3j b'' b 'a'", TOKEN_RATIONAL, TOKEN_RATIONAL, TOKEN_IMAGINARY,
                 TOKEN_BYTES, TOKEN_WORD, TOKEN_TEXT);
    EXPECT_KINDS("3rd 0x1j b'\\x1' b'\\x' '\\x41'", TOKEN_INVALID, TOKEN_INVALID, TOKEN_INVALID,
                 TOKEN_INVALID, TOKEN_INVALID);
    cr_expect_eq(lex("1e3j")->real, 1000);
    const Text *bytes = lex("b'\\x00\\xfF\\né'")->text;
    cr_expect(bytes->length == 5 && memcmp(bytes->bytes, "\0\xff\n\xc3\xa9", 5) == 0);
}

Test(lexer, reads_reals) {
    static const struct {
        const char *source;
        double value;
    } cases[] = {
        {"1.5f", 1.5},
        {"20F", 20},
        {"1e3f", 1000},
        {".1f", 0.1},
        {"1_0.2_5f", 10.25},
        {"5e-324f", 0x1p-1074},
        {"1e-999f", 0},
        {"9007199254740993f", 0x1p53},
        {"9007199254740993.000000000000000000000000000001f", 0x1p53 + 2},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Token *token = lex(cases[i].source);
        cr_assert(token[0].kind == TOKEN_REAL && token[1].kind == TOKEN_END, "%s", cases[i].source);
        cr_expect(token->real == cases[i].value, "%s", cases[i].source);
    }
    EXPECT_KINDS("0x1f 1f..2f", TOKEN_NUMBER, TOKEN_REAL, TOKEN_DOT_DOT, TOKEN_REAL);
}

Test(lexer, reads_texts) {
    static const char *const cases[][2] = {
        {"\"\"", ""},
        {"\"a\\n\"\"\r\nb\"", "a\\n\"\nb"},
        {"'\\n\\r\\t\\\\\\'\"'", "\n\r\t\\'\""},
        {"'\\u{3b2}\\u{1F600}'", "β😀"},
        {"U+03B2", "β"},
        {"U+1f600", "😀"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Token *token = lex(cases[i][0]);
        cr_assert(token[0].kind == TOKEN_TEXT && token[1].kind == TOKEN_END, "%s", cases[i][0]);
        cr_expect_str_eq(arena_copy_text(&unit.arena, token->text->bytes, token->text->length),
                         cases[i][1]);
    }
}

Test(lexer, explains_faults) {
    static const char *const cases[][2] = {
        {"\"open", "never closed"},
        {"'open\\", "not closed"},
        {"/*/", "never closed"},
        {"'\\ż'", "`\\ż`"},
        {"'\\u{d800}'", "no character"},
        {"'\\u{fffffffff}'", "no character"},
        {"'\\u{}'", "hexadecimal"},
        {"'\\u'", "hexadecimal"},
        {"“", "curly quote"},
        {"\u200b", "U+200B"},
        {"@", "`@`"},
        {"3days", "not a valid"},
        {"1_", "not a valid"},
        {"0x", "not a valid"},
        {"0b12", "not a valid"},
        {"1.2.3", "not a valid"},
        {"1.8e308f", "too large"},
        {"1fk", "not a valid"},
        {"U+D800", "no character"},
        {"U+110000", "no character"},
        {"'a\nb\nc'", "not closed"},
        {"1e6145", "too large"},
        {"1e6144kb", "too large"},
        {"0x100000000000000000000000000000000", "too large"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Token *token = lex(cases[i][0]);
        cr_assert(token[0].kind == TOKEN_INVALID && token[1].kind == TOKEN_END, "%s", cases[i][0]);
        cr_expect(strstr(token->fault->message, cases[i][1]), "%s", token->fault->message);
    }
}
