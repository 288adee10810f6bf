// `a // b` divides in Python. Here it is `a` and a comment, which is told from a real one by being
// nothing but a number or a variable.
#include "frontend/parse/habit.h"

#include <ctype.h>
#include <string.h>

static const char division_hint[] = "write `floor(x / n)`, or `div(x, n)` for whole numbers";

void hint_floor_division(Parser *parser, const Token *statement) {
    if (parser->next <= statement)
        return;
    const char *end = parser->unit->source + parser->next[-1].span.end;
    const char *slashes = end + strspn(end, " ");
    if (slashes[0] == '/' && slashes[1] == '/' && strchr("{)]", strchrnul(slashes, '\n')[-1]))
        report_hint(parser->unit, "`//` begins a comment: %s", division_hint);
}

static bool names_variable(const Parser *parser, const char *word, size_t length) {
    FOR_EACH (name, parser->variables)
        if (strlen((*name)->text) == length && memcmp((*name)->text, word, length) == 0)
            return true;
    return false;
}

// A comment often gives a value's result or its name. So the operand must be all that is assigned,
// returned or printed, and be of a kind that needs no such comment.
void warn_of_floor_division(Parser *parser, const Token *first, const Syntax *operand) {
    const char *source = parser->unit->source, *end = source + operand->span.end;
    const char *slashes = end + strspn(end, " ");
    if (parser->failed || slashes[0] != '/' || slashes[1] != '/' || slashes > end + 1)
        return;
    const char *word = slashes + 2 + (slashes[2] == ' '), *start = source + operand->span.start;
    size_t length = 0;
    while (isalnum((unsigned char)word[length]) || word[length] == '_')
        length++;
    const char *rest = word + length + strspn(word + length, " ");
    bool is_number = length && strspn(word, "0123456789") == length;
    bool is_name = operand->kind == SYNTAX_NAME;
    bool is_mistake = slashes[2] == '=' && slashes[3] == ' ' && is_name;
    if (length && (!*rest || strchr("\n;})", *rest)) && !first->starts_line) {
        bool is_printed = first[-1].kind == TOKEN_PRINT;
        bool is_whole =
            is_printed || first[-1].kind == TOKEN_RETURN || first[-1].kind == TOKEN_EQUAL;
        if (is_number)
            is_mistake = (is_name || operand->bracketed) &&
                         ((is_whole && !is_printed) || (slashes == end && word == slashes + 2));
        else
            is_mistake = is_whole && (is_name || operand->bracketed) &&
                         names_variable(parser, word, length) &&
                         !memmem(start, (size_t)(end - start), word, length) &&
                         (first[-1].kind != TOKEN_EQUAL ||
                          strncmp(source + first[-2].span.start, word, length) != 0);
    }
    if (!is_mistake)
        return;
    uint32_t at = (uint32_t)(slashes - source);
    report_warning(parser->unit, (Span){at, at + 2}, "`//` begins a comment, and does not divide");
    report_hint(parser->unit, "%s", division_hint);
}
