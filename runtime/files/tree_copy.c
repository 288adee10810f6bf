// Copying a tree with its modes, times, extended attributes and links, the hard ones within it too.
// Pipes, sockets and devices are made anew and never read. A lone file has no name until it is
// whole, where the file system allows, so not even a kill leaves a part of it.
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "runtime/files/content.h"
#include "runtime/files/tree.h"

typedef struct {
    struct stat status;
    char path[]; // from the top, if the file has more names
} Copied;

typedef struct {
    Progress progress;
    Manifest *manifest;
    bool is_durable;
    const char *top_name;
    int start, directory; // where the top goes, and where the next entry goes
    int top;              // the new top directory, or -1
    struct stat top_status;
} Copy;

static const Copied *find_copied(const Manifest *manifest, const struct stat *status) {
    Copied **found = tfind(status, &manifest->files, urt_compare_identities);
    return found ? *found : NULL;
}

bool urt_manifest_covers(const Manifest *manifest, const struct stat *status) {
    const Copied *copied = find_copied(manifest, status);
    if (!copied || S_ISDIR(status->st_mode))
        return copied != NULL;
    return copied->status.st_size == status->st_size &&
           copied->status.st_mtim.tv_sec == status->st_mtim.tv_sec &&
           copied->status.st_mtim.tv_nsec == status->st_mtim.tv_nsec;
}

void urt_manifest_free(Manifest *manifest) {
    tdestroy(manifest->files, free);
}

static int record(Manifest *manifest, const TreeEntry *entry) {
    if (find_copied(manifest, &entry->status))
        return 0;
    bool has_more_names = entry->status.st_nlink > 1 && !S_ISDIR(entry->status.st_mode);
    const char *path = has_more_names ? entry->path : "";
    Copied *copied = malloc(sizeof *copied + strlen(path) + 1);
    if (!copied)
        return ENOMEM;
    copied->status = entry->status;
    memcpy(copied->path, path, strlen(path) + 1);
    if (tsearch(copied, &manifest->files, urt_compare_identities))
        return 0;
    free(copied);
    return ENOMEM;
}

// As far as the target can hold them.
static void copy_extended_attributes(int from, int to) {
    ssize_t length = flistxattr(from, NULL, 0);
    char *names = length > 0 ? malloc(XATTR_LIST_MAX + XATTR_SIZE_MAX) : NULL;
    if (!names)
        return;
    char *value = names + XATTR_LIST_MAX;
    length = flistxattr(from, names, XATTR_LIST_MAX);
    for (ssize_t at = 0; at < length; at += (ssize_t)strlen(names + at) + 1) {
        ssize_t size = fgetxattr(from, names + at, value, XATTR_SIZE_MAX);
        if (size >= 0)
            fsetxattr(to, names + at, value, (size_t)size, 0);
    }
    free(names);
}

// For a file system such as FAT, which has no place for some of what a file has.
static bool is_unsupported(int error) {
    return error == EPERM || error == EOPNOTSUPP || error == ENOSYS;
}

static int finish(const Copy *copy, int from, int to, const struct stat *status) {
    mode_t mode = status->st_mode & ALLPERMS;
    if (fchown(to, status->st_uid, status->st_gid) != 0)
        mode &= ~(mode_t)(S_ISUID | S_ISGID); // they would lend the rights of someone else
    copy_extended_attributes(from, to);
    if (fchmod(to, mode) != 0 && !is_unsupported(errno))
        return errno;
    if (futimens(to, (struct timespec[]){status->st_atim, status->st_mtim}) != 0 &&
        !is_unsupported(errno))
        return errno;
    return copy->is_durable && fsync(to) != 0 && errno != EINVAL ? errno : 0;
}

static int write_file(Copy *copy, int from, const TreeEntry *entry, const char *name) {
    int to = -1;
    if (!*entry->path && access("/proc/self/fd", X_OK) == 0)
        to = openat(copy->directory, ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
    bool is_nameless = to >= 0;
    if (!is_nameless)
        to = openat(copy->directory, name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
    if (to < 0)
        return errno;
    int error = urt_copy_content(&copy->progress, from, to, &entry->status);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", to);
    if (!error && is_nameless && linkat(AT_FDCWD, path, copy->directory, name, AT_SYMLINK_FOLLOW))
        error = errno;
    if (!error)
        error = finish(copy, from, to, &entry->status);
    return close(to) != 0 && !error ? errno : error;
}

static int copy_file(Copy *copy, const TreeEntry *entry, const char *name) {
    const Copied *twin = find_copied(copy->manifest, &entry->status);
    if (twin && *twin->path && linkat(copy->top, twin->path, copy->directory, name, 0) == 0)
        return 0;
    int from = openat(entry->directory, entry->name,
                      O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (from < 0)
        return errno;
    struct stat status;
    bool is_expected = fstat(from, &status) == 0 && S_ISREG(status.st_mode) &&
                       is_same_file(&status, &entry->status);
    int error = is_expected ? write_file(copy, from, entry, name) : REFUSED_CHANGED;
    close(from);
    return error;
}

static int copy_special(const Copy *copy, const TreeEntry *entry, const char *name) {
    const struct stat *status = &entry->status;
    if (S_ISLNK(status->st_mode)) {
        char target[PATH_MAX + 1] = "";
        if (readlinkat(entry->directory, entry->name, target, PATH_MAX) < 0 ||
            symlinkat(target, copy->directory, name) != 0)
            return errno;
    } else {
        if (mknodat(copy->directory, name, status->st_mode, status->st_rdev) != 0)
            return errno;
        fchmodat(copy->directory, name, status->st_mode & ACCESSPERMS, AT_SYMLINK_NOFOLLOW);
    }
    utimensat(copy->directory, name, (struct timespec[]){status->st_atim, status->st_mtim},
              AT_SYMLINK_NOFOLLOW);
    return 0;
}

static void change_directory(Copy *copy, int directory) {
    if (copy->directory != copy->start && copy->directory != copy->top)
        close(copy->directory);
    copy->directory = directory;
}

static int open_directory(int from, const char *name) {
    return openat(from, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

// The new directory stays private until it is left.
static int begin_directory(Copy *copy, const TreeEntry *entry, const char *name) {
    if (copy->top >= 0 && is_same_file(&entry->status, &copy->top_status))
        return REFUSED_INTO_ITSELF; // by way of a bind mount
    if (mkdirat(copy->directory, name, S_IRWXU) != 0)
        return errno;
    int directory = open_directory(copy->directory, name);
    if (directory < 0)
        return errno;
    change_directory(copy, directory);
    if (copy->top >= 0)
        return 0;
    copy->top = directory;
    return fstat(directory, &copy->top_status) == 0 ? 0 : errno;
}

static int enter(void *data, const TreeEntry *entry) {
    Copy *copy = data;
    const char *name = *entry->path ? entry->name : copy->top_name;
    int error = S_ISDIR(entry->status.st_mode)   ? begin_directory(copy, entry, name)
                : S_ISREG(entry->status.st_mode) ? copy_file(copy, entry, name)
                                                 : copy_special(copy, entry, name);
    return error ? error : record(copy->manifest, entry);
}

static int leave(void *data, const TreeEntry *entry) {
    Copy *copy = data;
    int above = *entry->path ? open_directory(copy->directory, "..") : copy->start;
    if (above < 0)
        return errno;
    int from = open_directory(entry->directory, entry->name);
    int error = from < 0 ? errno : finish(copy, from, copy->directory, &entry->status);
    if (from >= 0)
        close(from);
    change_directory(copy, above);
    return error;
}

int urt_tree_copy(Command *command, int from_directory, const char *from, int to_directory,
                  const char *to, bool is_durable, Manifest *manifest) {
    Copy copy = {{.command = command}, manifest,     is_durable, to,
                 to_directory,         to_directory, .top = -1};
    int result = urt_tree_visit(command, from_directory, from,
                                &(TreeVisitor){enter, leave, &copy, .goes_on = false});
    change_directory(&copy, to_directory);
    if (copy.top >= 0)
        close(copy.top);
    urt_progress_end(&copy.progress);
    return result;
}
