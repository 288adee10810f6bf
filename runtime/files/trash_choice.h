// Which trash an entry belongs in.
#ifndef URO_RUNTIME_FILES_TRASH_CHOICE_H
#define URO_RUNTIME_FILES_TRASH_CHOICE_H

#include <limits.h>
#include <stdbool.h>

typedef struct {
    char path[PATH_MAX];
    // Open on the trash, or -1 if it was not to be made.
    int descriptor;
    // The entry's absolute path, from malloc.
    char *origin;
    // The end of `origin` that the info file records. In the trash of a mount, that is the way from
    // its top, which stays true when the disk is mounted elsewhere.
    const char *recorded_origin;
} Trash;

// Finds the trash for an entry and, if `make` is set, makes and opens it. Returns as the functions
// of trash.h do. Whatever the result, the caller ends with urt_trash_close.
int urt_trash_choose(Trash *trash, int directory, const char *name, bool make);

void urt_trash_close(Trash *trash);

// With those above it, and open only to the user. Returns 0 or an errno value.
int urt_make_private_directories(char *path);

#endif
