// The files of a built script. Its Sites number the lines through all of them.
#ifndef URO_RUNTIME_HOST_FILE_TABLE_H
#define URO_RUNTIME_HOST_FILE_TABLE_H

#include "runtime/core/context.h"

// The script's own row is the first, and one without a path ends the table.
typedef struct {
    uint64_t first_line;
    const char *path;
} FileRow;

// Returns the path of the site's file, and makes its line one of that file.
const char *urt_find_file(const FileRow *files, Site *site);

typedef struct {
    Context *context;
    const FileRow *files;
} FileLog;

// Sends the context's warnings through `log`, which must last as long.
void urt_open_file_log(FileLog *log);
void urt_log_in_file(void *log, Site site, const char *message, bool is_error);

#endif
