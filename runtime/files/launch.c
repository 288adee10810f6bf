// `open`. The path is absolute, so xdg-open cannot take it for an option or an address. Some
// desktops keep xdg-open running as long as the viewer, so it gets a second in which to fail, and
// is then left to itself.
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "runtime/files/commands.h"
#include "runtime/files/place.h"

enum { PAUSE_NANOSECONDS = 2000000, PAUSES = 500 };

static int spawn(const char *path, pid_t *child) {
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    char *arguments[] = {"xdg-open", (char *)path, NULL};
    if (!error)
        error = posix_spawnp(child, arguments[0], &actions, &attributes, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error == ENOENT ? REFUSED_NO_OPENER : error;
}

static int launch(Command *command, const char *path) {
    pid_t child = 0;
    int error = spawn(path, &child);
    for (int turn = 0; !error && turn < PAUSES && !urt_command_must_stop(command); turn++) {
        int status = 0;
        if (waitpid(child, &status, WNOHANG) != 0)
            return status ? REFUSED_BY_OPENER : 0;
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    }
    return error;
}

// With a NUL at its end.
static Text absolute_path(Context *context, Text path) {
    Text whole = *path.bytes == '/' ? TEXT_LITERAL("") : urt_whole_location(context);
    if (whole.length > 1)
        whole = text_append_string(context, whole, "/");
    return text_append_bytes(context, urt_text_append(context, whole, path), "", 1);
}

void urt_files_launch(Context *context, List *items) {
    Command command = urt_command_begin(context, "open", false);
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
