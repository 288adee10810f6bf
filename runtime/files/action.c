// The start and end of a command. The library installs no signal handlers:
// while something is half done it blocks the signals, looks for a pending one between steps, tidies
// up, and then lets the signal take whatever course the program has chosen for it.
#include "runtime/files/action.h"

#include <errno.h>
#include <search.h>
#include <stdlib.h>

#include "runtime/core/system.h"
#include "runtime/files/commands.h"
#include "runtime/files/dry_run.h"
#include "runtime/io/output.h"

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ};
enum { ENDING_SIGNAL_COUNT = sizeof ending_signals / sizeof *ending_signals };

Command urt_command_begin(Context *context, const char *verb, int64_t collision) {
    urt_flush(context);
    Files *files = urt_files_state(context);
    Command command = {.context = context,
                       .verb = verb,
                       .number = ++files->command_count,
                       .force = collision == COLLISION_REPLACES,
                       .keeps_both = collision == COLLISION_KEEPS_BOTH,
                       .directory = files->here->descriptor};
    urt_files_forget(context);
    if (context->file_settings.is_dry_run || context->run.has_dry_run_argument) {
        command.plan = urt_need_plan(files);
        command.planned_directory = files->here->planned;
    }
    commands_of(context)->has_failed = false;
    return command;
}

void urt_command_end(Command *command) {
    tdestroy(command->claimed, free);
    if (command->was_signalled)
        commands_of(command->context)->has_failed = true;
    urt_files_forget(command->context);
    check_interrupt(command->context);
    if (command->journal_error)
        urt_fail(command->context,
                 "the run stops, since its journal cannot be written: %s. `uro undo` takes back "
                 "what it has done, and with URO_JOURNAL=0 a run keeps no journal",
                 urt_error_text(command->journal_error));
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
    return command->was_signalled || command->journal_error || command->context->interrupt;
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

void urt_files_set_log(Context *context, bool on) {
    commands_of(context)->is_log_off = !on;
}

bool urt_files_success(Context *context) {
    return !commands_of(context)->has_failed;
}

void urt_files_begin_changes(Context *context, bool takes_dry_run) {
    for (int i = 0; takes_dry_run && i < context->arguments.count; i++)
        if (strcmp(context->arguments.items[i], DRY_RUN_ARGUMENT) == 0)
            context->run.has_dry_run_argument = true;
    context->run.is_changing_files =
        !context->file_settings.is_dry_run && !context->run.has_dry_run_argument;
}

void urt_files_end_changes(Context *context) {
    context->run.is_changing_files = false;
}
