// Sets libedit up. It calls back for the prompt, for each key and for Tab, and finds the Editor in
// its client data.
#include "cli/repl/editor.h"

#include "cli/help.h"
#include "cli/repl/keys.h"
#include "cli/repl/paste_mode.h"
#include "cli/setting.h"

#include <ctype.h>
#include <errno.h>
#include <histedit.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>
#include <wctype.h>

enum { HISTORY_SIZE = 1000, MAX_MATCHES = 512, LISTING_WIDTH = 78 };

struct Editor {
    EditLine *line;
    History *history;
    FILE *screen;
    uro_session *session;
    Keys keys;
    wchar_t literal; // the pasted control character that the last key stands for, or 0
    const char *prompt;
    const char *history_file; // NULL if there is no place for one
    char history_path[PATH_MAX];
};

typedef struct {
    const char *typed;
    size_t length;
    char *names[MAX_MATCHES];
    size_t count;
} Matches;

static Editor *editor_of(EditLine *line) {
    void *editor = NULL;
    el_get(line, EL_CLIENTDATA, &editor);
    return editor;
}

static const char *give_prompt(EditLine *line) {
    return editor_of(line)->prompt;
}

// A pasted control character is text. It goes to libedit as a Tab, whose function inserts it.
static int give_key(EditLine *line, wchar_t *code) {
    Editor *editor = editor_of(line);
    Key key = {0};
    // The built-in reader decodes, and carries on after a resize or a Ctrl-Z.
    el_wset(line, EL_GETCFN, EL_BUILTIN_GETCFN);
    int result = next_key(&editor->keys, line, &key);
    el_wset(line, EL_GETCFN, give_key);
    bool is_literal = key.is_pasted && iswcntrl(key.code) && key.code != '\n' && key.code != '\r';
    editor->literal = is_literal ? key.code : 0;
    *code = editor->literal ? '\t' : key.code;
    return result;
}

static void add_match(void *data, const char *name) {
    Matches *matches = data;
    if (strncmp(name, matches->typed, matches->length) != 0 || matches->count == MAX_MATCHES)
        return;
    for (size_t i = 0; i < matches->count; i++)
        if (strcmp(matches->names[i], name) == 0)
            return;
    matches->names[matches->count] = strdup(name);
    matches->count += matches->names[matches->count] != NULL;
}

static void find_matches(Editor *editor, Matches *matches, bool is_command) {
    static const char *const commands[] = {"help", "ir", "quit", "type", NULL};
    if (is_command) {
        for (const char *const *command = commands; *command; command++)
            add_match(matches, *command);
        return;
    }
    visit_help_names(add_match, matches);
    for (size_t i = 0; uro_session_name_at(editor->session, i); i++)
        add_match(matches, uro_session_name_at(editor->session, i));
}

static int compare_names(const void *left, const void *right) {
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static void list_matches(const Editor *editor, const Matches *matches) {
    size_t column = LISTING_WIDTH;
    for (size_t i = 0; i < matches->count; i++) {
        if (column + strlen(matches->names[i]) > LISTING_WIDTH) {
            fputc('\n', editor->screen);
            column = 0;
        }
        column += (size_t)fprintf(editor->screen, "%s  ", matches->names[i]);
    }
    fputc('\n', editor->screen);
}

// Types what all of the matches share, or lists them if that is there already.
static unsigned char offer(Editor *editor, Matches *matches) {
    qsort((void *)matches->names, matches->count, sizeof *matches->names, compare_names);
    char *first = matches->names[0];
    const char *last = matches->names[matches->count - 1];
    size_t shared = matches->length;
    while (first[shared] && first[shared] == last[shared])
        shared++;
    while ((first[shared] & 0xc0) == 0x80) // not half of a character
        shared--;
    if (shared == matches->length && matches->count > 1) {
        list_matches(editor, matches);
        return CC_REDISPLAY;
    }
    first[shared] = '\0';
    el_insertstr(editor->line, first + matches->length);
    return CC_REFRESH;
}

static bool is_in_name(unsigned char byte) {
    return isalnum(byte) || byte == '_' || byte >= 0x80;
}

// Where no name has begun, Tab indents.
static unsigned char complete(EditLine *line, int key) {
    (void)key;
    if (editor_of(line)->literal) {
        el_winsertstr(line, (wchar_t[]){editor_of(line)->literal, 0});
        return CC_REFRESH;
    }
    const LineInfo *info = el_line(line);
    const char *start = info->cursor;
    while (start > info->buffer && is_in_name((unsigned char)start[-1]))
        start--;
    bool is_command = start == info->buffer + 1 && start[-1] == ':';
    if (start == info->cursor && !is_command) {
        el_insertstr(line, "    ");
        return CC_REFRESH;
    }
    Matches matches = {.typed = start, .length = (size_t)(info->cursor - start)};
    find_matches(editor_of(line), &matches, is_command);
    unsigned char outcome = matches.count ? offer(editor_of(line), &matches) : CC_REFRESH_BEEP;
    for (size_t i = 0; i < matches.count; i++)
        free(matches.names[i]);
    return outcome;
}

static void start_history(Editor *editor) {
    HistEvent event;
    history(editor->history, &event, H_SETSIZE, HISTORY_SIZE);
    history(editor->history, &event, H_SETUNIQUE, 1);
    editor->history_file = find_history_file(editor->history_path);
    if (editor->history_file)
        history(editor->history, &event, H_LOAD, editor->history_file);
    el_set(editor->line, EL_HIST, history, editor->history);
}

Editor *open_editor(uro_session *session) {
    Editor *editor = calloc(1, sizeof *editor);
    if (!editor)
        return NULL;
    // Scripts are UTF-8 whatever the user's locale is.
    setlocale(LC_CTYPE, "C.UTF-8");
    editor->session = session;
    editor->screen = isatty(STDOUT_FILENO) ? stdout : stderr;
    editor->line = el_init("uro", stdin, editor->screen, stderr);
    editor->history = history_init();
    if (!editor->line || !editor->history) {
        close_editor(editor);
        return NULL;
    }
    el_set(editor->line, EL_CLIENTDATA, editor);
    el_set(editor->line, EL_PROMPT, give_prompt);
    el_set(editor->line, EL_EDITOR, "emacs");
    el_set(editor->line, EL_SIGNAL, 1);
    // The narrow form of this call copies both texts and never frees them.
    el_wset(editor->line, EL_ADDFN, L"uro-complete", L"Complete a name", complete);
    el_set(editor->line, EL_BIND, "^I", "uro-complete", NULL);
    el_set(editor->line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(editor->line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(editor->line, EL_BIND, "\033[3~", "ed-delete-next-char", NULL);
    start_history(editor);
    el_source(editor->line, NULL);
    // With `edit off` the terminal itself gathers each line, and would echo the markers.
    int edits = 0;
    el_get(editor->line, EL_EDITMODE, &edits);
    if (edits)
        start_paste_mode(editor->screen);
    return editor;
}

void close_editor(Editor *editor) {
    stop_paste_mode();
    if (editor->line)
        el_end(editor->line);
    if (editor->history)
        history_end(editor->history);
    free_keys(&editor->keys);
    free(editor);
}

Reading read_line(Editor *editor, const char *prompt, const char **line) {
    editor->prompt = prompt;
    fflush(stdout);
    // libedit would show the prompt first, and a Ctrl-D typed in between would be lost.
    el_set(editor->line, EL_PREP_TERM, 1);
    int count = 0;
    errno = 0;
    el_wset(editor->line, EL_GETCFN, give_key);
    *line = el_gets(editor->line, &count);
    if (*line && count > 0)
        return READ_LINE;
    Reading reading = errno == EINTR ? READ_INTERRUPTED : READ_ENDED;
    fputc('\n', editor->screen);
    return reading;
}

bool has_more_input(const Editor *editor) {
    return has_more_text(&editor->keys);
}

void drop_input(Editor *editor) {
    el_set(editor->line, EL_PREP_TERM, 1);
    el_wset(editor->line, EL_GETCFN, EL_BUILTIN_GETCFN);
    drop_keys(&editor->keys, editor->line);
}

void remember_entry(Editor *editor, const char *entry) {
    HistEvent event;
    history(editor->history, &event, H_ENTER, entry);
    if (editor->history_file)
        history(editor->history, &event, H_SAVE, editor->history_file);
}
