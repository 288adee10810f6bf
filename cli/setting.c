// Looks at the environment, for the options that depend on it.
#include "cli/setting.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
