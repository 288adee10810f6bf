// The order matters. A change of owner clears set-ID bits and capabilities, so it comes first.
// `user.*` attributes need the right to write, which an ACL or the mode may take away. The mode is
// last, since it would switch on the entries of an ACL that the file has inherited.
#include "runtime/files/permissions.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>

#define ACCESS_ACL "system.posix_acl_access"
#define DEFAULT_ACL "system.posix_acl_default"

// The calls for modes and attributes refuse an O_PATH descriptor, but take its name in /proc.
typedef struct {
    int descriptor;
    char path[32]; // empty if the descriptor will do
} File;

typedef struct {
    char names[XATTR_LIST_MAX];
    char value[XATTR_SIZE_MAX];
} Attributes;

static File file_of(int descriptor, mode_t kind) {
    File file = {.descriptor = descriptor};
    if (!S_ISREG(kind) && !S_ISDIR(kind))
        snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", descriptor);
    return file;
}

static ssize_t list_attributes(const File *file, char *names, size_t size) {
    return *file->path ? listxattr(file->path, names, size)
                       : flistxattr(file->descriptor, names, size);
}

static ssize_t get_attribute(const File *file, const char *name, char *value) {
    return *file->path ? getxattr(file->path, name, value, XATTR_SIZE_MAX)
                       : fgetxattr(file->descriptor, name, value, XATTR_SIZE_MAX);
}

static int set_attribute(const File *file, const char *name, const char *value, size_t size) {
    return *file->path ? setxattr(file->path, name, value, size, 0)
                       : fsetxattr(file->descriptor, name, value, size, 0);
}

// It is no failure that a file system such as FAT has no place for something, or /proc is missing.
static int failure_of(int result) {
    bool is_harmless = result == 0 || errno == EPERM || errno == EOPNOTSUPP || errno == ENOSYS ||
                       errno == ENODATA || errno == ENOENT;
    return is_harmless ? 0 : errno;
}

static int remove_attribute(const File *file, const char *name) {
    return failure_of(*file->path ? removexattr(file->path, name)
                                  : fremovexattr(file->descriptor, name));
}

static int set_mode(const File *file, mode_t mode) {
    return failure_of(*file->path ? chmod(file->path, mode) : fchmod(file->descriptor, mode));
}

// Returns whether both owner and group were kept. Anyone may keep a group that they belong to.
static bool copy_owner(int to, const struct stat *status) {
    if (fchownat(to, "", status->st_uid, status->st_gid, AT_EMPTY_PATH) == 0)
        return true;
    if (!S_ISLNK(status->st_mode)) // whose group grants nothing
        fchownat(to, "", (uid_t)-1, status->st_gid, AT_EMPTY_PATH);
    return false;
}

// With an ACL, the group bits of a mode are the most that anyone named in it may do. Without it
// they are what the file's group may do, so they must shrink to that group's own entry.
static mode_t mode_without_acl(mode_t mode, const char *acl, size_t size) {
    struct posix_acl_xattr_entry entry;
    for (size_t at = sizeof(struct posix_acl_xattr_header); at + sizeof entry <= size;
         at += sizeof entry) {
        memcpy(&entry, acl + at, sizeof entry);
        if (entry.e_tag == ACL_GROUP_OBJ)
            return mode & (~(mode_t)S_IRWXG | (mode_t)entry.e_perm << 3);
    }
    return mode & ~(mode_t)S_IRWXG;
}

static bool is_acl(const char *name) {
    return strncmp(name, "system.", strlen("system.")) == 0;
}

// Copies either the ACLs or all the others, as far as the target takes them.
static void copy_some(const File *from, const File *to, Attributes *attributes, ssize_t length,
                      bool acls, mode_t *mode) {
    for (ssize_t at = 0; at < length; at += (ssize_t)strlen(attributes->names + at) + 1) {
        const char *name = attributes->names + at;
        if (is_acl(name) != acls)
            continue;
        ssize_t size = get_attribute(from, name, attributes->value);
        bool is_kept = size >= 0 && set_attribute(to, name, attributes->value, (size_t)size) == 0;
        if (!is_kept && strcmp(name, ACCESS_ACL) == 0)
            *mode = mode_without_acl(*mode, attributes->value, size < 0 ? 0 : (size_t)size);
    }
}

static int copy_attributes(const File *from, const File *to, mode_t *mode) {
    if (list_attributes(from, NULL, 0) <= 0)
        return 0;
    Attributes *attributes = malloc(sizeof *attributes);
    if (!attributes)
        return ENOMEM;
    // The umask or a default ACL may have made the new file read-only.
    if (!S_ISLNK(*mode))
        set_mode(to, S_IRWXU);
    ssize_t length = list_attributes(from, attributes->names, sizeof attributes->names);
    copy_some(from, to, attributes, length, false, mode);
    copy_some(from, to, attributes, length, true, mode);
    free(attributes);
    return 0;
}

int urt_copy_permissions(int from, int to, const struct stat *status) {
    mode_t mode = status->st_mode;
    File source = file_of(from, mode), target = file_of(to, mode);
    if (!copy_owner(to, status))
        mode &= ~(mode_t)(S_ISUID | S_ISGID); // they would lend the rights of someone else
    if (S_ISLNK(mode))
        return copy_attributes(&source, &target, &mode);
    int error = remove_attribute(&target, ACCESS_ACL);
    if (!error && S_ISDIR(mode))
        error = remove_attribute(&target, DEFAULT_ACL);
    if (!error)
        error = copy_attributes(&source, &target, &mode);
    return error ? error : set_mode(&target, mode & ALLPERMS);
}
