// Copying a tree with its permissions, times and links, the hard ones within it too.
// Pipes, sockets and devices are made anew and never read. A lone file has no name until it is
// whole, where the file system allows, so not even a kill leaves a part of it.
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/files/content.h"
#include "runtime/files/permissions.h"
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

// For a file system such as FAT, which has no place for some of what a file has.
static bool is_unsupported(int error) {
    return error == EPERM || error == EOPNOTSUPP || error == ENOSYS;
}

static int finish(const Copy *copy, int from, int to, const struct stat *status) {
    int error = urt_copy_permissions(from, to, status);
    if (error)
        return error;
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

static bool is_same_kind(const struct stat *left, const struct stat *right) {
    return (left->st_mode & S_IFMT) == (right->st_mode & S_IFMT);
}

static bool is_open_on(int descriptor, const TreeEntry *entry) {
    struct stat status;
    return fstat(descriptor, &status) == 0 && is_same_kind(&status, &entry->status) &&
           is_same_file(&status, &entry->status);
}

static int copy_file(Copy *copy, const TreeEntry *entry, const char *name) {
    int from = openat(entry->directory, entry->name,
                      O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (from < 0)
        return errno;
    int error = is_open_on(from, entry) ? write_file(copy, from, entry, name) : REFUSED_CHANGED;
    close(from);
    return error;
}

static int make_special(const Copy *copy, int from, const struct stat *status, const char *name) {
    if (!S_ISLNK(status->st_mode)) {
        mode_t private_mode = status->st_mode & (S_IFMT | S_IRWXU);
        return mknodat(copy->directory, name, private_mode, status->st_rdev) == 0 ? 0 : errno;
    }
    char target[PATH_MAX + 1] = "";
    if (readlinkat(from, "", target, PATH_MAX) < 0 || symlinkat(target, copy->directory, name) != 0)
        return errno;
    return 0;
}

static int finish_special(const Copy *copy, int from, const struct stat *status, const char *name) {
    int to = openat(copy->directory, name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
    if (to < 0)
        return errno;
    // Whoever may write in the directory could have put another file under the name.
    struct stat made;
    bool is_new = fstat(to, &made) == 0 && is_same_kind(&made, status) && made.st_nlink == 1;
    int error = is_new ? urt_copy_permissions(from, to, status) : REFUSED_CHANGED;
    close(to);
    if (!error)
        utimensat(copy->directory, name, (struct timespec[]){status->st_atim, status->st_mtim},
                  AT_SYMLINK_NOFOLLOW);
    return error;
}

static int copy_special(const Copy *copy, const TreeEntry *entry, const char *name) {
    int from = openat(entry->directory, entry->name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
    if (from < 0)
        return errno;
    int error =
        is_open_on(from, entry) ? make_special(copy, from, &entry->status, name) : REFUSED_CHANGED;
    if (!error)
        error = finish_special(copy, from, &entry->status, name);
    close(from);
    return error;
}

static bool link_to_twin(const Copy *copy, const TreeEntry *entry, const char *name) {
    const Copied *twin = find_copied(copy->manifest, &entry->status);
    return twin && *twin->path && linkat(copy->top, twin->path, copy->directory, name, 0) == 0;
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
    struct stat status;
    if (fstat(directory, &status) != 0)
        return errno;
    if ((status.st_mode & S_IRWXU) != S_IRWXU) // by the umask or a default ACL
        fchmod(directory, (status.st_mode & ALLPERMS) | S_IRWXU);
    if (copy->top < 0) {
        copy->top = directory;
        copy->top_status = status;
    }
    return 0;
}

static int enter(void *data, const TreeEntry *entry) {
    Copy *copy = data;
    const char *name = *entry->path ? entry->name : copy->top_name;
    if (link_to_twin(copy, entry, name))
        return 0;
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
