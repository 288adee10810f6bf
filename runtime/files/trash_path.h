// Where an open directory lies: its absolute path, and the mount that it is on.
#ifndef URO_RUNTIME_FILES_TRASH_PATH_H
#define URO_RUNTIME_FILES_TRASH_PATH_H

#include <stdbool.h>
#include <sys/stat.h>

// Reads kind, mode, owner, inode and mount. An empty `name` means `directory` itself. On failure
// it returns false and sets errno.
bool urt_trash_examine(int directory, const char *name, int flags, struct statx *status);

bool urt_trash_same_entry(const struct statx *left, const struct statx *right);

// Whether a rename can go from one to the other. It cannot cross a bind mount either.
bool urt_trash_same_mount(const struct statx *left, const struct statx *right);

// The path of `directory`, free of links and of any length, from malloc; the root's is empty. On
// failure it returns NULL and sets errno.
char *urt_trash_path_of(int directory);

// How many levels `directory` lies below the top of its mount.
int urt_trash_depth_in_mount(int directory);

#endif
