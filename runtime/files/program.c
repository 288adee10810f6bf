// `run`. The program shares the process's output, and the script waits for its end. One that ends
// with another status than 0 is a failed action.
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "runtime/core/heap.h"
#include "runtime/files/commands.h"
#include "runtime/files/spawn.h"
#include "runtime/files/state.h"
#include "runtime/undo/journal.h"

enum { FIRST_PAUSE = 50000, LONGEST_PAUSE = 20000000 }; // in nanoseconds

// A run that is cancelled or out of time takes the program with it.
static int wait_for(Command *command, pid_t child, int *status) {
    bool looks_up = command->context->can_be_interrupted;
    for (long pause = FIRST_PAUSE;; pause += pause < LONGEST_PAUSE ? pause / 4 : 0) {
        pid_t ended = waitpid(child, status, looks_up ? WNOHANG : 0);
        if (ended > 0 || (ended < 0 && errno != EINTR))
            return ended > 0 ? 0 : errno;
        if (looks_up && urt_command_must_stop(command)) {
            kill(child, SIGKILL);
            looks_up = false;
        }
        nanosleep(&(struct timespec){.tv_nsec = pause}, NULL);
    }
}

static int refuse_missing(Command *command, const char *program) {
    snprintf(command->culprit, sizeof command->culprit, "there is no such program%s",
             strchr(program, ' ')
                 ? "; each argument is a text of its own, as in `run \"ls\", \"-l\"`"
                 : "");
    return REFUSED_BY_PROGRAM;
}

// A program that is named by its path, or sought in a relative one, may be made by an earlier step.
static bool may_be_found(const char *program) {
    const char *at = getenv("PATH");
    if (!at || strchr(program, '/'))
        return true;
    for (size_t length = 0;; at += length + 1) {
        char path[PATH_MAX];
        length = strcspn(at, ":");
        snprintf(path, sizeof path, "%.*s/%s", (int)length, at, program);
        if (*at != '/' || access(path, F_OK) == 0)
            return true;
        if (!at[length])
            return false;
    }
}

static int pass_over(Command *command, const char *program) {
    if (!may_be_found(program))
        return refuse_missing(command, program);
    command->context->files->has_passed_over_program = true;
    return 0;
}

static int run(Command *command, char *const *words, const char *shown) {
    int64_t mark = urt_journal_mark(command);
    urt_journal_note(command, (Record){RECORD_RAN, .path = shown}, NULL, NULL);
    // Input that the script reads itself is not the program's to take.
    bool has_input = !command->context->run.input;
    pid_t child = 0;
    int status = 0;
    int error = urt_spawn(words, command->directory, has_input, &child);
    if (error)
        urt_journal_retract(command, mark);
    else if ((error = wait_for(command, child, &status)) || status == 0)
        return error;
    if (error)
        return error == ENOENT ? refuse_missing(command, words[0]) : error;
    if (WIFEXITED(status))
        snprintf(command->culprit, sizeof command->culprit, "it ended with status %d",
                 WEXITSTATUS(status));
    else
        snprintf(command->culprit, sizeof command->culprit, "signal %d ended it", WTERMSIG(status));
    return REFUSED_BY_PROGRAM;
}

// The words with this between them, and a terminator.
static Text joined(Context *context, const List *words, Text separator) {
    Text all = TEXT_LITERAL("");
    for (int64_t i = 0; i < words->count; i++)
        all = urt_text_append(context, i ? urt_text_append(context, all, separator) : all,
                              text_at(words, i));
    return text_append_bytes(context, all, "", 1);
}

void urt_files_run(Context *context, List *words) {
    Text shown = joined(context, words, TEXT_LITERAL("\" \""));
    Text strings = joined(context, words, TEXT_LITERAL("\0"));
    size_t size = ((size_t)words->count + 1) * sizeof(char *);
    char **pointers = (char **)urt_allocate(context, size);
    char *next = (char *)strings.bytes;
    for (int64_t i = 0; i < words->count; next += text_at(words, i++).length + 1)
        pointers[i] = next;
    pointers[words->count] = NULL;

    Command command = urt_command_begin(context, "run", COLLISION_REFUSES);
    Action action = {.object = text_slice(shown, 0, shown.length - 1), .is_verbatim = true};
    int error = 0;
    if (!*strings.bytes)
        error = REFUSED_EMPTY_NAME;
    else if (strlen(shown.bytes) < action.object.length)
        error = EILSEQ;
    else
        error =
            command.plan ? pass_over(&command, pointers[0]) : run(&command, pointers, shown.bytes);
    urt_action_finish(&command, &action, error);
    urt_free(context, (void *)pointers, size);
    text_release(context, strings);
    text_release(context, shown);
    urt_command_end(&command);
}
