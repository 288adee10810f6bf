// Bracketed paste: the mode in which a terminal puts markers around what is pasted.
#ifndef URO_CLI_REPL_PASTE_MODE_H
#define URO_CLI_REPL_PASTE_MODE_H

#include <stdio.h>

#define PASTE_START "\033[200~"
#define PASTE_END "\033[201~"

enum { MARKER_LENGTH = sizeof PASTE_START - 1 };

// Switches it on, if `screen` is a terminal that can have it. If not, the others do nothing.
void start_paste_mode(FILE *screen);

// For as long as something else reads the terminal, and before the process ends.
void stop_paste_mode(void);

// Switches it on again, and ends the line.
void resume_paste_mode(void);

#endif
