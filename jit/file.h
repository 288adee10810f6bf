// Writing the files that a build makes.
#ifndef URO_JIT_FILE_H
#define URO_JIT_FILE_H

#include "jit/generate.h"

#include <sys/types.h>

// True if both paths lead to one existing file.
bool is_same_file(const char *a, const char *b);

// Returns 0 or an error number.
int write_and_close(int file, Output contents);

// Gives `path` these contents, or leaves it as it was and reports why. The umask limits `mode`.
uro_status write_whole_file(uro_script *script, const char *path, Output contents, mode_t mode);

// Reads a regular file into the script's arena. `bytes` is NULL, with errno set, if it cannot.
Output read_whole_file(uro_script *script, const char *path);

#endif
