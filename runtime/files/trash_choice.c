// An entry on the mount of a usable home trash goes there. Any other goes to the top of its own
// mount: to .Trash/UID if .Trash is a real directory with the sticky bit, and otherwise to
// .Trash-UID. Others may be able to write at the top of a mount, so a trash there must be the
// user's own directory and no link.
#include "runtime/files/trash_choice.h"

#include "runtime/files/mount.h"
#include "runtime/files/trash.h"
#include "runtime/files/trash_path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// A relative path in either variable is ignored, as the base directory specification demands.
static bool home_trash_path(char path[PATH_MAX]) {
    const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    if (data && data[0] == '/')
        return snprintf(path, PATH_MAX, "%s/Trash", data) < PATH_MAX;
    return home && home[0] == '/' &&
           snprintf(path, PATH_MAX, "%s/.local/share/Trash", home) < PATH_MAX;
}

// Cuts the last part off an absolute path. Returns false at the root.
static bool go_up(char *path) {
    char *slash = strrchr(path, '/');
    if (!slash || !path[1])
        return false;
    slash[slash == path] = '\0';
    return true;
}

// Finds as much of `path` as exists. Returns whether that is all of it.
static bool existing_part(const char *path, char part[PATH_MAX], struct statx *status) {
    snprintf(part, PATH_MAX, "%s", path);
    *status = (struct statx){0};
    bool whole = true;
    while (!urt_mount_examine(AT_FDCWD, part, 0, status) && go_up(part))
        whole = false;
    return whole;
}

static bool leads_through(const char *path, const struct statx *entry) {
    char part[PATH_MAX];
    snprintf(part, sizeof part, "%s", path);
    do {
        struct statx status;
        if (urt_mount_examine(AT_FDCWD, part, AT_SYMLINK_NOFOLLOW, &status) &&
            urt_same_entry(&status, entry))
            return true;
    } while (go_up(part));
    return false;
}

static bool lies_below(const char *path, const char *directory) {
    size_t length = strlen(directory);
    return strncmp(path, directory, length) == 0 && path[length] == '/';
}

// Refuses the trash at `path`, all that is in it, and each directory or link on the way to it.
static int refuse_relatives(const char *path, const char *origin, const struct statx *entry) {
    char part[PATH_MAX], real[PATH_MAX];
    struct statx status;
    bool exists = existing_part(path, part, &status);
    if (!realpath(part, real))
        return 0;
    if (exists && urt_same_entry(&status, entry))
        return TRASH_IS_THE_ENTRY;
    if (exists && lies_below(origin, real))
        return TRASH_HOLDS_THE_ENTRY;
    bool can_lead = S_ISDIR(entry->stx_mode) || S_ISLNK(entry->stx_mode);
    if (can_lead && (leads_through(path, entry) || leads_through(real, entry)))
        return TRASH_IS_INSIDE;
    return 0;
}

static bool is_writable_directory(const char *path, const struct statx *status) {
    return S_ISDIR(status->stx_mode) && faccessat(AT_FDCWD, path, W_OK | X_OK, AT_EACCESS) == 0;
}

// Whether the two folders of a trash are there to be written in, or could be made.
static bool could_be_used(const char *trash) {
    const char *folders[] = {"files", "info"};
    for (int i = 0; i < 2; i++) {
        char path[PATH_MAX], part[PATH_MAX];
        struct statx status;
        if (snprintf(path, sizeof path, "%s/%s", trash, folders[i]) >= PATH_MAX)
            return false;
        if (urt_mount_examine(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW, &status) &&
            S_ISLNK(status.stx_mode))
            return false;
        existing_part(path, part, &status);
        if (!is_writable_directory(part, &status))
            return false;
    }
    return true;
}

static bool is_own_directory(const struct statx *status) {
    return S_ISDIR(status->stx_mode) && status->stx_uid == geteuid();
}

int urt_make_private_directories(char *path) {
    if (mkdir(path, 0700) == 0 || errno == EEXIST)
        return 0;
    char *slash = strrchr(path, '/');
    if (errno != ENOENT || !slash || slash == path)
        return errno;
    *slash = '\0';
    int error = urt_make_private_directories(path);
    *slash = '/';
    return error || mkdir(path, 0700) == 0 || errno == EEXIST ? error : errno;
}

static int use_home_trash(Trash *trash, bool make) {
    trash->recorded_origin = trash->origin;
    if (!make)
        return 0;
    int error = urt_make_private_directories(trash->path);
    if (error)
        return error;
    trash->descriptor = open(trash->path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    return trash->descriptor < 0 ? TRASH_UNAVAILABLE : 0;
}

static int use_mount_trash(Trash *trash, bool make) {
    struct statx status;
    bool exists = urt_mount_examine(AT_FDCWD, trash->path, AT_SYMLINK_NOFOLLOW, &status);
    if ((exists && !is_own_directory(&status)) || !could_be_used(trash->path))
        return TRASH_UNAVAILABLE;
    if (!make)
        return 0;
    if (!exists && mkdir(trash->path, 0700) != 0 && errno != EEXIST)
        return errno;
    // The owner is checked again on the descriptor, which nobody can swap.
    int descriptor = open(trash->path, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0)
        return TRASH_UNAVAILABLE;
    if (!urt_mount_examine(descriptor, "", 0, &status) || !is_own_directory(&status)) {
        close(descriptor);
        return TRASH_UNAVAILABLE;
    }
    trash->descriptor = descriptor;
    return 0;
}

static int choose_on_mount(Trash *trash, int directory, const struct statx *entry, bool has_home,
                           bool make) {
    const char *end = strrchr(trash->origin, '/');
    for (int depth = urt_trash_depth_in_mount(directory); depth > 0 && end; depth--)
        end = memrchr(trash->origin, '/', end - trash->origin);
    if (!end)
        return TRASH_UNAVAILABLE;
    trash->recorded_origin = end + 1;

    char common[PATH_MAX], shared[PATH_MAX], own[PATH_MAX];
    int top = (int)(end - trash->origin);
    if (snprintf(common, PATH_MAX, "%.*s/.Trash", top, trash->origin) >= PATH_MAX ||
        snprintf(shared, PATH_MAX, "%s/%u", common, geteuid()) >= PATH_MAX ||
        snprintf(own, PATH_MAX, "%s-%u", common, geteuid()) >= PATH_MAX)
        return TRASH_UNAVAILABLE;
    struct statx status;
    bool is_shared = urt_mount_examine(AT_FDCWD, common, AT_SYMLINK_NOFOLLOW, &status) &&
                     S_ISDIR(status.stx_mode) && (status.stx_mode & S_ISVTX);

    int refusal = refuse_relatives(own, trash->origin, entry);
    if (refusal || (is_shared && (refusal = refuse_relatives(shared, trash->origin, entry))))
        return refusal;
    if (is_shared) {
        memcpy(trash->path, shared, strlen(shared) + 1);
        if (use_mount_trash(trash, make) == 0)
            return 0;
    }
    // A service or a container that merely lacks a home is not to fill `/` with what nobody
    // empties.
    if (top == 0 && !has_home && !urt_mount_examine(AT_FDCWD, own, AT_SYMLINK_NOFOLLOW, &status))
        return TRASH_UNAVAILABLE;
    memcpy(trash->path, own, strlen(own) + 1);
    return use_mount_trash(trash, make);
}

// Foretells why the kernel would not move the entry, so that no trash is made in vain.
static int check_movable(int directory, const char *name, const struct statx *parent,
                         const struct statx *entry) {
    if (urt_is_mount_root(directory, entry))
        return EBUSY;
    if (faccessat(directory, ".", W_OK | X_OK, AT_EACCESS) != 0)
        return errno;
    uid_t user = geteuid();
    if ((parent->stx_mode & S_ISVTX) && user != 0 && user != parent->stx_uid &&
        user != entry->stx_uid)
        return EPERM;
    // A directory that moves has its `..` rewritten.
    return S_ISDIR(entry->stx_mode) && faccessat(directory, name, W_OK, AT_EACCESS) ? errno : 0;
}

static char *origin_of(int directory, const char *name) {
    char *path = urt_trash_path_of(directory), *origin = NULL;
    if (path && asprintf(&origin, "%s/%s", path, name) < 0)
        origin = NULL;
    free(path);
    return origin;
}

int urt_trash_choose(Trash *trash, int directory, const char *name, bool make) {
    *trash = (Trash){.descriptor = -1};
    if (!name[0] || strchr(name, '/') || strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
        return EINVAL;
    struct statx parent, entry, home;
    if (!urt_mount_examine(directory, "", 0, &parent) ||
        !urt_mount_examine(directory, name, AT_SYMLINK_NOFOLLOW, &entry) ||
        !(trash->origin = origin_of(directory, name)))
        return errno;
    bool is_named = home_trash_path(trash->path);
    int error = is_named ? refuse_relatives(trash->path, trash->origin, &entry) : 0;
    if (error || (error = check_movable(directory, name, &parent, &entry)))
        return error;

    bool has_home = is_named && could_be_used(trash->path);
    if (has_home) {
        char part[PATH_MAX];
        existing_part(trash->path, part, &home);
        if (urt_same_mount(&home, &parent))
            return use_home_trash(trash, make);
    }
    return choose_on_mount(trash, directory, &entry, has_home, make);
}

void urt_trash_close(Trash *trash) {
    if (trash->descriptor >= 0)
        close(trash->descriptor);
    free(trash->origin);
}
