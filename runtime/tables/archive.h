// Unpacking gzip and zstd as they are read.
#ifndef URO_RUNTIME_TABLES_ARCHIVE_H
#define URO_RUNTIME_TABLES_ARCHIVE_H

#include "runtime/core/context.h"

enum { ARCHIVE_MAGIC_LENGTH = 4 };

typedef struct Archive Archive;

// Gives 0 at the end.
typedef size_t Fetch(Context *context, void *source, char *to, size_t room);

// NULL if these first bytes begin no archive. `fetch` must give them again. `name` is borrowed.
Archive *urt_archive_open(Context *context, Text start, const char *name, Fetch *fetch,
                          void *source);
// Gives 0 at the end. An archive that is cut off or damaged is an error.
size_t urt_archive_read(Context *context, Archive *archive, char *to, size_t room);
void urt_archive_close(Context *context, Archive *archive);

#endif
