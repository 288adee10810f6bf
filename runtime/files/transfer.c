// New content is written under a temporary name beside its target, and one rename that replaces
// nothing puts it in place. Signals wait while the temporary exists.
#include "runtime/files/transfer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "runtime/files/trash.h"
#include "runtime/files/tree.h"

int urt_new_name(const Place *source, Text given, char *name) {
    if (!given.length || text_equal(given, TEXT_LITERAL(".")) ||
        text_equal(given, TEXT_LITERAL("..")))
        return REFUSED_NEW_NAME;
    if (memchr(given.bytes, '/', given.length))
        return REFUSED_SLASH;
    if (memchr(given.bytes, '\0', given.length))
        return EILSEQ;
    const char *extension = strrchr(source->parent.name + 1, '.');
    if (!extension || S_ISDIR(source->status.st_mode) || memchr(given.bytes, '.', given.length))
        extension = "";
    if (given.length + strlen(extension) > NAME_MAX)
        return ENAMETOOLONG;
    snprintf(name, NAME_MAX + 1, "%.*s%s", (int)given.length, given.bytes, extension);
    return 0;
}

static int check_trash(const Command *command, const Place *place) {
    if (urt_place_holds_location(command, place))
        return REFUSED_LOCATION;
    if (!command->plan)
        return urt_trash_check(place->parent.directory, place->parent.name);
    int error = urt_place_check_writable(place);
    if (error || !place->planned->status.st_dev)
        return error;
    Parent origin;
    error = urt_parent_open(AT_FDCWD, string_view(place->planned->origin), &origin);
    if (!error)
        error = urt_trash_check(origin.directory, origin.name);
    urt_parent_close(&origin);
    return error;
}

int urt_transfer_to_trash(Command *command, const Place *place) {
    if (command->plan) {
        int error = check_trash(command, place);
        return error ? error : urt_plan_set(place->planned_parent, place->parent.name, NULL);
    }
    if (urt_place_holds_location(command, place))
        return REFUSED_LOCATION;
    urt_hold_signals(command);
    int error = urt_trash_put(place->parent.directory, place->parent.name, NULL);
    urt_release_signals(command);
    return error;
}

// Whether the target is free, or may be made so. `source` may be NULL.
static int check_way(Command *command, const Place *source, const Place *target) {
    if (!target->exists)
        return command->plan ? urt_place_check_writable(target) : 0;
    if (source && urt_place_is_alias(command, source, target))
        return REFUSED_SAME_FILE;
    if (!command->force)
        return EEXIST;
    if (source && urt_place_holds(target, source))
        return REFUSED_HOLDS_SOURCE;
    if (urt_command_has_claimed(command, &target->status))
        return REFUSED_CLAIMED;
    return check_trash(command, target);
}

static void claim(Command *command, Place *target) {
    if (command->force &&
        (urt_place_look(command, target) || urt_command_claim(command, &target->status)))
        command->force = false; // without the record, nothing is safe to replace
}

static int put_in_plan(Command *command, Planned *entry, Place *target, Action *action) {
    int error = entry ? urt_plan_set(target->planned_parent, target->parent.name, entry) : ENOMEM;
    action->has_replaced = target->exists;
    claim(command, target);
    return error;
}

// Only a target that has been through `check_way` is trashed, not one that has appeared since.
static int put_in_place(Command *command, int directory, const char *name, Place *target,
                        Action *action) {
    const Parent *to = &target->parent;
    int error = urt_rename_without_replacing(directory, name, to->directory, to->name);
    if (error == EEXIST && target->exists) {
        TrashReceipt receipt;
        urt_hold_signals(command);
        error = urt_trash_put(to->directory, to->name, &receipt);
        if (!error) {
            error = urt_rename_without_replacing(directory, name, to->directory, to->name);
            if (error && urt_trash_put_back(&receipt, to->directory, to->name))
                urt_files_report(command->context, "the old \"%s\" is in the trash", to->name);
        }
        action->has_replaced = !error;
        urt_release_signals(command);
    }
    if (!error)
        claim(command, target);
    return error;
}

static int open_temporary(Command *command, const Place *target, Place *temporary) {
    int error;
    do {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        char name[64];
        snprintf(name, sizeof name, ".uro-partial-%d-%lx", gettid(), (unsigned long)now.tv_nsec);
        error = urt_place_beside(command, target, name, temporary);
    } while (!error && temporary->exists);
    return error;
}

// Puts the temporary in place if all is well so far, and otherwise removes it.
static int settle(Command *command, int error, const Parent *temporary, Place *target,
                  Action *action) {
    if (!error && urt_command_must_stop(command))
        error = ECANCELED;
    if (!error)
        error = put_in_place(command, temporary->directory, temporary->name, target, action);
    if (error) {
        Command tidying = {.context = command->context, .is_undoing = true};
        urt_tree_remove(&tidying, temporary->directory, temporary->name, NULL);
    }
    return error;
}

static int make_empty(const Parent *at, mode_t kind) {
    if (kind == S_IFDIR)
        return mkdirat(at->directory, at->name, 0777) == 0 ? 0 : errno;
    int file = openat(at->directory, at->name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    return file >= 0 && close(file) == 0 ? 0 : errno;
}

int urt_transfer_create(Command *command, mode_t kind, Place *target, Action *action) {
    int error = check_way(command, NULL, target);
    if (error)
        return error;
    if (command->plan)
        return put_in_plan(command, urt_plan_new(command->plan, kind), target, action);
    if (!target->exists) {
        if (!(error = make_empty(&target->parent, kind)))
            claim(command, target);
        return error;
    }
    Place temporary;
    if ((error = open_temporary(command, target, &temporary)))
        return error;
    urt_hold_signals(command);
    error = settle(command, make_empty(&temporary.parent, kind), &temporary.parent, target, action);
    urt_release_signals(command);
    return error;
}

static int copy(Command *command, const Place *source, Place *target, bool is_durable,
                Manifest *manifest, Action *action) {
    Place temporary;
    int error = open_temporary(command, target, &temporary);
    if (error)
        return error;
    urt_hold_signals(command);
    error = urt_tree_copy(command, source->parent.directory, source->parent.name,
                          temporary.parent.directory, temporary.parent.name, is_durable, manifest);
    error = settle(command, error, &temporary.parent, target, action);
    urt_release_signals(command);
    return error;
}

int urt_transfer_copy(Command *command, const Place *source, Place *target, Action *action) {
    int error = check_way(command, source, target);
    if (error)
        return error;
    if (command->plan)
        return put_in_plan(command, urt_plan_copy(command->plan, source->planned), target, action);
    Manifest manifest = {0};
    error = copy(command, source, target, target->exists, &manifest, action);
    urt_manifest_free(&manifest);
    return error;
}

// Syncs the directory and those above it on its device, any of which may be new.
static int sync_way(int start) {
    int directory = openat(start, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory < 0) {
        sync(); // a directory that cannot be read has no other way
        return 0;
    }
    int error = 0;
    struct stat status, below = {0};
    while (directory >= 0) {
        bool is_done = fstat(directory, &status) != 0 || is_same_file(&status, &below) ||
                       (below.st_ino && status.st_dev != below.st_dev);
        if (!is_done && fsync(directory) != 0 && errno != EINVAL)
            error = errno;
        int above = is_done ? -1 : openat(directory, "..", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        close(directory);
        directory = above;
        below = status;
    }
    return error;
}

static int move_across(Command *command, const Place *source, Place *target, Action *action) {
    int error = urt_place_check_writable(source);
    if (error)
        return error;
    Manifest manifest = {0};
    urt_hold_signals(command);
    error = copy(command, source, target, true, &manifest, action);
    if (!error) {
        Command removing = {.context = command->context, .is_undoing = true};
        if (sync_way(target->parent.directory) ||
            urt_tree_remove(&removing, source->parent.directory, source->parent.name, &manifest))
            error = REFUSED_LEFT_BEHIND;
        memcpy(command->culprit, removing.culprit, sizeof command->culprit);
    }
    urt_release_signals(command);
    urt_manifest_free(&manifest);
    return error;
}

int urt_transfer_move(Command *command, const Place *source, Place *target, Action *action) {
    int error = check_way(command, source, target);
    if (error)
        return error;
    if (command->plan) {
        if ((error = urt_place_check_writable(source)) ||
            (error = urt_plan_set(source->planned_parent, source->parent.name, NULL)))
            return error;
        return put_in_plan(command, source->planned, target, action);
    }
    error = put_in_place(command, source->parent.directory, source->parent.name, target, action);
    return error == EXDEV ? move_across(command, source, target, action) : error;
}
