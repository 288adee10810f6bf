// What the command makes of the setting that it runs in.
#ifndef URO_CLI_SETTING_H
#define URO_CLI_SETTING_H

#include <limits.h>
#include <stdbool.h>

// Returns `path`, filled with the place of the user's cache, or NULL if there is none.
const char *find_cache_directory(char path[PATH_MAX]);

// The same for the prompt's history. It makes the directories that lead there.
const char *find_history_file(char path[PATH_MAX]);

// Whether standard error is a terminal on which colour is welcome.
bool wants_colour(void);

#endif
