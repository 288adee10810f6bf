// Starting another program, without a shell.
#ifndef URO_RUNTIME_FILES_SPAWN_H
#define URO_RUNTIME_FILES_SPAWN_H

#include <stdbool.h>
#include <sys/types.h>

// `words` ends in NULL, and the first is looked for in PATH unless it has a slash. The program
// starts in `directory`, and reads /dev/null unless it has the input. Returns 0 or an errno value.
int urt_spawn(char *const *words, int directory, bool has_input, pid_t *child);

#endif
