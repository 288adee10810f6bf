// The commands that change a file's write bits or its times. None reaches through a link.
#include "runtime/files/commands.h"
#include "runtime/files/place.h"
#include "runtime/time/instant.h"
#include "runtime/time/time.h"
#include "runtime/undo/journal.h"

static int set_locked(Command *command, const Place *place, bool is_locked) {
    if (S_ISLNK(place->status.st_mode))
        return REFUSED_LINK;
    mode_t old = place->status.st_mode & ALLPERMS;
    mode_t mode = is_locked ? old & ~(mode_t)(S_IWUSR | S_IWGRP | S_IWOTH) : old | S_IWUSR;
    Record step = {RECORD_MODE, identity_of(&place->status), .numbers = {old, mode}};
    int64_t mark = urt_journal_mark(command);
    int error = mode == old ? 0 : urt_journal_note(command, step, &place->parent, NULL);
    if (!error && (error = urt_place_set_mode(place, mode)))
        urt_journal_retract(command, mark);
    return error;
}

static int set_time(Command *command, const Place *place, bool is_access, int64_t timestamp) {
    struct timespec old = is_access ? place->status.st_atim : place->status.st_mtim;
    Record step = {is_access ? RECORD_ACCESSED : RECORD_MODIFIED, identity_of(&place->status),
                   .numbers = {old.tv_sec, old.tv_nsec, timestamp}};
    int64_t mark = urt_journal_mark(command);
    int error = urt_journal_note(command, step, &place->parent, NULL);
    if (!error && (error = urt_place_set_time(place, is_access, (struct timespec){timestamp, 0})))
        urt_journal_retract(command, mark);
    return error;
}

static void lock_all(Command command, const List *items, bool is_locked) {
    for (int64_t index = 0; index < items->count && !urt_command_must_stop(&command); index++) {
        Action action = {.object = text_at(items, index)};
        Place place;
        int error = urt_place_open(&command, action.object, &place);
        if (!error)
            error = set_locked(&command, &place, is_locked);
        urt_place_close(&place);
        urt_action_finish(&command, &action, error);
    }
    urt_command_end(&command);
}

void urt_files_lock(Context *context, List *items) {
    lock_all(urt_command_begin(context, "lock", COLLISION_REFUSES), items, true);
}

void urt_files_unlock(Context *context, List *items) {
    lock_all(urt_command_begin(context, "unlock", COLLISION_REFUSES), items, false);
}

// The steps that can raise an error come while nothing is open.
static void date_all(Command command, const List *items, const List *times, bool is_access) {
    Context *context = command.context;
    for (int64_t index = 0; index < items->count && !urt_command_must_stop(&command); index++) {
        Time time = ((const Time *)list_elements(times))[index];
        int64_t timestamp = urt_instant_from_local(context, time).timestamp;
        Text shown = urt_time_append(context, TEXT_LITERAL(""), time);
        Action action = {text_at(items, index), "to", .name = shown, .is_verbatim = true};
        Place place;
        int error = urt_place_open(&command, action.object, &place);
        if (!error)
            error = set_time(&command, &place, is_access, timestamp);
        urt_place_close(&place);
        urt_action_finish(&command, &action, error);
        text_release(context, shown);
    }
    urt_command_end(&command);
}

void urt_files_remodify(Context *context, List *items, List *times) {
    date_all(urt_command_begin(context, "remodify", COLLISION_REFUSES), items, times, false);
}

void urt_files_reaccess(Context *context, List *items, List *times) {
    date_all(urt_command_begin(context, "reaccess", COLLISION_REFUSES), items, times, true);
}
