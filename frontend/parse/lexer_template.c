// Templates: `$"a {x:>5} b"`. The expression in a hole is read by a lexer of its own, so it may
// hold texts in the same quotes, and other templates.
#include "frontend/parse/lexer.h"

#include <string.h>
#include <utf8proc.h>

enum { DEEPEST_TEMPLATE = 32 };

static const char brace_hint[] = "write `{{` and `}}` for the brackets themselves";

typedef ARRAY(char) Bytes;

static const Template *read_parts(Lexer *lexer, char quote, bool is_format);

static bool has_failed(const Lexer *lexer) {
    return lexer->token.kind == TOKEN_INVALID;
}

static void add_bracket(Lexer *hole, TokenKind kind, Span span) {
    hole->token = (Token){.kind = kind, .span = span};
    add_token(hole);
}

// Up to the `}`, or to a colon that no `?` is waiting for. False if its line has neither.
static bool read_expression(Lexer *hole) {
    for (int choices = 0; hole->tokens.count + hole->other_tokens < TOKEN_LIMIT; add_token(hole)) {
        read_token(hole);
        TokenKind kind = hole->token.kind;
        Span span = hole->token.span;
        if (kind == TOKEN_END || kind == TOKEN_INVALID || hole->token.starts_line ||
            memchr(hole->unit->source + span.start, '\n', span.end - span.start))
            return false;
        if (hole->open_brackets.count > 1)
            continue;
        choices += (kind == TOKEN_QUESTION) - (kind == TOKEN_COLON);
        if (kind == TOKEN_CLOSE_CURLY || choices < 0)
            return true;
    }
    return false;
}

// A quote that seems to open a text in the hole is more likely the end of the template.
static void refuse_hole(Lexer *lexer, const Lexer *hole, char quote) {
    const char *open = lexer->next;
    const Token *last = &hole->token;
    const char *at = lexer->unit->source + last->span.start;
    if (last->kind == TOKEN_INVALID && !last->starts_line && *at != quote)
        lexer->token = (Token){TOKEN_INVALID, lexer->token.starts_line, lexer->token.span,
                               .fault = last->fault};
    else
        reject_token(lexer, open, open + 1, "this `{` has no `}` on its line", brace_hint);
}

// hole = "{" expression (":" format)? "}"
static TemplatePart read_hole(Lexer *lexer, char quote) {
    const char *open = lexer->next;
    int counted = lexer->tokens.count + lexer->other_tokens;
    Lexer hole = {lexer->unit, open + 1, .template_depth = lexer->template_depth + 1,
                  .other_tokens = counted};
    add_bracket(&hole, TOKEN_OPEN_ROUND, span_between(lexer, open, open + 1));
    if (hole.template_depth > DEEPEST_TEMPLATE)
        reject_token(lexer, open, open + 1, "templates are nested too deeply here",
                     "keep a part in a variable");
    else if (!read_expression(&hole))
        refuse_hole(lexer, &hole, quote);
    else if (hole.tokens.count == 1)
        reject_token(lexer, open, hole.next, "there is no expression in these curly brackets",
                     "write one, as in `{total}`, or `{{` and `}}` for the brackets themselves");
    lexer->other_tokens += hole.tokens.count + hole.other_tokens - counted;
    if (has_failed(lexer))
        return (TemplatePart){0};

    Token end = hole.token;
    add_bracket(&hole, TOKEN_CLOSE_ROUND, end.span);
    add_bracket(&hole, TOKEN_END, end.span);
    TemplatePart part = {.tokens = hole.tokens.items};
    lexer->next = hole.next;
    if (end.kind == TOKEN_COLON) {
        lexer->template_depth++;
        part.format = read_parts(lexer, quote, true);
        lexer->template_depth--;
        if (*lexer->next == '}')
            lexer->next++;
        else
            reject_token(lexer, open, open + 1, "this `{` has no `}` on its line", brace_hint);
    }
    part.span = span_between(lexer, open, lexer->next);
    return part;
}

// Whether literal text ends here. In a format the brackets are never doubled.
static bool ends_text(const char *at, char quote, bool is_format) {
    if (*at == '{' || *at == '}')
        return is_format || at[1] != *at;
    if (*at == '\n')
        return is_format || quote == '\'';
    return !*at || (*at == quote && (quote == '\'' || at[1] != quote));
}

static TemplatePart read_text(Lexer *lexer, char quote, bool is_format) {
    const char *start = lexer->next;
    Bytes bytes = {0};
    while (!ends_text(lexer->next, quote, is_format)) {
        char first = *lexer->next;
        uint8_t character[4] = {(uint8_t)first};
        utf8proc_ssize_t length = 1;
        if (quote == '\'' && first == '\\' && lexer->next[1] && lexer->next[1] != '\n')
            length = utf8proc_encode_char(read_escape(lexer), character);
        else
            lexer->next += first == quote || first == '{' || first == '}' ? 2 : 1;
        for (int i = 0; i < length; i++)
            APPEND(&lexer->unit->arena, bytes, (char)character[i]);
    }
    return (TemplatePart){span_between(lexer, start, lexer->next),
                          .text = {bytes.items, (uint32_t)bytes.count, 0}};
}

// format = (<as in its template, but no { or }> | hole)*
static const Template *read_parts(Lexer *lexer, char quote, bool is_format) {
    Template *template = NEW(&lexer->unit->arena, Template);
    const char *start = lexer->next;
    while (!has_failed(lexer)) {
        bool is_text = !ends_text(lexer->next, quote, is_format);
        if (!is_text && *lexer->next != '{')
            break;
        TemplatePart part = is_text ? read_text(lexer, quote, is_format) : read_hole(lexer, quote);
        APPEND(&lexer->unit->arena, template->parts, part);
    }
    template->span = span_between(lexer, start, lexer->next);
    return template;
}

// After a fault, the template is taken to end at the last quote of that line.
static const char *guess_end(const char *fault, char quote) {
    const char *line_end = strchrnul(fault, '\n');
    const char *last = memrchr(fault, quote, (size_t)(line_end - fault));
    return last ? last + 1 : line_end;
}

// template = '$"' (<as in a plain-text, but no { or }> | "{{" | "}}" | hole)* '"'
//          | "$'" (<as in an escaped-text, but no { or }> | "{{" | "}}" | hole)* "'"
void lex_template(Lexer *lexer) {
    const char *open = lexer->next;
    char quote = open[1];
    lexer->next += 2;
    const Template *template = read_parts(lexer, quote, false);
    if (*lexer->next == '}')
        reject_token(lexer, lexer->next, lexer->next + 1, "this `}` has no `{`", brace_hint);
    else if (*lexer->next != quote)
        reject_token(lexer, open, open + 2,
                     quote == '"' ? "this text is never closed"
                                  : "this text is not closed on its line",
                     quote == '"' ? "end it with \"; a quote inside it is written \"\""
                                  : "end it with '; a text in $\"...\" may span lines");
    if (has_failed(lexer)) {
        lexer->next = guess_end(lexer->next, quote);
        return;
    }
    lexer->next++;
    lexer->unit->has_templates = true;
    lexer->token.kind = TOKEN_TEMPLATE;
    lexer->token.template = template;
}
