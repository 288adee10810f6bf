// `delete` and `drop`. An item that has gone with a directory earlier in the same list is no
// failure.
#include <errno.h>
#include <search.h>
#include <stdlib.h>

#include "runtime/files/commands.h"
#include "runtime/files/discard.h"
#include "runtime/files/tree.h"
#include "runtime/undo/journal.h"

// Syncing each note of the trash by itself takes far longer than all else that `delete` does. So a
// long list has the notes for a group of its items written ahead, and synced at once.
enum { LEAST_GROUP = 16, LARGEST_GROUP = 512 };

typedef struct {
    Command command;
    const Text *paths;
    void *removed; // the directories among them that have gone
} Removal;

static int drop(Command *command, const Place *place) {
    // A directory that cannot go is not emptied either.
    bool asks_first = command->plan || S_ISDIR(place->status.st_mode);
    int error = urt_check_removable(command, place);
    if (error || (asks_first && (error = urt_place_check_writable(place))))
        return error;
    if (command->plan)
        return urt_plan_set(place->planned_parent, place->parent.name, NULL);
    int64_t mark = urt_journal_mark(command);
    urt_journal_note(command, (Record){.kind = RECORD_DROPPED}, &place->parent, NULL);
    error = urt_tree_remove(command, place->parent.directory, place->parent.name, NULL);
    if (error && !S_ISDIR(place->status.st_mode))
        urt_journal_retract(command, mark);
    return error;
}

static int compare_paths(const void *left, const void *right) {
    const Text *one = left, *other = right;
    if (one->length != other->length)
        return one->length < other->length ? -1 : 1;
    return memcmp(one->bytes, other->bytes, one->length);
}

static bool is_below_any(void *const *directories, Text path) {
    for (size_t length = 1; length < path.length; length++) {
        Text start = text_view(path.bytes, length);
        if ((path.bytes[length] == '/' || path.bytes[length - 1] == '/') &&
            tfind(&start, directories, compare_paths))
            return true;
    }
    return false;
}

static void keep(void *path) {
    (void)path;
}

// `receipt` is that of a note for the item in the trash, or NULL.
static void remove_one(Removal *removal, int64_t index, bool drops, const TrashReceipt *receipt) {
    Command *command = &removal->command;
    const Text *path = &removal->paths[index];
    Place place;
    int error = urt_place_open(command, *path, &place);
    if (error && receipt)
        urt_trash_remove_note(receipt->path);
    else if (receipt)
        error = urt_discard_reserved(command, &place, receipt);
    else if (!error)
        error = drops ? drop(command, &place) : urt_discard(command, &place, NULL);
    urt_place_close(&place);
    if (!error && S_ISDIR(place.status.st_mode))
        tsearch(path, &removal->removed, compare_paths);
    if (error != ENOENT || !is_below_any(&removal->removed, *path))
        urt_action_finish(command, &(Action){.object = *path}, error);
}

static bool are_in_one_trash(const TrashReceipt *one, const TrashReceipt *other) {
    size_t length = (size_t)(strrchr(one->path, '/') - one->path) + 1;
    return strncmp(one->path, other->path, length) == 0;
}

// An item that gets no note here, whose receipt is then empty, meets its error in its turn.
static void reserve_group(Removal *removal, int64_t first, int count, TrashReceipt *receipts) {
    for (int i = 0; i < count; i++) {
        Place place;
        if (urt_place_open(&removal->command, removal->paths[first + i], &place) ||
            urt_trash_reserve(place.parent.directory, place.parent.name, false, &receipts[i]))
            *receipts[i].path = '\0';
        urt_place_close(&place);
    }
    const TrashReceipt *synced = NULL;
    for (TrashReceipt *receipt = receipts; receipt < receipts + count; receipt++) {
        if (!*receipt->path || (synced && are_in_one_trash(synced, receipt)))
            continue;
        if (!urt_trash_sync_all(receipt)) {
            synced = receipt;
        } else {
            urt_trash_remove_note(receipt->path);
            *receipt->path = '\0';
        }
    }
}

static void delete_group(Removal *removal, int64_t first, int count, TrashReceipt *receipts) {
    urt_hold_signals(&removal->command);
    reserve_group(removal, first, count, receipts);
    for (int i = 0; i < count; i++) {
        const TrashReceipt *receipt = *receipts[i].path ? &receipts[i] : NULL;
        if (!urt_command_must_stop(&removal->command))
            remove_one(removal, first + i, false, receipt);
        else if (receipt)
            urt_trash_remove_note(receipt->path);
    }
    urt_release_signals(&removal->command);
}

static void remove_all(Context *context, const List *items, bool drops) {
    Removal removal = {urt_command_begin(context, drops ? "drop" : "delete", COLLISION_REFUSES),
                       list_elements(items), NULL};
    bool has_groups = !drops && !removal.command.plan && items->count >= LEAST_GROUP;
    TrashReceipt *receipts = has_groups ? malloc(LARGEST_GROUP * sizeof *receipts) : NULL;
    for (int64_t done = 0; done < items->count && !urt_command_must_stop(&removal.command);) {
        int64_t rest = items->count - done;
        int count = !receipts ? 1 : rest < LARGEST_GROUP ? (int)rest : LARGEST_GROUP;
        if (receipts)
            delete_group(&removal, done, count, receipts);
        else
            remove_one(&removal, done, drops, NULL);
        done += count;
    }
    free(receipts);
    tdestroy(removal.removed, keep);
    urt_command_end(&removal.command);
}

void urt_files_delete(Context *context, List *items) {
    remove_all(context, items, false);
}

void urt_files_drop(Context *context, List *items) {
    remove_all(context, items, true);
}
