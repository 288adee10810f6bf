// Files that the command line names.
#ifndef URO_CLI_FILE_H
#define URO_CLI_FILE_H

#include <stddef.h>

// `bytes` and `length` start as NULL and 0. Returns 0 or an error number, and either way the caller
// frees `bytes`.
int read_file(const char *path, char **bytes, size_t *length);

#endif
