// `uro help NAME`, and `:help NAME` at the prompt.
#ifndef URO_CLI_HELP_H
#define URO_CLI_HELP_H

#include <stdbool.h>

// Prints all that goes by this name. Returns false after saying that nothing does.
bool print_help(const char *name);

// Calls `visit` with each word that has help. A word may come more than once.
void visit_help_names(void (*visit)(void *data, const char *name), void *data);

#endif
