// The start and end of a command, its log and its errors. The library installs no signal handlers:
// while something is half done it blocks the signals, looks for a pending one between steps, tidies
// up, and then lets the signal take whatever course the program has chosen for it.
#include "runtime/files/action.h"

#include <errno.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/files/commands.h"
#include "runtime/files/location.h"
#include "runtime/files/plan.h"
#include "runtime/files/trash.h"
#include "runtime/io/output.h"
#include "runtime/text/utf8.h"

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ};
enum { ENDING_SIGNAL_COUNT = sizeof ending_signals / sizeof *ending_signals };

Command urt_command_begin(Context *context, const char *verb, bool force) {
    urt_flush(context);
    Command command = {.context = context, .verb = verb, .force = force};
    command.directory = urt_files_directory(context);
    if (context->file_settings.is_dry_run)
        command.plan = urt_plan_resume(context);
    urt_files_forget(context);
    commands_of(context)->has_failed = false;
    return command;
}

void urt_command_end(Command *command) {
    tdestroy(command->claimed, free);
    if (command->was_signalled)
        commands_of(command->context)->has_failed = true;
    urt_files_forget(command->context);
    check_interrupt(command->context);
}

bool urt_command_must_stop(Command *command) {
    if (command->is_undoing)
        return false;
    sigset_t pending;
    if (command->holds && sigpending(&pending) == 0) {
        for (int index = 0; index < ENDING_SIGNAL_COUNT; index++) {
            int number = ending_signals[index];
            if (sigismember(&pending, number) && sigismember(&command->held, number) &&
                !sigismember(&command->old_mask, number))
                command->was_signalled = true;
        }
    }
    return command->was_signalled || command->context->interrupt;
}

void urt_hold_signals(Command *command) {
    if (command->holds++)
        return;
    sigemptyset(&command->held);
    for (int index = 0; index < ENDING_SIGNAL_COUNT; index++) {
        // Once blocked, even an ignored signal would show as pending, as under nohup.
        struct sigaction action;
        if (sigaction(ending_signals[index], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&command->held, ending_signals[index]);
    }
    pthread_sigmask(SIG_BLOCK, &command->held, &command->old_mask);
}

void urt_release_signals(Command *command) {
    if (--command->holds == 0)
        pthread_sigmask(SIG_SETMASK, &command->old_mask, NULL);
}

int urt_compare_identities(const void *left, const void *right) {
    const struct stat *one = left, *other = right;
    if (one->st_dev != other->st_dev)
        return one->st_dev < other->st_dev ? -1 : 1;
    return (one->st_ino > other->st_ino) - (one->st_ino < other->st_ino);
}

int urt_command_claim(Command *command, const struct stat *status) {
    if (!command->force || urt_command_has_claimed(command, status))
        return 0;
    struct stat *copy = malloc(sizeof *copy);
    if (!copy)
        return ENOMEM;
    *copy = *status;
    if (tsearch(copy, &command->claimed, urt_compare_identities))
        return 0;
    free(copy);
    return ENOMEM;
}

bool urt_command_has_claimed(const Command *command, const struct stat *status) {
    return tfind(status, &command->claimed, urt_compare_identities) != NULL;
}

static const char *reason(int result) {
    switch (result) {
    case REFUSED_EMPTY_NAME:
        return "the name is empty";
    case REFUSED_OBJECT:
        return "no command acts on `.`, `..` or `/`";
    case REFUSED_NEW_NAME:
        return "the new name cannot be empty, `.` or `..`";
    case REFUSED_SLASH:
        return "a new name cannot hold a `/`; use `move` or `copy` with `to`";
    case REFUSED_INTO_ITSELF:
        return "a directory cannot go into itself";
    case REFUSED_SAME_FILE:
        return "they are the same file";
    case REFUSED_HOLDS_SOURCE:
        return "the directory that is in the way holds it";
    case REFUSED_CLAIMED:
        return "another item of this command has that name";
    case REFUSED_LOCATION:
        return "the script is inside that directory";
    case REFUSED_MOUNT:
        return "another file system is mounted there";
    case REFUSED_LINK:
        return "a symbolic link has no write bits of its own";
    case REFUSED_CHANGED:
        return "it changed while the command was at work";
    case REFUSED_LEFT_BEHIND:
        return "it was copied, but what changed or could not be removed stays";
    case REFUSED_CYCLE:
        return "it trades names with an item that could not be moved";
    case REFUSED_NO_OPENER:
        return "xdg-open is not installed";
    case REFUSED_BY_OPENER:
        return "xdg-open failed";
    case EEXIST:
        return "that name already exists";
    case ECANCELED:
        return "interrupted";
    default:
        return result < 0 ? urt_trash_reason(result) : urt_path_error(result);
    }
}

static void put_escaped(FILE *line, Text text) {
    for (size_t at = 0; at < text.length;) {
        Character character = text_character(text, at);
        int32_t code = character.code;
        if (code == '\n' || code == '\r' || code == '\t')
            fputs(code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t", line);
        else if (code >= UTF8_STRAY)
            fprintf(line, "\\x%02x", (unsigned)(code - UTF8_STRAY));
        else if (code < ' ' || (code >= 0x7f && code < 0xa0))
            fprintf(line, "\\u{%x}", (unsigned)code);
        else
            fwrite(text.bytes + at, 1, character.size, line);
        at += character.size;
    }
}

static void describe(FILE *line, const Command *command, const Action *action) {
    fprintf(line, "%s \"", command->verb);
    put_escaped(line, action->object);
    if (action->link) {
        Text directory = action->directory;
        fprintf(line, "\" %s \"", action->link);
        put_escaped(line, directory);
        if (directory.length && action->name.length && directory.bytes[directory.length - 1] != '/')
            fputc('/', line);
        put_escaped(line, action->name);
    }
    fputc('"', line);
}

void urt_command_write(const Command *command, const char *bytes, size_t length) {
    const Sink *log = &command->context->streams.log;
    if (log->write) {
        log->write(log->data, bytes, length);
        return;
    }
    while (length) {
        ssize_t written = TEMP_FAILURE_RETRY(write(log->descriptor, bytes, length));
        if (written <= 0)
            return;
        bytes += written;
        length -= (size_t)written;
    }
}

void urt_action_finish(Command *command, const Action *action, int result) {
    Context *context = command->context;
    if (result)
        commands_of(context)->has_failed = true;
    else if (commands_of(context)->is_log_off && !command->plan)
        return;

    char *bytes = NULL;
    size_t length = 0;
    FILE *line = open_memstream(&bytes, &length);
    if (line) {
        fputs(result ? "cannot " : command->plan ? "would " : "", line);
        describe(line, command, action);
        if (result && *command->culprit)
            fprintf(line, ": at \"%s\"", command->culprit);
        if (result)
            fprintf(line, ": %s", reason(result));
        else
            fputs(action->has_replaced ? ", with the old one moved to the trash\n" : "\n", line);
        fclose(line);
    }
    if (result)
        urt_files_report(context, "%s", bytes ? bytes : reason(result));
    else if (bytes)
        urt_command_write(command, bytes, length);
    free(bytes);
    *command->culprit = '\0';
}

void urt_files_set_log(Context *context, bool on) {
    commands_of(context)->is_log_off = !on;
}

bool urt_files_success(Context *context) {
    return !commands_of(context)->has_failed;
}
