// Gathers lines into entries. All that is typed or pasted at once is read before any of it runs.
#ifndef URO_CLI_REPL_ENTRIES_H
#define URO_CLI_REPL_ENTRIES_H

#include "cli/repl/editor.h"

#define SPACE " \t\n"

// One after another, each with a NUL at its end and no space around it. All zeros is none.
typedef struct {
    char *text;  // from malloc
    size_t last; // where the last one starts
    size_t end;  // and where its NUL is
} Entries;

// There is one entry, unless a paste has lines that must stand alone. It may be empty.
Reading read_entries(Editor *editor, uro_session *session, Entries *entries);

// Whether the entry's first word is `command`, such as ":help", or the start of it.
bool is_command(const char *entry, const char *command);
const char *after_command(const char *entry);

#endif
