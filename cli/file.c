// Reads a whole file, which may be a pipe. The path `-` is standard input.
#include "cli/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Far above what the compiler accepts. It ends the reading of an endless file such as /dev/zero.
enum { MAX_FILE_SIZE = 256 << 20 };

// A pipe has no size to ask for, so the buffer grows. Returns 0 or an error number.
static int read_stream(FILE *file, char **bytes, size_t *length) {
    for (size_t capacity = 1 << 14; capacity <= MAX_FILE_SIZE; capacity *= 2) {
        char *grown = realloc(*bytes, capacity);
        if (!grown)
            return ENOMEM;
        *bytes = grown;
        *length += fread(grown + *length, 1, capacity - *length, file);
        if (ferror(file))
            return errno;
        if (feof(file))
            return 0;
    }
    return EFBIG;
}

int read_file(const char *path, char **bytes, size_t *length) {
    if (strcmp(path, "-") == 0)
        return read_stream(stdin, bytes, length);
    FILE *file = fopen(path, "rb");
    if (!file)
        return errno;
    int error = read_stream(file, bytes, length);
    fclose(file);
    return error;
}
