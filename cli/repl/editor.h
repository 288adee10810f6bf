// Reads lines from the terminal, with editing, history and completion.
#ifndef URO_CLI_REPL_EDITOR_H
#define URO_CLI_REPL_EDITOR_H

#include "include/uro.h"

typedef struct Editor Editor;

typedef enum { READ_LINE, READ_INTERRUPTED, READ_ENDED } Reading;

// Tab completes the names of `session` too. It starts the paste mode. NULL if memory ran out.
Editor *open_editor(uro_session *session);
void close_editor(Editor *editor);

// `line` has its line end, and lasts until the next call.
Reading read_line(Editor *editor, const char *prompt, const char **line);

// Whether more text came with that line, as in a paste.
bool has_more_input(const Editor *editor);

// Drops what is left of a paste, after Ctrl-C.
void drop_input(Editor *editor);

// Adds an entry to the history, and to its file.
void remember_entry(Editor *editor, const char *entry);

#endif
