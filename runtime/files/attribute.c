// The commands that change a file's write bits or its times. None reaches through a link.
#include <errno.h>
#include <fcntl.h>

#include "runtime/files/commands.h"
#include "runtime/files/place.h"
#include "runtime/time/instant.h"
#include "runtime/time/time.h"

enum { ACCESS_TIME, MODIFICATION_TIME }; // their order for utimensat

static int set_locked(const Place *place, bool is_locked) {
    mode_t mode = place->status.st_mode;
    if (S_ISLNK(mode))
        return REFUSED_LINK;
    if (place->planned)
        return 0;
    mode = is_locked ? mode & ~(mode_t)(S_IWUSR | S_IWGRP | S_IWOTH) : mode | S_IWUSR;
    const Parent *at = &place->parent;
    return fchmodat(at->directory, at->name, mode & ALLPERMS, AT_SYMLINK_NOFOLLOW) == 0 ? 0 : errno;
}

static void lock_all(Command command, const List *items, bool is_locked) {
    for (int64_t index = 0; index < items->count && !urt_command_must_stop(&command); index++) {
        Action action = {.object = text_at(items, index)};
        Place place;
        int error = urt_place_open(&command, action.object, &place);
        if (!error)
            error = set_locked(&place, is_locked);
        urt_place_close(&place);
        urt_action_finish(&command, &action, error);
    }
    urt_command_end(&command);
}

void urt_files_lock(Context *context, List *items) {
    lock_all(urt_command_begin(context, "lock", false), items, true);
}

void urt_files_unlock(Context *context, List *items) {
    lock_all(urt_command_begin(context, "unlock", false), items, false);
}

// The steps that can raise an error come while nothing is open.
static void date_all(Command command, const List *items, const List *times, int which) {
    Context *context = command.context;
    for (int64_t index = 0; index < items->count && !urt_command_must_stop(&command); index++) {
        Time time = ((const Time *)list_elements(times))[index];
        struct timespec both[] = {{.tv_nsec = UTIME_OMIT}, {.tv_nsec = UTIME_OMIT}};
        both[which] = (struct timespec){.tv_sec = urt_instant_from_local(context, time).timestamp};
        Text shown = urt_time_append(context, TEXT_LITERAL(""), time);
        Action action = {text_at(items, index), "to", .name = shown};
        Place place;
        int error = urt_place_open(&command, action.object, &place);
        if (!error && !command.plan &&
            utimensat(place.parent.directory, place.parent.name, both, AT_SYMLINK_NOFOLLOW) != 0)
            error = errno;
        urt_place_close(&place);
        urt_action_finish(&command, &action, error);
        text_release(context, shown);
    }
    urt_command_end(&command);
}

void urt_files_remodify(Context *context, List *items, List *times) {
    date_all(urt_command_begin(context, "remodify", false), items, times, MODIFICATION_TIME);
}

void urt_files_reaccess(Context *context, List *items, List *times) {
    date_all(urt_command_begin(context, "reaccess", false), items, times, ACCESS_TIME);
}
