// Reads only the everyday part of PCRE2's syntax. Anything else, such as `(?i)`, `\Q` or
// `(*ACCEPT)`, may change what the rest means, so then nothing is claimed of the whole pattern.
#include "runtime/text/regex_literals.h"

#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

typedef struct {
    Text pattern;
    size_t at;
    bool is_lost; // it has met what it does not know
    RegexLiterals found;
} Reader;

typedef enum { ONCE, AT_LEAST_ONCE, MAYBE_NEVER } Repeat;

static bool is_done(const Reader *reader) {
    return reader->is_lost || reader->at >= reader->pattern.length;
}

static bool accept(Reader *reader, const char *string) {
    size_t length = strlen(string);
    if (is_done(reader) || reader->pattern.length - reader->at < length ||
        memcmp(reader->pattern.bytes + reader->at, string, length) != 0)
        return false;
    reader->at += length;
    return true;
}

static bool accept_any(Reader *reader, const char *set) {
    if (is_done(reader) || !reader->pattern.bytes[reader->at] ||
        !strchr(set, reader->pattern.bytes[reader->at]))
        return false;
    reader->at++;
    return true;
}

static bool accept_run(Reader *reader, const char *set) {
    size_t start = reader->at;
    while (accept_any(reader, set))
        continue;
    return reader->at > start;
}

static void expect(Reader *reader, const char *string) {
    if (!accept(reader, string))
        reader->is_lost = true;
}

#define DIGITS "0123456789"
#define WORD_BYTES DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_"

static Text read_character(Reader *reader) {
    size_t start = reader->at;
    if (!is_done(reader))
        reader->at += text_character(reader->pattern, start).size;
    return text_slice(reader->pattern, start, reader->at);
}

// After a `\`. Gives the character if it stands for itself, and else an empty text.
static Text read_escape(Reader *reader) {
    if (accept(reader, "p{") || accept(reader, "P{") || accept(reader, "x{")) {
        accept_run(reader, WORD_BYTES);
        expect(reader, "}");
    } else if (!accept_any(reader, "dDwWsShHvVRXbBAzZGKtnrf_")) {
        reader->is_lost |= accept_any(reader, WORD_BYTES);
        return read_character(reader);
    }
    return (Text){0};
}

// After a `[`.
static void skip_class(Reader *reader) {
    accept(reader, "^");
    accept(reader, "]");
    while (!is_done(reader) && !accept(reader, "]")) {
        if (accept(reader, "[:")) {
            accept_run(reader, WORD_BYTES);
            expect(reader, ":]");
        } else if (accept(reader, "\\")) {
            read_escape(reader);
        } else {
            reader->at++;
        }
    }
}

// repeat = (("*" | "?" | "+" | "{" digits ("," digits?)? "}") ("?" | "+")?)?
static Repeat read_repeat(Reader *reader) {
    Repeat repeat = MAYBE_NEVER;
    if (accept(reader, "+")) {
        repeat = AT_LEAST_ONCE;
    } else if (accept(reader, "{")) {
        bool has_zeros = accept_run(reader, "0");
        if (accept_run(reader, DIGITS))
            repeat = AT_LEAST_ONCE;
        else if (!has_zeros) // versions of PCRE2 differ on `{,2}`
            reader->is_lost = true;
        accept_run(reader, DIGITS ",");
        expect(reader, "}");
    } else if (!accept_any(reader, "*?")) {
        return ONCE;
    }
    accept_any(reader, "?+");
    return repeat;
}

static void end_literal(Reader *reader, RegexLiteral *literal) {
    if (literal->length && reader->found.count < REGEX_MOST_LITERALS)
        reader->found.items[reader->found.count++] = *literal;
    literal->length = 0;
}

static void read_alternatives(Reader *reader);

// After a `(`. PCRE2 has limited how deep they nest.
static void read_group(Reader *reader) {
    int before = reader->found.count;
    bool is_assertion = accept(reader, "?=") || accept(reader, "?!") || accept(reader, "?<=") ||
                        accept(reader, "?<!");
    if (!is_assertion && (accept(reader, "?<") || accept(reader, "?P<"))) {
        accept_run(reader, WORD_BYTES);
        expect(reader, ">");
    } else if (!is_assertion && !accept(reader, "?:") && !accept(reader, "?>")) {
        reader->is_lost |= accept_any(reader, "?*");
    }
    read_alternatives(reader);
    if (read_repeat(reader) == MAYBE_NEVER || is_assertion)
        reader->found.count = before;
}

// Gives the character if the atom is one that stands for itself, and else an empty text.
static Text read_atom(Reader *reader) {
    if (accept(reader, "\\"))
        return read_escape(reader);
    if (accept(reader, "["))
        skip_class(reader);
    else if (accept_any(reader, "{*+?"))
        reader->is_lost = true;
    else if (!accept_any(reader, ".^$"))
        return read_character(reader);
    return (Text){0};
}

// Up to the end of the pattern, or past the `)` of the group.
static void read_alternatives(Reader *reader) {
    int before = reader->found.count;
    bool has_choice = false;
    RegexLiteral literal = {0};
    while (!is_done(reader) && !accept(reader, ")")) {
        if (accept(reader, "|")) {
            has_choice = true;
        } else if (accept(reader, "(")) {
            end_literal(reader, &literal);
            read_group(reader);
        } else {
            Text character = read_atom(reader);
            Repeat repeat = read_repeat(reader);
            if (literal.length + character.length > REGEX_LONGEST_LITERAL)
                end_literal(reader, &literal);
            for (size_t i = 0; i < character.length && repeat != MAYBE_NEVER; i++)
                literal.bytes[literal.length++] = character.bytes[i];
            if (!character.length || repeat != ONCE)
                end_literal(reader, &literal);
        }
    }
    end_literal(reader, &literal);
    if (has_choice)
        reader->found.count = before;
}

RegexLiterals urt_regex_literals(Text pattern) {
    Reader reader = {.pattern = pattern};
    read_alternatives(&reader);
    if (reader.is_lost)
        reader.found.count = 0;
    return reader.found;
}
