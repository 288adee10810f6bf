// `open`. The path is absolute, so xdg-open cannot take it for an option or an address. Some
// desktops keep xdg-open running as long as the viewer, so it gets a second in which to fail, and
// is then left to itself.
#include <errno.h>
#include <sys/wait.h>
#include <time.h>

#include "runtime/files/commands.h"
#include "runtime/files/place.h"
#include "runtime/files/spawn.h"

enum { PAUSE_NANOSECONDS = 2000000, PAUSES = 500 };

static int launch(Command *command, const char *path) {
    pid_t child = 0;
    int error =
        urt_spawn((char *[]){"xdg-open", (char *)path, NULL}, command->directory, false, &child);
    for (int turn = 0; !error && turn < PAUSES && !urt_command_must_stop(command); turn++) {
        int status = 0;
        if (waitpid(child, &status, WNOHANG) != 0)
            return status ? REFUSED_BY_OPENER : 0;
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    }
    return error == ENOENT ? REFUSED_NO_OPENER : error;
}

// With a NUL at its end.
static Text absolute_path(Context *context, Text path) {
    Text whole = *path.bytes == '/' ? TEXT_LITERAL("") : urt_whole_location(context);
    if (whole.length > 1)
        whole = text_append_string(context, whole, "/");
    return text_append_bytes(context, urt_text_append(context, whole, path), "", 1);
}

void urt_files_launch(Context *context, List *items) {
    Command command = urt_command_begin(context, "open", COLLISION_REFUSES);
    for (int64_t index = 0; index < items->count && !urt_command_must_stop(&command); index++) {
        Action action = {.object = text_at(items, index)};
        Place place;
        int error = urt_place_open(&command, action.object, &place);
        urt_place_close(&place);
        if (!error && !command.plan) {
            Text path = absolute_path(context, action.object);
            error = launch(&command, path.bytes);
            text_release(context, path);
        }
        urt_action_finish(&command, &action, error);
    }
    urt_command_end(&command);
}
