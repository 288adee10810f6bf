// A guess at whether an entry reads the terminal or starts a program.
#ifndef URO_CLI_REPL_TERMINAL_USE_H
#define URO_CLI_REPL_TERMINAL_USE_H

#include "include/uro.h"

// The functions of earlier entries that may. All zeros is none.
typedef struct {
    char **names;
    size_t count;
} TerminalUsers;

// If so, the functions that the entry defines join `users`.
bool may_use_terminal(TerminalUsers *users, uro_session *session, const char *entry);

void free_terminal_users(TerminalUsers *users);

#endif
