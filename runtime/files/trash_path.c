// The kernel tells a descriptor's path through /proc. Without /proc, or beyond PATH_MAX, the path
// is found by climbing through `..` and looking for each directory in its parent.
#include "runtime/files/trash_path.h"

#include "runtime/files/mount.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool same_place(const struct statx *left, const struct statx *right) {
    return urt_same_entry(left, right) && urt_same_mount(left, right);
}

// Returns `rest` behind the name that `child` has in `parent`, or NULL.
static char *prepend_name(DIR *parent, const struct statx *child, const char *rest) {
    for (struct dirent *entry; (entry = readdir(parent));) {
        struct statx status;
        char *path;
        if ((entry->d_type == DT_DIR || entry->d_type == DT_UNKNOWN) &&
            urt_mount_examine(dirfd(parent), entry->d_name, AT_SYMLINK_NOFOLLOW, &status) &&
            same_place(&status, child))
            return asprintf(&path, "/%s%s", entry->d_name, rest) < 0 ? NULL : path;
    }
    errno = ENOENT;
    return NULL;
}

static char *path_by_climbing(int directory) {
    char *path = strdup("");
    DIR *listing = NULL;
    while (path) {
        struct statx child, parent;
        bool examined = urt_mount_examine(directory, "", 0, &child) &&
                        urt_mount_examine(directory, "..", 0, &parent);
        if (examined && same_place(&child, &parent))
            break;
        directory = examined ? openat(directory, "..", O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
        if (listing)
            closedir(listing);
        listing = directory < 0 ? NULL : fdopendir(directory);
        if (!listing && directory >= 0)
            close(directory);
        char *longer = listing ? prepend_name(listing, &child, path) : NULL;
        free(path);
        path = longer;
    }
    if (listing)
        closedir(listing);
    return path;
}

char *urt_trash_path_of(int directory) {
    char link[32] = "/proc/self/cwd", path[PATH_MAX];
    if (directory != AT_FDCWD)
        snprintf(link, sizeof link, "/proc/self/fd/%d", directory);
    ssize_t length = readlink(link, path, sizeof path);
    if (length <= 0 || length == sizeof path || path[0] != '/')
        return path_by_climbing(directory);
    return strndup(path, length == 1 ? 0 : length);
}

int urt_trash_depth_in_mount(int directory) {
    int depth = 0;
    struct statx child, parent;
    while (urt_mount_examine(directory, "", 0, &child) &&
           urt_mount_examine(directory, "..", 0, &parent) && urt_same_mount(&child, &parent) &&
           !urt_same_entry(&child, &parent)) {
        int above = openat(directory, "..", O_PATH | O_CLOEXEC);
        if (above < 0)
            break;
        if (depth++ > 0)
            close(directory);
        directory = above;
    }
    if (depth > 0)
        close(directory);
    return depth;
}
