// Copying the bytes of files, with progress on a terminal.
#ifndef URO_RUNTIME_FILES_CONTENT_H
#define URO_RUNTIME_FILES_CONTENT_H

#include "runtime/files/action.h"

typedef struct {
    Command *command;
    int64_t done;    // bytes, of all files so far
    int64_t show_at; // in milliseconds, or 0 before the first chunk
    bool is_shown;
} Progress;

// Copies all of a regular file into an empty one. Gives ECANCELED if the command must stop.
int urt_copy_content(Progress *progress, int from, int to, const struct stat *status);
// Writes all of the bytes. Returns 0 or an errno value.
int urt_write_content(int to, Text bytes);
// Takes the progress line off the terminal.
void urt_progress_end(Progress *progress);

#endif
