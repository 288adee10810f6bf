// Hands each entry to a session of the library. One that begins with a colon is a command of the
// prompt's own.
#include "cli/repl/repl.h"

#include "cli/help.h"
#include "cli/repl/editor.h"
#include "cli/repl/entries.h"
#include "cli/repl/keys.h"
#include "cli/repl/paste_mode.h"
#include "cli/repl/terminal_use.h"
#include "cli/report.h"
#include "cli/suggest.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GO_ON = -1 };

static const char overview[] =
    "Type a statement, or a value to see it. What you define stays, and may be defined anew.\n"
    "  :type EXPR   the type of an expression\n"
    "  :ir CODE     its LLVM IR\n"
    "  :help NAME   a function, statement or list operation; `:help names` lists them\n"
    "  :quit        leave, as Ctrl-D does\n"
    "Tab completes a name. Ctrl-C drops what is typed, or stops what is running.\n";

// A signal handler has no other way to find it.
static uro_session *volatile interruptible_session;

static void interrupt(int signal_number) {
    (void)signal_number;
    note_interrupt();
    if (interruptible_session)
        uro_session_cancel(interruptible_session);
}

static void refuse_command(const char *entry) {
    char word[NAME_SIZE];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(entry, SPACE), entry);
    report_failure("there is no command `%s`", word);
    if (!suggest_among(word, (const char *const[]){":type", ":ir", ":help", ":quit", NULL}))
        report_advice("`:help` lists the commands");
}

// What other prompts and the shell understand, as the first word of an entry.
static const struct {
    const char *word;
    const char *advice;
} habits[] = {
    {"help", "write `:help`, or `:help NAME`"},
    {"man", "write `:help NAME`"},
    {"?", "write `:help`"},
    {"quit", "write `:quit`, or press Ctrl-D"},
    {"q", "write `:quit`, or press Ctrl-D"},
    {"\\q", "write `:quit`, or press Ctrl-D"},
};

static bool is_defined(uro_session *session, const char *word) {
    for (size_t i = 0; uro_session_name_at(session, i); i++)
        if (strcmp(uro_session_name_at(session, i), word) == 0)
            return true;
    return false;
}

// An entry that could define the word, or has more lines, is left to the session.
static bool refuse_habit(uro_session *session, const char *entry) {
    size_t length = strcspn(entry, SPACE "(");
    for (size_t i = 0; i < sizeof habits / sizeof *habits && !strpbrk(entry, "=;{\n"); i++) {
        const char *word = habits[i].word;
        if (strlen(word) == length && strncmp(entry, word, length) == 0 &&
            !is_defined(session, word)) {
            report_failure("there is no command `%s`", word);
            report_advice("%s", habits[i].advice);
            return true;
        }
    }
    return false;
}

// Returns the exit status, or GO_ON.
static int obey(uro_session *session, const char *entry) {
    const char *argument = after_command(entry);
    const char *text = NULL;
    int status = GO_ON;
    if (refuse_habit(session, entry))
        return status;
    if (entry[0] != ':')
        uro_session_run(session, entry, &status);
    else if (is_command(entry, ":quit"))
        status = URO_OK;
    else if (is_command(entry, ":help") && *argument)
        print_help(argument);
    else if (is_command(entry, ":help"))
        fputs(overview, stdout);
    else if (!is_command(entry, ":type") && !is_command(entry, ":ir"))
        refuse_command(entry);
    else if (!*argument)
        report_failure("`%s` needs an expression after it", entry);
    else if (is_command(entry, ":type"))
        uro_session_type(session, argument, &text);
    else
        uro_session_ir(session, argument, &text);
    if (text)
        puts(text);
    return status;
}

static int obey_all(Editor *editor, uro_session *session, TerminalUsers *users, Entries entries) {
    int status = GO_ON;
    for (size_t at = 0; at < entries.end && status == GO_ON && !is_interrupted();
         at += strlen(entries.text + at) + 1) {
        const char *entry = entries.text + at;
        remember_entry(editor, entry);
        bool lends_terminal = entry[0] != ':' && may_use_terminal(users, session, entry);
        if (lends_terminal)
            stop_paste_mode();
        status = obey(session, entry);
        if (lends_terminal && status == GO_ON)
            resume_paste_mode();
    }
    return status;
}

static int converse(Editor *editor, uro_session *session) {
    TerminalUsers users = {0};
    int status = GO_ON;
    while (status == GO_ON) {
        Entries entries = {0};
        Reading reading = read_entries(editor, session, &entries);
        if (reading == READ_ENDED)
            status = URO_OK;
        else if (reading == READ_LINE)
            status = obey_all(editor, session, &users, entries);
        if (reading == READ_INTERRUPTED || is_interrupted())
            drop_input(editor);
        free(entries.text);
    }
    free_terminal_users(&users);
    return status;
}

int run_repl(const uro_options *options) {
    uro_session *session = uro_session_new("repl", options);
    Editor *editor = session ? open_editor(session) : NULL;
    int status = URO_RUN_ERROR;
    if (editor) {
        interruptible_session = session;
        // Without SA_RESTART, so that it ends a wait for input too.
        sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt}, NULL);
        fprintf(stderr, "Uro %s. `:help` explains, and Ctrl-D leaves.\n", uro_version());
        status = converse(editor, session);
        interruptible_session = NULL;
        close_editor(editor);
    } else {
        report_failure("out of memory");
    }
    uro_session_free(session);
    return status;
}
