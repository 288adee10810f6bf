// It goes by the entry's words, outside texts and comments. A wrong yes costs an empty line, and a
// wrong no lets the markers of a paste through to whoever reads.
#include "cli/repl/terminal_use.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *start;
    size_t length; // 0 after the last word
} Word;

static bool is_in_word(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || (unsigned char)byte >= 0x80;
}

static const char *after(const char *text, const char *closing) {
    const char *found = strstr(text, closing);
    return found ? found + strlen(closing) : text + strlen(text);
}

static const char *after_escaped_text(const char *text) {
    for (; *text && *text != '\''; text++)
        text += text[0] == '\\' && text[1];
    return text + (*text != '\0');
}

static Word next_word(Word word) {
    const char *at = word.start + word.length;
    while (*at && !is_in_word(*at)) {
        if (*at == '"')
            at = after(at + 1, "\"");
        else if (*at == '\'')
            at = after_escaped_text(at + 1);
        else if (at[0] == '/' && (at[1] == '/' || at[1] == '*'))
            at = after(at + 2, at[1] == '/' ? "\n" : "*/");
        else
            at++;
    }
    size_t length = 0;
    while (is_in_word(at[length]))
        length++;
    return (Word){at, length};
}

static const char *skip_blanks(const char *text) {
    return text + strspn(text, " \t");
}

static const char *what_follows(Word word) {
    return skip_blanks(word.start + word.length);
}

static bool is_name(Word word, const char *name) {
    return strlen(name) == word.length && strncmp(word.start, name, word.length) == 0;
}

static bool is_built_in_word(Word word, const char *name) {
    return strlen(name) == word.length && strncasecmp(word.start, name, word.length) == 0;
}

static bool is_defined(uro_session *session, Word word) {
    for (size_t i = 0; uro_session_name_at(session, i); i++)
        if (is_name(word, uro_session_name_at(session, i)))
            return true;
    return *what_follows(word) == '=' && what_follows(word)[1] != '>';
}

// As in `rows(header = false)`.
static bool starts_with_option(const char *arguments) {
    Word first = next_word((Word){arguments, 0});
    return first.start == skip_blanks(arguments) && *what_follows(first) == '=';
}

static bool uses_terminal(const TerminalUsers *users, uro_session *session, Word word) {
    for (size_t i = 0; i < users->count; i++)
        if (is_name(word, users->names[i]))
            return true;
    const char *rest = what_follows(word);
    bool has_arguments = *rest == '(' && *skip_blanks(rest + 1) != ')';
    bool has_path = has_arguments && !starts_with_option(rest + 1);
    bool reads_input =
        (is_built_in_word(word, "lines") || is_built_in_word(word, "rows")) && !has_path;
    return (reads_input || is_built_in_word(word, "run")) && !is_defined(session, word);
}

static void add_user(TerminalUsers *users, Word word) {
    char **names = (char **)realloc((void *)users->names, (users->count + 1) * sizeof *names);
    if (!names)
        return;
    users->names = names;
    names[users->count] = strndup(word.start, word.length);
    users->count += names[users->count] != NULL;
}

// The names in `function NAME` and `NAME = function`.
static void add_functions(TerminalUsers *users, Word word) {
    for (Word next; (next = next_word(word)).length; word = next) {
        if (is_built_in_word(word, "function") && next.start == what_follows(word))
            add_user(users, next);
        else if (is_built_in_word(next, "function") && *what_follows(word) == '=')
            add_user(users, word);
    }
}

bool may_use_terminal(TerminalUsers *users, uro_session *session, const char *entry) {
    Word first = next_word((Word){entry, 0});
    for (Word word = first; word.length; word = next_word(word)) {
        if (uses_terminal(users, session, word)) {
            add_functions(users, first);
            return true;
        }
    }
    return false;
}

void free_terminal_users(TerminalUsers *users) {
    for (size_t i = 0; i < users->count; i++)
        free(users->names[i]);
    free((void *)users->names);
}
