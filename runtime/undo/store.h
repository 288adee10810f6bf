// The directory of the journals: `uro/undo` in the user's state directory. A run's journal is named
// by a number, the next after the highest there, and is locked while it is written or undone.
// Functions return 0 or an errno value.
#ifndef URO_RUNTIME_UNDO_STORE_H
#define URO_RUNTIME_UNDO_STORE_H

#include <dirent.h>
#include <errno.h>
#include <limits.h>

#include "runtime/undo/record.h"

enum {
    MAX_JOURNALS = 100,
    MAX_JOURNAL_BYTES = 256 << 20, // of one, and of all the earlier ones together
    NO_STATE_DIRECTORY = ENXIO,
};

typedef struct {
    char path[PATH_MAX];
    int directory; // or -1
    // The journals that were there when it was opened, the oldest first.
    struct dirent **entries;
    int count;
} Store;

// Holds the directory's lock until `urt_store_unlock`. It must be closed even after a failure.
int urt_store_open(Store *store, bool makes);
void urt_store_unlock(Store *store);
void urt_store_close(Store *store);

// Makes room, and adds a locked journal that begins with the header and these bytes.
enum { JOURNAL_NAME_SIZE = 24 };
int urt_store_add(Store *store, Text start, char name[JOURNAL_NAME_SIZE], int *file);

// As strerror, with plain words for the store's own errors and for a JournalFault.
const char *urt_store_error(int error);

#endif
