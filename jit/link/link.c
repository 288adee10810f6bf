// Runs the system's C compiler as the linker, without a shell. All that it reads and writes lies
// in a private temporary directory, and only a finished program is copied out of there.
#include "jit/link/link.h"

#include "jit/file.h"
#include "runtime/core/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// A sanitized runtime needs the sanitizer libraries of the compiler that built it.
#ifdef URO_SANITIZE
#define LINKER URO_SANITIZING_LINKER
#define LINKER_FLAGS "-Wl,--gc-sections", "-fsanitize=address,undefined"
#else
#define LINKER "cc"
#define LINKER_FLAGS "-Wl,--gc-sections"
#endif

#define RUNTIME_ARCHIVE "liburort.a"

typedef struct {
    Output objects[2];
    int object_count;
    bool is_shared;
    const char *destination;
    const char *archive;
    const char *object_paths[2];
    const char *program_path;
    const char *log_path;
} Link;

// The directory of the command or of liburo, whichever holds this code, or NULL. The kernel's list
// of mappings gives it in full, even for a library that was loaded by a link or a relative path.
static const char *find_own_directory(Arena *arena) {
    FILE *mappings = fopen("/proc/self/maps", "re");
    if (!mappings)
        return NULL;
    uintptr_t here = (uintptr_t)find_own_directory;
    char line[2 * PATH_MAX];
    bool found = false;
    while (!found && fgets(line, sizeof line, mappings)) {
        char *dash;
        uintptr_t start = strtoul(line, &dash, 16);
        found = start <= here && here < strtoul(dash + 1, NULL, 16);
    }
    fclose(mappings);
    const char *path = found ? strchr(line, '/') : NULL;
    return path ? arena_format(arena, "%.*s", (int)(strrchr(path, '/') - path), path) : NULL;
}

// The archive lies beside the command and liburo in a build tree, and in ../lib/uro once installed.
static const char *find_runtime_archive(uro_script *script) {
    const char *directory = find_own_directory(&script->unit.arena);
    if (!directory) {
        fail_task(script, URO_RUN_ERROR, "cannot find where Uro is installed: is /proc mounted?");
        return NULL;
    }
    static const char *const places[] = {".", "../lib/uro"};
    for (int i = 0; i < COUNT_OF(places); i++) {
        const char *path =
            arena_format(&script->unit.arena, "%s/%s/" RUNTIME_ARCHIVE, directory, places[i]);
        if (access(path, R_OK) == 0)
            return path;
    }
    fail_task(script, URO_RUN_ERROR, "cannot find " RUNTIME_ARCHIVE " in %s or in %s/../lib/uro",
              directory, directory);
    return NULL;
}

// Returns 0 or an error number.
static int start_linker(const Link *link, pid_t *process) {
    // In the place of a second object, the archive is harmlessly named twice.
    const char *command[] = {
        LINKER,
        LINKER_FLAGS,
        "-o",
        link->program_path,
        link->object_paths[0],
        link->object_count == 2 ? link->object_paths[1] : link->archive,
        link->archive,
        "-lm",
        link->is_shared ? "-shared" : NULL,
        "-Wl,--exclude-libs,ALL", // hides all that comes from the archive
        NULL,
    };
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, link->log_path,
                                                 O_WRONLY | O_CREAT, 0600);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    if (!error)
        error = posix_spawnp(process, LINKER, &actions, NULL, (char *const *)command, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static uro_status run_linker(uro_script *script, const Link *link) {
    pid_t process;
    int error = start_linker(link, &process);
    if (error)
        return fail_task(script, URO_RUN_ERROR,
                         "cannot start `" LINKER "`, the C compiler that links programs: %s",
                         urt_error_text(error));
    // If the host ignores SIGCHLD there is no status, and a missing program shows the failure.
    int status = 0;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR)
        continue;
    if (status == 0)
        return URO_OK;
    Output log = read_whole_file(script, link->log_path);
    if (log.length > 0 && log.bytes[log.length - 1] == '\n')
        log.length--;
    return fail_task(script, URO_RUN_ERROR, "`" LINKER "` could not link the program:\n%.*s",
                     (int)log.length, log.bytes ? log.bytes : "");
}

static uro_status link_and_copy(uro_script *script, void *data) {
    const Link *link = data;
    uro_status status = URO_OK;
    for (int i = 0; i < link->object_count && status == URO_OK; i++)
        status = write_whole_file(script, link->object_paths[i], link->objects[i], 0600);
    if (status == URO_OK)
        status = run_linker(script, link);
    if (status != URO_OK)
        return status;
    Output program = read_whole_file(script, link->program_path);
    if (!program.bytes)
        return fail_task(script, URO_RUN_ERROR, "`" LINKER "` left no program: %s",
                         urt_error_text(errno));
    return write_whole_file(script, link->destination, program, 0777);
}

uro_status link_product(uro_script *script, Output object, uro_product product, const char *path) {
    Link link = {.destination = path,
                 .is_shared = product == URO_SHARED_LIBRARY,
                 .archive = find_runtime_archive(script)};
    if (!link.archive)
        return URO_RUN_ERROR;

    Arena *arena = &script->unit.arena;
    const char *parent = getenv("TMPDIR");
    if (!parent || parent[0] != '/')
        parent = "/tmp";
    char *directory = arena_format(arena, "%s/uro-XXXXXX", parent);
    if (!mkdtemp(directory))
        return fail_task(script, URO_RUN_ERROR, "cannot make a temporary directory in %s: %s",
                         parent, urt_error_text(errno));
    link.object_count = list_objects(object, link.objects);
    for (int i = 0; i < link.object_count; i++)
        link.object_paths[i] = arena_format(arena, "%s/script-%d.o", directory, i);
    link.program_path = arena_format(arena, "%s/program", directory);
    link.log_path = arena_format(arena, "%s/log", directory);

    uro_status status = run_task(script, link_and_copy, &link);
    for (int i = 0; i < link.object_count; i++)
        unlink(link.object_paths[i]);
    unlink(link.program_path);
    unlink(link.log_path);
    rmdir(directory);
    return status;
}
