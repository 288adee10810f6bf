// Number literals. The lexer finds the digits and the suffix; the runtime does the reading and the
// rounding, so a literal and `number(text)` always agree. The C library rounds a Real.
#include "frontend/parse/lexer.h"
#include "runtime/number/number.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *text;
    int64_t factor;
} suffixes[] = {
    {"k", 1000},       {"kk", 1000000},   {"kb", 1LL << 10}, {"mb", 1LL << 20},
    {"gb", 1LL << 30}, {"tb", 1LL << 40}, {"pb", 1LL << 50},
};

// digits    = digit ("_"? digit)*
// digit     = <one of 0 to 9>
// hex-digit = digit | <one of a to f, in either case>
static const char *skip_digits(const char *next, int base) {
    while (digit_value(*next) < base)
        next += next[1] == '_' && digit_value(next[2]) < base ? 2 : 1;
    return next;
}

// decimal = (digits ("." digits)? | "." digits) ("e" ("+" | "-")? digits)?
// A point needs a digit after it, which leaves `1..5` and `2000.year` to the parser.
// Returns the literal without its underscores.
static const char *read_decimal(Lexer *lexer) {
    const char *start = lexer->next;
    const char *end = skip_digits(start, 10);
    if (*end == '.' && is_digit(end[1]))
        end = skip_digits(end + 1, 10);
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (is_digit(*exponent))
            end = skip_digits(exponent, 10);
    }
    lexer->next = end;
    char *plain = arena_allocate(&lexer->unit->arena, (size_t)(end - start) + 1);
    size_t length = 0;
    for (const char *next = start; next < end; next++)
        if (*next != '_')
            plain[length++] = *next;
    return plain;
}

static bool at_suffix(const Lexer *lexer, char letter) {
    return (*lexer->next | 0x20) == letter && skip_word(lexer->next) == lexer->next + 1;
}

// The program that embeds the compiler may have set a locale with a decimal comma.
static void finish_real(Lexer *lexer, TokenKind kind, const char *start, const char *decimal) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        longjmp(*lexer->unit->arena.out_of_memory, 1);
    lexer->next++;
    lexer->token.kind = kind;
    lexer->token.real = strtod_l(decimal, NULL, plain);
    freelocale(plain);
    if (isinf(lexer->token.real))
        reject_token(lexer, start, lexer->next, "this number is too large",
                     "a Real is less than 1.8e308");
}

// based = "0x" hex-digit ("_"? hex-digit)* | "0b" ("0" | "1") ("_"? ("0" | "1"))*
// The value goes by way of its decimal digits, so that a long one is rounded only once.
static bool read_based(Lexer *lexer, int base, Number *number) {
    const char *start = lexer->next + 2;
    lexer->next = skip_digits(start, base);
    unsigned __int128 value = 0;
    for (const char *next = start; next < lexer->next; next++) {
        if (*next == '_')
            continue;
        if (__builtin_mul_overflow(value, (unsigned)base, &value))
            return false;
        value += (unsigned)digit_value(*next);
    }
    char digits[40];
    size_t first = sizeof digits;
    do
        digits[--first] = (char)('0' + (int)(value % 10));
    while (value /= 10);
    return urt_number_parse(digits + first, sizeof digits - first, number);
}

static int base_at(const char *start) {
    if (start[0] != '0')
        return 10;
    int letter = start[1] | 0x20;
    int base = letter == 'x' ? 16 : letter == 'b' ? 2 : 10;
    return base != 10 && digit_value(start[2]) < base ? base : 10;
}

// suffix = "k" | "kk" | "kb" | "mb" | "gb" | "tb" | "pb"
// Returns false on overflow.
static bool apply_suffix(Lexer *lexer, const char *start, Number *number) {
    const char *suffix = lexer->next;
    lexer->next = skip_word(suffix);
    size_t length = (size_t)(lexer->next - suffix);
    if (length == 0)
        return true;
    for (int i = 0; i < COUNT_OF(suffixes); i++)
        if (strlen(suffixes[i].text) == length &&
            strncasecmp(suffix, suffixes[i].text, length) == 0)
            return urt_number_try_multiply(*number, (Number){suffixes[i].factor, 0}, number);
    const char *hint = "the suffixes are k, kk, kb, mb, gb, tb, pb, f for a Real, r for a Rational "
                       "and j for a Complex; a unit or a month needs a "
                       "space before it, and a name cannot begin with a digit";
    if (*suffix == '_')
        hint = "`_` may stand only between two digits";
    else if (is_digit(*suffix))
        hint = "the digits after `0b` are 0 and 1";
    reject_token(lexer, start, lexer->next, "this is not a valid number", hint);
    return true;
}

// `decimal` is NULL if the digits are in another base, and still to be read.
static void finish_number(Lexer *lexer, const char *start, const char *decimal) {
    Number *number = NEW(&lexer->unit->arena, Number);
    lexer->token.kind = TOKEN_NUMBER;
    lexer->token.number = number;
    bool fits = decimal ? urt_number_parse(decimal, strlen(decimal), number)
                        : read_based(lexer, base_at(start), number);
    if (!apply_suffix(lexer, start, number) || !fits)
        reject_token(lexer, start, lexer->next, "this number is too large",
                     decimal ? "a Number is less than 1e6145"
                             : "a hexadecimal or binary number has at most 128 bits");
}

static void finish_rational(Lexer *lexer, const char *start, const char *decimal) {
    Number *number = NEW(&lexer->unit->arena, Number);
    lexer->next++;
    lexer->token.kind = TOKEN_RATIONAL;
    lexer->token.number = number;
    if (!urt_number_parse(decimal, strlen(decimal), number))
        reject_token(lexer, start, lexer->next, "this number is too large",
                     "each part of a Rational has 64 bits");
}

// number    = (decimal | based) suffix?
// real      = decimal "f"
// imaginary = decimal "j"
// rational  = decimal "r"
void lex_number(Lexer *lexer) {
    const char *start = lexer->next;
    const char *decimal = base_at(start) == 10 ? read_decimal(lexer) : NULL;
    if (decimal && at_suffix(lexer, 'f'))
        finish_real(lexer, TOKEN_REAL, start, decimal);
    else if (decimal && at_suffix(lexer, 'j'))
        finish_real(lexer, TOKEN_IMAGINARY, start, decimal);
    else if (decimal && at_suffix(lexer, 'r'))
        finish_rational(lexer, start, decimal);
    else
        finish_number(lexer, start, decimal);
    if (lexer->next[0] == '.' && is_digit(lexer->next[1])) {
        lexer->next = skip_digits(lexer->next + 1, 10);
        reject_token(lexer, start, lexer->next, "this is not a valid number",
                     "a number has one point at most; a date is written `3 june 2000`");
    }
}
