// A file is written under a temporary name beside its place and then renamed, so nobody sees half
// of it, and a program that is running can be rebuilt.
#include "jit/file.h"

#include "runtime/core/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

int write_and_close(int file, Output contents) {
    int error = 0;
    for (size_t done = 0; done < contents.length && !error;) {
        ssize_t written = write(file, contents.bytes + done, contents.length - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            error = errno;
    }
    return close(file) != 0 && !error ? errno : error;
}

// This and the next return 0 or an error number.
static int write_in_place(const char *path, Output contents) {
    int file = open(path, O_WRONLY | O_CLOEXEC);
    return file < 0 ? errno : write_and_close(file, contents);
}

static int write_and_rename(Arena *arena, const char *path, Output contents, mode_t mode) {
    const char *slash = strrchr(path, '/');
    int directory_length = slash ? (int)(slash + 1 - path) : 0;
    const char *temporary = arena_format(arena, "%.*s.uro-%08x%08x", directory_length, path,
                                         arc4random(), arc4random());
    int file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file < 0)
        return errno;
    int error = write_and_close(file, contents);
    if (!error && rename(temporary, path) != 0)
        error = errno;
    if (error)
        unlink(temporary);
    return error;
}

uro_status write_whole_file(uro_script *script, const char *path, Output contents, mode_t mode) {
    // Renaming would put a plain file in the place of a device, a pipe or a symbolic link.
    struct stat status;
    char target[PATH_MAX];
    int error = stat(path, &status) == 0 && !S_ISREG(status.st_mode)
                    ? write_in_place(path, contents)
                    : write_and_rename(&script->unit.arena, realpath(path, target) ? target : path,
                                       contents, mode);
    if (error)
        return fail_task(script, URO_RUN_ERROR, "cannot write `%s`: %s", path,
                         urt_error_text(error));
    return URO_OK;
}

Output read_whole_file(uro_script *script, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return (Output){0};
    size_t length = (size_t)status.st_size;
    char *bytes = arena_allocate(&script->unit.arena, length + 1);
    FILE *file = fopen(path, "rbe");
    if (!file)
        return (Output){0};
    bool whole = fread(bytes, 1, length, file) == length;
    fclose(file);
    return whole ? (Output){.bytes = bytes, .length = length} : (Output){0};
}
