// statx marks the root of a mount and gives a mount's id only since Linux 5.8, and not in every
// sandbox. The id is then read from /proc. Without that too, only the device tells mounts apart,
// which misses a bind mount within one file system.
#include "runtime/files/mount.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void read_mount_id(int descriptor, struct statx *status) {
    static const char label[] = "\nmnt_id:";
    char path[40], text[256] = "";
    snprintf(path, sizeof path, "/proc/self/fdinfo/%d", descriptor);
    int info = open(path, O_RDONLY | O_CLOEXEC);
    if (info < 0)
        return;
    const char *field = read(info, text, sizeof text - 1) > 0 ? strstr(text, label) : NULL;
    close(info);
    if (field) {
        status->stx_mnt_id = strtoull(field + strlen(label), NULL, 10);
        status->stx_mask |= STATX_MNT_ID;
    }
}

bool urt_mount_examine(int directory, const char *name, int flags, struct statx *status) {
    unsigned wanted = STATX_TYPE | STATX_MODE | STATX_UID | STATX_INO | STATX_MNT_ID;
    if (statx(directory, name, flags | AT_EMPTY_PATH, wanted, status) != 0)
        return false;
    if (status->stx_mask & STATX_MNT_ID)
        return true;
    int following = flags & AT_SYMLINK_NOFOLLOW ? O_NOFOLLOW : 0;
    int descriptor = openat(directory, *name ? name : ".", O_PATH | O_CLOEXEC | following);
    if (descriptor >= 0) {
        read_mount_id(descriptor, status);
        close(descriptor);
    }
    return true;
}

static bool same_device(const struct statx *left, const struct statx *right) {
    return left->stx_dev_major == right->stx_dev_major &&
           left->stx_dev_minor == right->stx_dev_minor;
}

static bool ids_differ(const struct statx *left, const struct statx *right) {
    return (left->stx_mask & right->stx_mask & STATX_MNT_ID) &&
           left->stx_mnt_id != right->stx_mnt_id;
}

bool urt_same_entry(const struct statx *left, const struct statx *right) {
    return same_device(left, right) && left->stx_ino == right->stx_ino;
}

bool urt_same_mount(const struct statx *left, const struct statx *right) {
    return same_device(left, right) && !ids_differ(left, right);
}

bool urt_is_mount_root(int directory, const struct statx *entry) {
    if (entry->stx_attributes_mask & STATX_ATTR_MOUNT_ROOT)
        return entry->stx_attributes & STATX_ATTR_MOUNT_ROOT;
    struct statx parent;
    if (!urt_mount_examine(directory, "", 0, &parent))
        return true;
    // On an overlay, a plain file may have another device than its directory.
    return S_ISDIR(entry->stx_mode) ? !urt_same_mount(&parent, entry) : ids_differ(&parent, entry);
}
