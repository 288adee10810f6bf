// Removing a tree for good. A directory that its owner has locked is opened up first, and one that
// has another file system mounted on it is never entered.
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "runtime/files/mount.h"
#include "runtime/files/tree.h"

static bool is_locked(const TreeEntry *entry) {
    return (entry->status.st_mode & S_IRWXU) != S_IRWXU;
}

static void set_mode(const TreeEntry *entry, mode_t mode) {
    fchmodat(entry->directory, entry->name, mode & ALLPERMS, AT_SYMLINK_NOFOLLOW);
}

static int enter(void *only, const TreeEntry *entry) {
    if (only && !urt_manifest_covers(only, &entry->status))
        return REFUSED_CHANGED;
    if (!S_ISDIR(entry->status.st_mode))
        return unlinkat(entry->directory, entry->name, 0) == 0 ? 0 : errno;
    struct statx status;
    if (!urt_mount_examine(entry->directory, entry->name, AT_SYMLINK_NOFOLLOW, &status))
        return errno;
    if (urt_is_mount_root(entry->directory, &status))
        return REFUSED_MOUNT;
    if (is_locked(entry))
        set_mode(entry, entry->status.st_mode | S_IRWXU);
    return 0;
}

static int leave(void *only, const TreeEntry *entry) {
    (void)only;
    if (unlinkat(entry->directory, entry->name, AT_REMOVEDIR) == 0)
        return 0;
    int error = errno;
    if (is_locked(entry))
        set_mode(entry, entry->status.st_mode);
    return error;
}

int urt_tree_remove(Command *command, int directory, const char *name, const Manifest *only) {
    return urt_tree_visit(command, directory, name,
                          &(TreeVisitor){enter, leave, (void *)only, .goes_on = true});
}
