// New content is written under a temporary name beside its target, and one rename that replaces
// nothing puts it in place. Signals wait while the temporary exists.
#include "runtime/files/transfer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "runtime/files/content.h"
#include "runtime/files/mount.h"
#include "runtime/files/new_name.h"
#include "runtime/files/permissions.h"
#include "runtime/files/tree.h"
#include "runtime/undo/journal.h"
#include "runtime/undo/likeness.h"

// What is to be put in place, and the step that the journal gets for that.
typedef struct {
    const Parent *present;
    const Place *source; // of a move, whether or not `present` is a copy of it; else NULL
    Record step;
} Arrival;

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
    return urt_check_trash(command, target);
}

// `stays` says that the source does, so it cannot be taken for its own numbered copy.
static int clear_way(Command *command, const Place *source, bool stays, Place *target,
                     Action *action) {
    action->is_directory |= source && S_ISDIR(source->status.st_mode);
    int error = target->exists && command->keeps_both
                    ? urt_find_free_name(command, stays ? NULL : source, target, action)
                    : 0;
    return error ? error : check_way(command, source, target);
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

static int arrive(Command *command, const Arrival *arrival, const Parent *to) {
    const Parent *at = arrival->present;
    int64_t mark = urt_journal_mark(command);
    int error = arrival->source
                    ? urt_journal_note(command, arrival->step, &arrival->source->parent, to)
                    : urt_journal_note(command, arrival->step, to, NULL);
    if (!error &&
        (error = urt_rename_without_replacing(at->directory, at->name, to->directory, to->name)))
        urt_journal_retract(command, mark);
    return error;
}

static int replace(Command *command, const Arrival *arrival, const Place *target, Action *action) {
    const Parent *to = &target->parent;
    int64_t mark = urt_journal_mark(command);
    TrashReceipt receipt;
    int error = urt_discard(command, target, &receipt);
    if (error == ENOENT) // it has gone by itself
        return arrive(command, arrival, to);
    action->has_replaced = !error;
    if (error || !(error = arrive(command, arrival, to)))
        return error;
    action->has_replaced = false;
    if (urt_trash_put_back(&receipt, to->directory, to->name))
        urt_files_report(command->context, "the old \"%s\" is in the trash", to->name);
    else
        urt_journal_retract(command, mark);
    return error;
}

static bool are_on_two_mounts(const Parent *one, const Parent *other) {
    struct statx ours, theirs;
    return one->directory != other->directory && urt_mount_examine(one->directory, "", 0, &ours) &&
           urt_mount_examine(other->directory, "", 0, &theirs) && !urt_same_mount(&ours, &theirs);
}

// Only a target that has been through `check_way` is trashed, not one that has appeared since. No
// step is noted while that is in the way, or after a kill undo could take it for what arrived.
static int put_in_place(Command *command, const Arrival *arrival, Place *target, Action *action) {
    int error = EXDEV;
    if (!target->exists) {
        error = arrive(command, arrival, &target->parent);
    } else if (!are_on_two_mounts(arrival->present, &target->parent)) {
        urt_hold_signals(command);
        error = replace(command, arrival, target, action);
        urt_release_signals(command);
    }
    if (!error)
        claim(command, target);
    return error;
}

static void remove_temporary(const Command *command, const Parent *temporary) {
    Command tidying = {.context = command->context, .is_undoing = true};
    urt_tree_remove(&tidying, temporary->directory, temporary->name, NULL);
}

// A new file beside the target, which has its final name only once it is whole.
typedef struct {
    Place place;
    int64_t mark; // of the journal, before it
} Temporary;

// Holds the signals, until `settle`.
static int open_temporary(Command *command, const Place *target, Temporary *temporary) {
    Place *place = &temporary->place;
    int error;
    do {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        char name[64];
        snprintf(name, sizeof name, ".uro-partial-%d-%lx", gettid(), (unsigned long)now.tv_nsec);
        error = urt_place_beside(command, target,
                                 command->temporary_name ? command->temporary_name : name, place);
    } while (!error && place->exists && !command->temporary_name);
    if (!error && place->exists) // from the same command, killed
        remove_temporary(command, &place->parent);
    temporary->mark = urt_journal_mark(command);
    if (!error)
        error = urt_journal_note(command, (Record){.kind = RECORD_PARTIAL}, &place->parent, NULL);
    if (!error)
        urt_hold_signals(command);
    return error;
}

static int describe_arrival(Command *command, Place *made, Arrival *arrival) {
    if (!urt_journal_is_kept(command))
        return 0;
    int error = urt_place_look(command, made);
    arrival->step = (Record){arrival->source ? RECORD_MOVED : RECORD_MADE,
                             identity_of(&made->status), .numbers = {arrival->source != NULL}};
    return error || arrival->source || !S_ISDIR(made->status.st_mode)
               ? error
               : urt_tree_digest(command, &made->parent, &arrival->step.numbers[0]);
}

// Puts the temporary in place if all is well so far, and otherwise removes it.
static int settle(Command *command, int error, Temporary *temporary, const Place *moved,
                  Place *target, Action *action) {
    Arrival arrival = {&temporary->place.parent, moved, .step = {0}};
    if (!error && urt_command_must_stop(command))
        error = ECANCELED;
    if (!error)
        error = describe_arrival(command, &temporary->place, &arrival);
    int64_t mark = urt_journal_mark(command);
    if (!error)
        error = put_in_place(command, &arrival, target, action);
    if (error)
        remove_temporary(command, arrival.present);
    if (error && urt_journal_mark(command) == mark)
        urt_journal_retract(command, temporary->mark);
    urt_release_signals(command);
    return error;
}

static int create_file(const Parent *at, mode_t mode) {
    return openat(at->directory, at->name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
}

static int make_empty(const Parent *at, mode_t kind) {
    if (kind == S_IFDIR)
        return mkdirat(at->directory, at->name, ACCESSPERMS) == 0 ? 0 : errno;
    int file = create_file(at, DEFFILEMODE);
    return file >= 0 && close(file) == 0 ? 0 : errno;
}

static int make_empty_file(Command *command, const Place *target) {
    Record step = {RECORD_MADE, .identity = {S_IFREG, .nanoseconds = ANY_TIME}};
    int64_t mark = urt_journal_mark(command);
    int error = urt_journal_note(command, step, &target->parent, NULL);
    if (!error && (error = make_empty(&target->parent, S_IFREG)))
        urt_journal_retract(command, mark);
    return error;
}

int urt_transfer_create(Command *command, mode_t kind, Place *target, Action *action) {
    action->is_directory = kind == S_IFDIR;
    int error = clear_way(command, NULL, true, target, action);
    if (error)
        return error;
    if (command->plan)
        return put_in_plan(command, urt_plan_new(command->plan, kind | ACCESSPERMS), target,
                           action);
    if (!target->exists) {
        error = kind == S_IFDIR ? urt_place_make_directory(command, target)
                                : make_empty_file(command, target);
        if (!error)
            claim(command, target);
        return error;
    }
    Temporary temporary;
    if ((error = open_temporary(command, target, &temporary)))
        return error;
    return settle(command, make_empty(&temporary.place.parent, kind), &temporary, NULL, target,
                  action);
}

// What replaces a file is no more open to others than that was.
static int take_permissions(const Place *old, int file) {
    int model = openat(old->parent.directory, old->parent.name,
                       O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (model < 0)
        return errno;
    int error = urt_copy_permissions(model, file, &old->status);
    close(model);
    return error;
}

static int write_file(const Parent *at, Text content, const Place *target) {
    int file = create_file(at, target->exists ? S_IRUSR | S_IWUSR : DEFFILEMODE);
    if (file < 0)
        return errno;
    int error = urt_write_content(file, content);
    if (!error && target->exists)
        error = take_permissions(target, file);
    if (!error && fsync(file) != 0 && errno != EINVAL)
        error = errno;
    return close(file) != 0 && !error ? errno : error;
}

int urt_transfer_write(Command *command, Text content, Place *target, Action *action) {
    int error = clear_way(command, NULL, true, target, action);
    if (error)
        return error;
    if (command->plan) {
        Planned *file = urt_plan_new(command->plan, target->exists ? target->status.st_mode
                                                                   : S_IFREG | DEFFILEMODE);
        error = file ? urt_plan_append(file, content) : 0;
        return error ? error : put_in_plan(command, file, target, action);
    }
    Temporary temporary;
    if ((error = open_temporary(command, target, &temporary)))
        return error;
    return settle(command, write_file(&temporary.place.parent, content, target), &temporary, NULL,
                  target, action);
}

static int copy(Command *command, const Place *source, Place *target, bool is_move,
                Manifest *manifest, Action *action) {
    Temporary temporary;
    int error = open_temporary(command, target, &temporary);
    if (error)
        return error;
    const Parent *to = &temporary.place.parent;
    error = urt_tree_copy(command, source->parent.directory, source->parent.name, to->directory,
                          to->name, is_move || target->exists, manifest);
    return settle(command, error, &temporary, is_move ? source : NULL, target, action);
}

int urt_transfer_copy(Command *command, const Place *source, Place *target, Action *action) {
    int error = clear_way(command, source, true, target, action);
    if (error)
        return error;
    if (command->plan)
        return put_in_plan(command, urt_plan_copy(command->plan, source->planned), target, action);
    Manifest manifest = {0};
    error = copy(command, source, target, false, &manifest, action);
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
    int error = clear_way(command, source, false, target, action);
    if (error)
        return error;
    if (command->plan) {
        if ((error = urt_place_check_writable(source)) ||
            (error = urt_plan_set(source->planned_parent, source->parent.name, NULL)))
            return error;
        return put_in_plan(command, source->planned, target, action);
    }
    Arrival arrival = {
        &source->parent, source, {RECORD_MOVED, .identity = identity_of(&source->status)}};
    error = put_in_place(command, &arrival, target, action);
    return error == EXDEV ? move_across(command, source, target, action) : error;
}
