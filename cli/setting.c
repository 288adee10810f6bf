// Looks at the environment and at standard input, for the options that depend on them.
#include "cli/setting.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SHORT_INPUT_BYTES = 64 << 10 };

// The XDG specification has a relative path ignored.
static bool join_to_variable(char path[PATH_MAX], const char *variable, const char *rest) {
    const char *base = getenv(variable);
    return base && base[0] == '/' && snprintf(path, PATH_MAX, "%s/%s", base, rest) < PATH_MAX;
}

const char *find_cache_directory(char path[PATH_MAX]) {
    bool found = join_to_variable(path, "XDG_CACHE_HOME", "uro") ||
                 join_to_variable(path, "HOME", ".cache/uro");
    return found ? path : NULL;
}

const char *find_history_file(char path[PATH_MAX]) {
    if (!join_to_variable(path, "XDG_STATE_HOME", "uro/history") &&
        !join_to_variable(path, "HOME", ".local/state/uro/history"))
        return NULL;
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    return path;
}

bool wants_colour(void) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(refusal && *refusal) && terminal && strcmp(terminal, "dumb") != 0 &&
           isatty(STDERR_FILENO);
}

// Only once its writer has gone does a pipe hold all that it ever will.
static bool is_pipe_short(void) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    int waiting;
    return poll(&input, 1, 0) == 1 && (input.revents & POLLHUP) &&
           ioctl(STDIN_FILENO, FIONREAD, &waiting) == 0 && waiting <= SHORT_INPUT_BYTES;
}

bool is_input_short(void) {
    struct stat input;
    if (fstat(STDIN_FILENO, &input) != 0)
        return false;
    if (S_ISREG(input.st_mode))
        return input.st_size <= SHORT_INPUT_BYTES;
    if (S_ISFIFO(input.st_mode))
        return is_pipe_short();
    struct stat null;
    return S_ISCHR(input.st_mode) && (isatty(STDIN_FILENO) || (stat("/dev/null", &null) == 0 &&
                                                               null.st_rdev == input.st_rdev));
}
