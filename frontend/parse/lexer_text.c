// Text and Bytes literals. Each kind first finds its closing quote and then copies what lies
// between, which never grows on the way.
#include "frontend/parse/lexer.h"

#include <string.h>
#include <utf8proc.h>

// text = plain-text | escaped-text | code-point
static void finish_text(Lexer *lexer, const char *bytes, const char *end) {
    if (lexer->token.kind == TOKEN_INVALID)
        return;
    Text *text = NEW(&lexer->unit->arena, Text);
    *text = (Text){.bytes = bytes, .length = (uint32_t)(end - bytes)};
    lexer->token.kind = TOKEN_TEXT;
    lexer->token.text = text;
}

// plain-text = '"' (<any character but "> | '""')* '"'
void lex_plain_text(Lexer *lexer) {
    const char *open = lexer->next;
    const char *close = strchrnul(open + 1, '"');
    while (*close && close[1] == '"')
        close = strchrnul(close + 2, '"');
    if (!*close) {
        lexer->next = close;
        reject_token(lexer, open, open + 1, "this text is never closed",
                     "end it with \"; a quote inside it is written \"\"");
        return;
    }
    lexer->next = close + 1;
    char *bytes = arena_allocate(&lexer->unit->arena, (size_t)(close - open));
    char *end = bytes;
    for (const char *next = open + 1; next < close; next += *next == '"' ? 2 : 1)
        *end++ = *next;
    finish_text(lexer, bytes, end);
}

// `code` was written from `start` up to `lexer->next`.
static int32_t check_code(Lexer *lexer, const char *start, int32_t code) {
    if (utf8proc_codepoint_valid(code))
        return code;
    reject_token(lexer, start, lexer->next, "no character has this code",
                 "codes go up to 10FFFF, and leave out D800 to DFFF");
    return 0;
}

// code-point = "U+" hex-digit hex-digit hex-digit hex-digit hex-digit? hex-digit?
bool lex_code_point(Lexer *lexer) {
    const char *start = lexer->next;
    if (start[0] != 'U' || start[1] != '+')
        return false;
    const char *digits = start + 2;
    const char *end = digits;
    int32_t code = 0;
    for (; end < digits + 6 && digit_value(*end) < 16; end++)
        code = code * 16 + digit_value(*end);
    if (end < digits + 4 || skip_word(end) != end)
        return false;
    lexer->next = end;
    char *bytes = arena_allocate(&lexer->unit->arena, 4);
    finish_text(lexer, bytes,
                bytes + utf8proc_encode_char(check_code(lexer, start, code), (uint8_t *)bytes));
    return true;
}

// code-escape = "\u{" hex-digit+ "}"
static int32_t read_code_escape(Lexer *lexer) {
    const char *start = lexer->next;
    const char *digits = start + 3;
    const char *next = start + 2;
    int32_t code = 0;
    if (*next == '{')
        for (next++; digit_value(*next) < 16; next++)
            code = code > 0x10FFFF ? code : code * 16 + digit_value(*next);
    if (next <= digits || *next != '}') {
        lexer->next = next;
        reject_token(lexer, start, next, "`\\u` needs hexadecimal digits in curly brackets",
                     "write it like `\\u{3b2}`");
        return 0;
    }
    lexer->next = next + 1;
    return check_code(lexer, start, code);
}

// byte-escape = "\x" hex-digit hex-digit
static char read_byte_escape(Lexer *lexer) {
    const char *start = lexer->next;
    lexer->next += 2;
    if (digit_value(start[2]) == 16 || digit_value(start[3]) == 16) {
        reject_token(lexer, start, lexer->next, "`\\x` needs two hexadecimal digits",
                     "write it like `\\x0a`");
        return 0;
    }
    lexer->next += 2;
    return (char)(digit_value(start[2]) * 16 + digit_value(start[3]));
}

// escape = "\" ("n" | "r" | "t" | "\" | "'") | code-escape
int32_t read_escape(Lexer *lexer) {
    static const char letters[] = "nrt\\'";
    static const char meanings[] = "\n\r\t\\'";
    const char *start = lexer->next;
    if (start[1] == 'u')
        return read_code_escape(lexer);
    lexer->next += 2;
    const char *letter = strchr(letters, start[1]);
    if (letter)
        return meanings[letter - letters];
    while ((*lexer->next & 0xC0) == 0x80)
        lexer->next++;
    if (lexer->token.kind != TOKEN_INVALID)
        reject_token(lexer, start, lexer->next,
                     arena_format(&lexer->unit->arena, "unknown escape `%.*s`",
                                  (int)(lexer->next - start), start),
                     "the escapes are \\n \\r \\t \\\\ \\' and \\u{3b2}, and in b'...' also \\xff; "
                     "a text in \"...\" has none");
    return 0;
}

// The next `'` that is not escaped, or else the end of the line.
static const char *find_quote(const char *next) {
    while (*next && *next != '\n' && *next != '\'')
        next += *next == '\\' && (next[1] == '\\' || next[1] == '\'') ? 2 : 1;
    return next;
}

// Where a text that is still open at `line_end` was meant to end: after the next quote, if that has
// no partner in its own line and is no apostrophe. It would otherwise open a second faulty text.
static const char *guess_end(const char *line_end) {
    const char *close = line_end;
    while (*close == '\n')
        close = find_quote(close + 1);
    bool is_unpaired = false;
    for (const char *quote = close; *quote == '\''; quote = find_quote(quote + 1))
        is_unpaired = !is_unpaired;
    return is_unpaired && skip_word(close + 1) == close + 1 ? close + 1 : line_end;
}

static void lex_quoted(Lexer *lexer, bool has_byte_escapes) {
    const char *open = lexer->next;
    const char *close = find_quote(open + 1);
    if (*close != '\'') {
        lexer->next = guess_end(close);
        reject_token(lexer, open, open + 1, "this text is not closed on its line",
                     "end it with '; a text in \"...\" may span lines");
        return;
    }
    char *bytes = arena_allocate(&lexer->unit->arena, (size_t)(close - open));
    char *end = bytes;
    for (lexer->next = open + 1; lexer->next < close;) {
        if (has_byte_escapes && lexer->next[0] == '\\' && lexer->next[1] == 'x')
            *end++ = read_byte_escape(lexer);
        else if (*lexer->next == '\\')
            end += utf8proc_encode_char(read_escape(lexer), (uint8_t *)end);
        else
            *end++ = *lexer->next++;
    }
    lexer->next = close + 1;
    finish_text(lexer, bytes, end);
}

// escaped-text = "'" (<any character but ', \ and a line end> | escape)* "'"
void lex_escaped_text(Lexer *lexer) {
    lex_quoted(lexer, false);
}

// bytes = "b'" (<as in an escaped-text> | byte-escape)* "'"
void lex_bytes(Lexer *lexer) {
    lexer->next++;
    lex_quoted(lexer, true);
    if (lexer->token.kind == TOKEN_TEXT)
        lexer->token.kind = TOKEN_BYTES;
}
