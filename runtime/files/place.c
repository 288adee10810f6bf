// Finding places, and telling how they are related. That goes by device and inode, never by the
// spelling of a path.
#include "runtime/files/place.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/io/output.h"
#include "runtime/undo/journal.h"

enum { MAX_LINKS = 40 }; // as in Linux

void urt_place_close(Place *place) {
    if (place->parent.owns_directory)
        close(place->parent.directory);
    place->parent.owns_directory = false;
}

static Place location_of(const Command *command) {
    return (Place){.parent.directory = command->directory,
                   .planned_parent = command->planned_directory};
}

// Makes `path` the place's directory. After a failure the place is as it was.
static int enter(Command *command, Place *place, Text path) {
    if (!path.length)
        return 0;
    if (command->plan) {
        Planned *found;
        int error = urt_plan_resolve(command->plan, place->planned_parent, path, &found);
        if (error || !S_ISDIR(found->status.st_mode))
            return error ? error : ENOTDIR;
        place->planned_parent = found;
        return 0;
    }
    int directory = urt_path_open(place->parent.directory, path, O_PATH | O_DIRECTORY);
    if (directory < 0)
        return errno;
    urt_place_close(place);
    place->parent.directory = directory;
    place->parent.owns_directory = true;
    return 0;
}

int urt_place_look(Command *command, Place *place) {
    const char *name = place->parent.name;
    int error = 0;
    if (command->plan) {
        Planned *found;
        error = urt_plan_find(command->plan, place->planned_parent, name, &found);
        place->planned = error ? NULL : found;
        if (!error)
            place->status = found->status;
    } else if (fstatat(place->parent.directory, name, &place->status, AT_SYMLINK_NOFOLLOW) != 0) {
        error = errno;
    }
    place->exists = !error;
    return error == ENOENT ? 0 : error;
}

static int look_at(Command *command, Place *place, const char *name) {
    size_t length = strlen(name);
    if (length > NAME_MAX)
        return ENAMETOOLONG;
    memcpy(place->parent.name, name, length + 1);
    return urt_place_look(command, place);
}

int urt_split_object(Text path, Text *directory, char *name) {
    if (!path.length)
        return REFUSED_EMPTY_NAME;
    if (memchr(path.bytes, '\0', path.length))
        return EILSEQ;
    size_t end = path.length;
    while (end && path.bytes[end - 1] == '/')
        end--;
    size_t start = end;
    while (start && path.bytes[start - 1] != '/')
        start--;
    if (end - start > NAME_MAX)
        return ENAMETOOLONG;
    memcpy(name, path.bytes + start, end - start);
    name[end - start] = '\0';
    *directory = text_view(path.bytes, start);
    return !*name || strcmp(name, ".") == 0 || strcmp(name, "..") == 0 ? REFUSED_OBJECT : 0;
}

static int go_to(Command *command, Place *place, Text path) {
    Text directory;
    int error = urt_split_object(path, &directory, place->parent.name);
    if (error || (error = enter(command, place, directory)) ||
        (error = urt_place_look(command, place)))
        return error;
    if (!place->exists)
        return ENOENT;
    bool may_have_slash = S_ISDIR(place->status.st_mode) || S_ISLNK(place->status.st_mode);
    return path.bytes[path.length - 1] == '/' && !may_have_slash ? ENOTDIR : 0;
}

int urt_place_open(Command *command, Text path, Place *place) {
    *place = location_of(command);
    return go_to(command, place, path);
}

int urt_place_follow(Command *command, Place *place) {
    for (int links = 0; S_ISLNK(place->status.st_mode); links++) {
        char target[PATH_MAX];
        ssize_t length = place->planned ? urt_plan_read_link(place->planned, target)
                                        : readlinkat(place->parent.directory, place->parent.name,
                                                     target, sizeof target);
        if (length < 0 || links == MAX_LINKS)
            return length < 0 ? errno : ELOOP;
        int error = go_to(command, place, text_view(target, (size_t)length));
        if (error)
            return error;
    }
    return 0;
}

int urt_place_make_directory(Command *command, const Place *place) {
    const Parent *at = &place->parent;
    int error = command->plan ? urt_place_check_writable(place) : 0;
    if (command->plan && !error) {
        Planned *made = urt_plan_new(command->plan, S_IFDIR | ACCESSPERMS);
        return made ? urt_plan_set(place->planned_parent, at->name, made) : ENOMEM;
    }
    int64_t mark = urt_journal_mark(command);
    if (error ||
        (error = urt_journal_note(command, (Record){.kind = RECORD_DIRECTORY}, at, NULL)) ||
        mkdirat(at->directory, at->name, ACCESSPERMS) == 0)
        return error;
    error = errno;
    urt_journal_retract(command, mark);
    return error;
}

static int make_directory(Command *command, Place *place, Text part) {
    char name[NAME_MAX + 1];
    Text unused;
    int error = urt_split_object(part, &unused, name);
    if (error || (error = look_at(command, place, name)) || place->exists)
        return error;
    error = urt_place_make_directory(command, place);
    return error == EEXIST ? 0 : error;
}

static void warn_of_tilde(Context *context, Text path) {
    if (*path.bytes == '~' && (path.length == 1 || path.bytes[1] == '/'))
        urt_warn(
            context, context->site,
            "this makes a directory that is called `~`: only in a path that the command has as "
            "a literal is that the home directory");
}

static int make_way(Command *command, Place *place, Text path, const Place *source) {
    for (size_t start = 0, end = 0; start < path.length; start = end) {
        while (end < path.length && path.bytes[end] != '/')
            end++;
        while (end < path.length && path.bytes[end] == '/')
            end++;
        Text part = text_view(path.bytes + start, end - start);
        int error = enter(command, place, part);
        if (error == ENOENT && source && urt_place_holds(source, place))
            return REFUSED_INTO_ITSELF;
        if (error == ENOENT && start == 0)
            warn_of_tilde(command->context, path);
        if (error == ENOENT && !(error = make_directory(command, place, part)))
            error = enter(command, place, part);
        if (error)
            return error;
    }
    return 0;
}

int urt_place_open_in(Command *command, Text directory, const char *name, bool makes,
                      const Place *source, Place *place) {
    *place = location_of(command);
    if (directory.length && memchr(directory.bytes, '\0', directory.length))
        return EILSEQ;
    int error = enter(command, place, directory);
    if (error == ENOENT && makes)
        error = make_way(command, place, directory, source);
    if (!error && source && urt_place_holds(source, place))
        error = REFUSED_INTO_ITSELF;
    return error ? error : look_at(command, place, name);
}

int urt_place_beside(Command *command, const Place *place, const char *name, Place *sibling) {
    *sibling = *place;
    sibling->parent.owns_directory = false;
    return look_at(command, sibling, name);
}

int urt_place_parent_status(const Place *place, struct stat *status) {
    if (!place->planned_parent)
        return fstat(place->parent.directory, status) == 0 ? 0 : errno;
    *status = place->planned_parent->status;
    return 0;
}

int urt_place_check_writable(const Place *place) {
    if (place->planned_parent)
        return place->planned_parent->is_read_only ? EACCES : 0;
    return faccessat(place->parent.directory, ".", W_OK, AT_EACCESS) == 0 ? 0 : errno;
}

bool urt_place_holds(const Place *outer, const Place *inner) {
    if (!outer->exists || !S_ISDIR(outer->status.st_mode))
        return false;
    for (const Planned *at = inner->planned_parent; at; at = at->parent)
        if (at == outer->planned || at == at->parent)
            return at == outer->planned;

    bool holds = false;
    struct stat status, below = {0};
    int directory = fcntl(inner->parent.directory, F_DUPFD_CLOEXEC, 0);
    while (directory >= 0) {
        bool is_done = fstat(directory, &status) != 0 || is_same_file(&status, &below) ||
                       (holds = is_same_file(&status, &outer->status));
        int above = is_done ? -1 : openat(directory, "..", O_PATH | O_CLOEXEC);
        close(directory);
        directory = above;
        below = status;
    }
    return holds;
}

bool urt_place_holds_location(const Command *command, const Place *outer) {
    Place location = location_of(command);
    return urt_place_holds(outer, &location);
}

bool urt_place_holds_home(Command *command, const Place *outer) {
    const char *path = getenv("HOME");
    Place home = location_of(command);
    bool holds = S_ISDIR(outer->status.st_mode) && path && *path == '/' &&
                 !enter(command, &home, string_view(path)) && urt_place_holds(outer, &home);
    urt_place_close(&home);
    return holds;
}

static bool leads_to(Command *command, const Place *link, const Place *other) {
    if (!S_ISLNK(link->status.st_mode))
        return false;
    Place end = *link;
    end.parent.owns_directory = false;
    bool leads = urt_place_follow(command, &end) == 0 && is_same_file(&end.status, &other->status);
    urt_place_close(&end);
    return leads;
}

bool urt_place_is_alias(Command *command, const Place *left, const Place *right) {
    return is_same_file(&left->status, &right->status) || leads_to(command, left, right) ||
           leads_to(command, right, left);
}

int urt_place_set_mode(const Place *place, mode_t mode) {
    const Parent *at = &place->parent;
    if (!place->planned)
        return fchmodat(at->directory, at->name, mode, AT_SYMLINK_NOFOLLOW) == 0 ? 0 : errno;
    place->planned->status.st_mode = (place->status.st_mode & S_IFMT) | mode;
    if (S_ISDIR(place->status.st_mode))
        place->planned->is_read_only = !(mode & S_IWUSR) && geteuid() != 0;
    return 0;
}

int urt_place_set_time(const Place *place, bool is_access, struct timespec time) {
    const Parent *at = &place->parent;
    if (place->planned) {
        *(is_access ? &place->planned->status.st_atim : &place->planned->status.st_mtim) = time;
        urt_plan_mark_changed(place->planned);
        return 0;
    }
    struct timespec both[] = {{.tv_nsec = UTIME_OMIT}, {.tv_nsec = UTIME_OMIT}};
    both[!is_access] = time;
    return utimensat(at->directory, at->name, both, AT_SYMLINK_NOFOLLOW) == 0 ? 0 : errno;
}

void urt_claim_all(Command *command, const List *paths) {
    for (int64_t index = 0; command->force && index < paths->count; index++) {
        Place place;
        if (!urt_place_open(command, text_at(paths, index), &place) &&
            urt_command_claim(command, &place.status))
            command->force = false; // without the record, nothing is safe to replace
        urt_place_close(&place);
    }
}
