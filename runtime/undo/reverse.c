// Each kind of step looks at the disk first. So one that never happened, or that has been taken
// back already, does nothing, and a second undo can finish what a killed one began. All goes
// through the commands' own transfers, which overwrite nothing and know of dry runs.
#include "runtime/undo/reverse.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/files/state.h"
#include "runtime/files/transfer.h"
#include "runtime/files/trash.h"
#include "runtime/undo/likeness.h"

typedef struct {
    Command *command;
    const PastStep *step;
    const Record *record;
    bool is_in_doubt;
    Place at, other; // those of the record's two paths
} Reversal;

static int look(Command *command, const char *path, Place *place) {
    int error = urt_place_open(command, string_view(path), place);
    if (error)
        place->exists = false;
    return error == ENOENT || error == ENOTDIR ? 0 : error;
}

// Taking later steps back can give a directory both another time and another inode. So any
// directory will do for it, where a mistake would lose nothing.
static bool may_be_it(const Place *place, Identity identity) {
    if (identity.type == S_IFDIR)
        identity.nanoseconds = ANY_TIME;
    return urt_is_unchanged(place, identity);
}

// The directories on the way may have gone since.
static int move_back(Reversal *reversal) {
    Text directory;
    char name[NAME_MAX + 1];
    urt_place_close(&reversal->at);
    int error = urt_split_object(string_view(reversal->record->path), &directory, name);
    if (!error)
        error = urt_place_open_in(reversal->command, directory, name, true, &reversal->other,
                                  &reversal->at);
    return error ? error
                 : urt_transfer_move(reversal->command, &reversal->other, &reversal->at,
                                     &(Action){0});
}

// A move by copying, or by a link, has the file at both ends for a while, and so has taking it
// back. One end is then whole, and the other is the same or a part of it.
static int settle_both_ends(Reversal *reversal) {
    Command *command = reversal->command;
    const Place *from = &reversal->at, *to = &reversal->other;
    if (command->plan ||
        (!reversal->record->numbers[0] && !is_same_file(&from->status, &to->status)))
        return EEXIST;
    if (urt_is_part_of(command, &to->parent, &from->parent))
        return urt_discard(command, to, NULL);
    if (!urt_is_part_of(command, &from->parent, &to->parent))
        return EEXIST;
    int error = urt_discard(command, from, NULL);
    return error ? error : move_back(reversal);
}

static int reverse_move(Reversal *reversal) {
    Identity identity = reversal->record->identity;
    bool is_lenient =
        reversal->record->kind == RECORD_MOVED &&
        (!reversal->at.exists || (reversal->is_in_doubt && reversal->record->numbers[0]));
    if ((is_lenient ? may_be_it : urt_is_unchanged)(&reversal->other, identity))
        return reversal->at.exists ? settle_both_ends(reversal) : move_back(reversal);
    if (urt_is_unchanged(&reversal->at, identity))
        return NOTHING_TO_DO;
    return reversal->other.exists ? REFUSED_CHANGED_SINCE : REFUSED_GONE;
}

static int reverse_trashing(Reversal *reversal) {
    int result = reverse_move(reversal);
    if (result == 0 || (result == NOTHING_TO_DO && !reversal->other.exists))
        if (!reversal->command->plan)
            urt_trash_remove_note(reversal->record->other);
    return result == REFUSED_GONE ? REFUSED_NOT_IN_TRASH
           : result == EEXIST     ? REFUSED_STAYS_IN_TRASH
                                  : result;
}

// A dry run cannot tell for a tree that it has changed, and takes that to be as it was.
static int check_tree(Reversal *reversal) {
    const Planned *planned = reversal->at.planned;
    if (planned && (planned->is_changed || !planned->origin))
        return 0;
    Parent top = reversal->at.parent;
    top.owns_directory = false;
    int64_t digest = 0;
    int error = planned ? urt_parent_open(AT_FDCWD, string_view(planned->origin), &top) : 0;
    if (!error)
        error = urt_tree_digest(reversal->command, &top, &digest);
    urt_parent_close(&top);
    return error || digest == reversal->record->numbers[0] ? error : REFUSED_CHANGED_SINCE;
}

static int reverse_making(Reversal *reversal) {
    if (!reversal->at.exists)
        return reversal->is_in_doubt ? NOTHING_TO_DO : REFUSED_GONE;
    int error = 0;
    if (reversal->record->identity.type == S_IFDIR && S_ISDIR(reversal->at.status.st_mode))
        error = check_tree(reversal);
    else if (!urt_is_unchanged(&reversal->at, reversal->record->identity))
        error = REFUSED_CHANGED_SINCE;
    return error ? error : urt_discard(reversal->command, &reversal->at, NULL);
}

// It holds nothing to keep in the trash, and the kernel makes sure of that.
static int reverse_directory(Reversal *reversal) {
    const Place *at = &reversal->at;
    if (!at->exists || !S_ISDIR(at->status.st_mode))
        return NOTHING_TO_DO;
    if (!at->planned)
        return unlinkat(at->parent.directory, at->parent.name, AT_REMOVEDIR) == 0 ? 0 : errno;
    Listing listing;
    int error = urt_plan_list(at->planned, &listing, true);
    error = error || !listing.count ? error : ENOTEMPTY;
    urt_listing_free(&listing);
    return error ? error : urt_plan_set(at->planned_parent, at->parent.name, NULL);
}

static int reverse_partial(Reversal *reversal) {
    return reversal->at.exists ? urt_discard(reversal->command, &reversal->at, NULL)
                               : NOTHING_TO_DO;
}

static int reverse_append(Reversal *reversal) {
    return urt_reverse_append(reversal->command, reversal->step, &reversal->at,
                              reversal->is_in_doubt);
}

static int reverse_mode(Reversal *reversal) {
    const Place *at = &reversal->at;
    const int64_t *modes = reversal->record->numbers;
    if (!at->exists)
        return REFUSED_GONE;
    mode_t mode = at->status.st_mode & ALLPERMS;
    if (mode == modes[0])
        return NOTHING_TO_DO;
    if (mode != modes[1] || !may_be_it(at, reversal->record->identity))
        return REFUSED_CHANGED_SINCE;
    return urt_place_set_mode(at, (mode_t)modes[0]);
}

static int reverse_time(Reversal *reversal) {
    enum { COARSEST_SECONDS = 2 }; // FAT keeps times no finer
    const Place *at = &reversal->at;
    const Record *record = reversal->record;
    if (!at->exists)
        return REFUSED_GONE;
    bool is_access = record->kind == RECORD_ACCESSED;
    struct timespec now = is_access ? at->status.st_atim : at->status.st_mtim;
    struct timespec old = {record->numbers[0], record->numbers[1]};
    if (now.tv_sec == old.tv_sec && now.tv_nsec == old.tv_nsec)
        return NOTHING_TO_DO;
    Identity expected = record->identity;
    if (!is_access)
        expected.nanoseconds = ANY_TIME;
    // The run and its undo themselves read files, and change the entries of directories.
    bool has_its_time = is_access || S_ISDIR(at->status.st_mode) ||
                        (now.tv_sec - COARSEST_SECONDS <= record->numbers[2] &&
                         now.tv_sec + COARSEST_SECONDS >= record->numbers[2]);
    if (!has_its_time || !may_be_it(at, expected))
        return REFUSED_CHANGED_SINCE;
    return urt_place_set_time(at, is_access, old);
}

static int refuse(Reversal *reversal) {
    return reversal->record->kind == RECORD_DROPPED ? REFUSED_DROPPED
           : reversal->record->kind == RECORD_RAN   ? REFUSED_RAN
                                                    : REFUSED_UNRECORDED;
}

static const struct {
    int (*reverse)(Reversal *reversal);
    const char *verb;
} reversals[RECORD_KIND_COUNT] = {
    [RECORD_MOVED] = {reverse_move, "move"},
    [RECORD_TRASHED] = {reverse_trashing, "restore"},
    [RECORD_MADE] = {reverse_making, "delete"},
    [RECORD_DIRECTORY] = {reverse_directory, "remove the directory"},
    [RECORD_PARTIAL] = {reverse_partial, "delete the unfinished"},
    [RECORD_APPENDED] = {reverse_append, "delete what was appended to"},
    [RECORD_MODE] = {reverse_mode, "restore the mode of"},
    [RECORD_MODIFIED] = {reverse_time, "restore the modification time of"},
    [RECORD_ACCESSED] = {reverse_time, "restore the access time of"},
    [RECORD_DROPPED] = {refuse, "restore"},
    [RECORD_RAN] = {refuse, "take back"},
    [RECORD_FULL] = {refuse, "take back all of"},
};

Text urt_shown_path(const Command *command, const char *path) {
    const char *location = command->context->files->location;
    size_t length = strlen(location);
    bool is_below = strncmp(path, location, length) == 0 && path[length] == '/';
    return string_view(is_below ? path + length + 1 : path);
}

int urt_reverse_step(Command *command, PastStep *step, bool is_in_doubt) {
    const Record *record = &step->record;
    if (step->first_append && step->first_append->is_settled)
        return 0;
    Reversal reversal = {command, step, record, .is_in_doubt = is_in_doubt};
    int (*reverse)(Reversal *) = reversals[record->kind].reverse;
    int result = reverse == refuse ? 0 : look(command, record->path, &reversal.at);
    if (!result && *record->other)
        result = look(command, record->other, &reversal.other);
    if (!result)
        result = reverse(&reversal);
    urt_place_close(&reversal.at);
    urt_place_close(&reversal.other);
    if (step->first_append)
        step->first_append->is_settled = true;
    if (result == NOTHING_TO_DO)
        return 0;

    Action action = {.object = urt_shown_path(command, record->path)};
    if (record->kind == RECORD_MOVED)
        action = (Action){urt_shown_path(command, record->other), "back to", .name = action.object};
    command->verb = reversals[record->kind].verb;
    urt_action_finish(command, &action, result);
    return result;
}
