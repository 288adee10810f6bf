// Gathers lines until they make a whole entry, and hands that to a session of the library. An entry
// that begins with a colon is a command of the prompt's own.
#include "cli/repl/repl.h"

#include "cli/help.h"
#include "cli/repl/editor.h"
#include "cli/report.h"
#include "cli/suggest.h"

#include <ctype.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#define SPACE " \t\n"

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
    if (interruptible_session)
        uro_session_cancel(interruptible_session);
}

static bool is_command(const char *entry, const char *command) {
    size_t length = strcspn(entry, SPACE);
    return length > 1 && strncmp(entry, command, length) == 0;
}

static const char *after_command(const char *entry) {
    entry += strcspn(entry, SPACE);
    return entry + strspn(entry, SPACE);
}

static void refuse_command(const char *entry) {
    char word[NAME_SIZE];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(entry, SPACE), entry);
    report_failure("there is no command `%s`", word);
    if (!suggest_among(word, (const char *const[]){":type", ":ir", ":help", ":quit", NULL}))
        report_advice("`:help` lists the commands");
}

// Returns the exit status, or GO_ON.
static int obey(uro_session *session, const char *entry) {
    const char *argument = after_command(entry);
    const char *text = NULL;
    int status = GO_ON;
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

static bool needs_more(uro_session *session, const char *entry) {
    if (entry[0] != ':')
        return uro_session_needs_more(session, entry);
    return (is_command(entry, ":type") || is_command(entry, ":ir")) &&
           uro_session_needs_more(session, after_command(entry));
}

static bool append_line(char **entry, const char *line) {
    size_t length = *entry ? strlen(*entry) : 0;
    line += length ? 0 : strspn(line, SPACE);
    char *longer = realloc(*entry, length + strlen(line) + 1);
    if (!longer) {
        report_failure("out of memory");
        return false;
    }
    memcpy(longer + length, line, strlen(line) + 1);
    *entry = longer;
    return true;
}

// Ctrl-D ends an unfinished entry, so that its error says what is missing.
static Reading read_entry(Editor *editor, uro_session *session, char **entry) {
    do {
        const char *line;
        Reading reading = read_line(editor, *entry ? "...> " : "uro> ", &line);
        if (reading == READ_ENDED && *entry)
            break;
        if (reading != READ_LINE)
            return reading;
        if (!append_line(entry, line))
            return READ_INTERRUPTED;
    } while (needs_more(session, *entry));
    for (size_t end = strlen(*entry); end && isspace((unsigned char)(*entry)[end - 1]); end--)
        (*entry)[end - 1] = '\0';
    return READ_LINE;
}

static int converse(Editor *editor, uro_session *session) {
    int status = GO_ON;
    while (status == GO_ON) {
        char *entry = NULL;
        Reading reading = read_entry(editor, session, &entry);
        if (reading == READ_ENDED) {
            status = URO_OK;
        } else if (reading == READ_LINE && *entry) {
            remember_entry(editor, entry);
            status = obey(session, entry);
        }
        free(entry);
    }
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
