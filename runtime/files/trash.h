// The freedesktop.org trash. An entry goes there by one rename and is never copied, so the trash
// must be on the entry's own mount: the user's home trash, or the one at the top of that mount.
//
// Each function takes a directory descriptor (O_PATH will do) and one name in it, without a slash,
// and never follows that name if it is a link. Each returns 0, an errno value or a TrashRefusal.
#ifndef URO_RUNTIME_FILES_TRASH_H
#define URO_RUNTIME_FILES_TRASH_H

#include <limits.h>
#include <stdbool.h>

typedef enum {
    TRASH_UNAVAILABLE = -1,
    TRASH_IS_THE_ENTRY = -2,
    TRASH_IS_INSIDE = -3,
    TRASH_HOLDS_THE_ENTRY = -4,
} TrashRefusal;

// Where an entry is to go: an absolute path in the trash's `files`.
typedef struct {
    char path[PATH_MAX];
} TrashReceipt;

// Writes the note that reserves a name for the entry. The caller renames the entry to the receipt's
// path once the note is on the disk, or else removes the note.
int urt_trash_reserve(int directory, const char *name, bool syncs, TrashReceipt *receipt);
// Syncs all the notes in that receipt's trash at once, which is quicker for many.
int urt_trash_sync_all(const TrashReceipt *receipt);
void urt_trash_remove_note(const char *path_in_trash);

// Takes an entry out again. If its name has been taken since, it stays in the trash.
int urt_trash_put_back(const TrashReceipt *receipt, int directory, const char *name);

// Foretells the result of urt_trash_reserve, and changes nothing.
int urt_trash_check(int directory, const char *name);

// Says in words what a result other than 0 means, to follow "cannot delete NAME: ".
const char *urt_trash_reason(int result);

// Renames, but fails with EEXIST rather than replace anything, on any file system.
int urt_rename_without_replacing(int from_directory, const char *from, int to_directory,
                                 const char *to);

#endif
