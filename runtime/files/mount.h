// Which mount an entry is on, also where statx does not say.
#ifndef URO_RUNTIME_FILES_MOUNT_H
#define URO_RUNTIME_FILES_MOUNT_H

#include <stdbool.h>
#include <sys/stat.h>

// Reads kind, mode, owner, inode and mount. An empty `name` means `directory` itself. On failure
// it returns false and sets errno.
bool urt_mount_examine(int directory, const char *name, int flags, struct statx *status);

bool urt_same_entry(const struct statx *left, const struct statx *right);

// Whether a rename can go from one to the other. It cannot cross a bind mount either.
bool urt_same_mount(const struct statx *left, const struct statx *right);

// Whether `entry`, as examined in `directory`, has something mounted on it. In doubt, it has.
bool urt_is_mount_root(int directory, const struct statx *entry);

#endif
