// `uro` alone on a terminal.
#ifndef URO_CLI_REPL_REPL_H
#define URO_CLI_REPL_REPL_H

#include "include/uro.h"

// Returns the exit status.
int run_repl(const uro_options *options);

#endif
