// An entry goes on while it is unfinished or more text came with its last line. A whole line is not
// enough to go by: `drop files` may have its `where` on the next.
#include "cli/repl/entries.h"

#include "cli/report.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool is_command(const char *entry, const char *command) {
    size_t length = strcspn(entry, SPACE);
    return length > 1 && strncmp(entry, command, length) == 0;
}

const char *after_command(const char *entry) {
    entry += strcspn(entry, SPACE);
    return entry + strspn(entry, SPACE);
}

static bool needs_more(uro_session *session, const char *entry) {
    if (entry[0] != ':')
        return uro_session_needs_more(session, entry);
    return (is_command(entry, ":type") || is_command(entry, ":ir")) &&
           uro_session_needs_more(session, after_command(entry));
}

// A command is no part of the language, and an `exit` is to leave even after an error.
static bool stands_alone(const char *line) {
    const char *start = line + strspn(line, SPACE);
    if (start[0] == ':')
        return isalpha((unsigned char)start[1]);
    if (strncasecmp(line, "exit", strlen("exit")) != 0)
        return false;
    const char *status = line + strlen("exit");
    return strspn(status, SPACE) && !status[strspn(status, SPACE "0123456789")];
}

static void trim(Entries *entries) {
    while (entries->end > entries->last && isspace((unsigned char)entries->text[entries->end - 1]))
        entries->text[--entries->end] = '\0';
}

static bool append_line(Entries *entries, uro_session *session, const char *line) {
    const char *last = entries->text ? entries->text + entries->last : "";
    if (*last && (stands_alone(last) || stands_alone(line)) && !needs_more(session, last)) {
        trim(entries);
        entries->last = ++entries->end;
    }
    if (entries->end == entries->last)
        line += strspn(line, SPACE);
    size_t length = strlen(line);
    char *longer = realloc(entries->text, entries->end + length + 1);
    if (!longer) {
        report_failure("out of memory");
        return false;
    }
    memcpy(longer + entries->end, line, length + 1);
    entries->text = longer;
    entries->end += length;
    return true;
}

Reading read_entries(Editor *editor, uro_session *session, Entries *entries) {
    do {
        const char *line;
        Reading reading = read_line(editor, entries->text ? "...> " : "uro> ", &line);
        // Ctrl-D ends an unfinished entry, so that its error says what is missing. A finished one
        // is here the start of a paste whose last line was never entered, and must not run.
        if (reading == READ_ENDED && entries->text &&
            needs_more(session, entries->text + entries->last))
            break;
        if (reading != READ_LINE)
            return reading;
        if (!append_line(entries, session, line))
            return READ_INTERRUPTED;
    } while (has_more_input(editor) || needs_more(session, entries->text + entries->last));
    trim(entries);
    return READ_LINE;
}
