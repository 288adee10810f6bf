// `delete` and `drop`. An item that has gone with a directory earlier in the same list is no
// failure.
#include <errno.h>
#include <search.h>

#include "runtime/files/commands.h"
#include "runtime/files/transfer.h"
#include "runtime/files/tree.h"

static int drop(Command *command, const Place *place) {
    if (urt_place_holds_location(command, place))
        return REFUSED_LOCATION;
    // A directory that cannot go is not emptied either.
    bool asks_first = command->plan || S_ISDIR(place->status.st_mode);
    int error = asks_first ? urt_place_check_writable(place) : 0;
    if (error)
        return error;
    if (command->plan)
        return urt_plan_set(place->planned_parent, place->parent.name, NULL);
    return urt_tree_remove(command, place->parent.directory, place->parent.name, NULL);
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

static void remove_all(Command command, const List *items, int (*act)(Command *, const Place *)) {
    void *removed = NULL;
    const Text *paths = list_elements(items);
    for (int64_t index = 0; index < items->count && !urt_command_must_stop(&command); index++) {
        Place place;
        int error = urt_place_open(&command, paths[index], &place);
        if (!error)
            error = act(&command, &place);
        urt_place_close(&place);
        if (!error && S_ISDIR(place.status.st_mode))
            tsearch(&paths[index], &removed, compare_paths);
        if (error != ENOENT || !is_below_any(&removed, paths[index]))
            urt_action_finish(&command, &(Action){.object = paths[index]}, error);
    }
    tdestroy(removed, keep);
    urt_command_end(&command);
}

void urt_files_delete(Context *context, List *items) {
    remove_all(urt_command_begin(context, "delete", false), items, urt_transfer_to_trash);
}

void urt_files_drop(Context *context, List *items) {
    remove_all(urt_command_begin(context, "drop", false), items, drop);
}
