// The steps are taken back from the last to the first, and each is then cut off the journal. That
// needs no room on the disk, and leaves just one step in doubt after a kill.
#include "runtime/undo/undo.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "runtime/core/heap.h"
#include "runtime/core/system.h"
#include "runtime/files/escape.h"
#include "runtime/files/state.h"
#include "runtime/io/output.h"
#include "runtime/undo/reverse.h"

typedef struct {
    Resource resource;
    Store store;
    PastRun past;
} Undoing;

static void close_undoing(Resource *resource) {
    Undoing *undoing = (Undoing *)resource;
    urt_past_run_close(&undoing->past);
    urt_store_close(&undoing->store);
    free(undoing);
}

static Undoing *open_undoing(Context *context) {
    Undoing *undoing = malloc(sizeof *undoing);
    if (!undoing)
        urt_fail_out_of_memory(context);
    *undoing = (Undoing){{close_undoing, NULL}, .past.file = -1};
    int error = urt_store_open(&undoing->store, false);
    urt_resource_register(context, &undoing->resource);
    if (error && error != ENOENT)
        urt_fail(context, "cannot read the journals%s%s: %s", *undoing->store.path ? " in " : "",
                 undoing->store.path, urt_store_error(error));
    return undoing;
}

static Text append_escaped(Context *context, Text text, const char *words) {
    char *escaped = urt_escape_controls(string_view(words));
    if (!escaped)
        urt_fail_out_of_memory(context);
    char shown[PATH_MAX];
    snprintf(shown, sizeof shown, "%s", escaped);
    free(escaped);
    return text_append_string(context, text, shown);
}

// Such as `3 moved, 1 deleted`.
static Text append_counts(Context *context, Text text, const PastRun *past) {
    static const char *const words[RECORD_KIND_COUNT] = {
        [RECORD_MOVED] = "moved",  [RECORD_TRASHED] = "deleted",
        [RECORD_MADE] = "made",    [RECORD_APPENDED] = "appended",
        [RECORD_MODE] = "altered", [RECORD_DROPPED] = "dropped",
        [RECORD_RAN] = "run"};
    int64_t counts[RECORD_KIND_COUNT] = {0};
    for (int64_t i = 0; i < past->count; i++)
        counts[past->steps[i].record.kind]++;
    counts[RECORD_MADE] += counts[RECORD_DIRECTORY];
    counts[RECORD_MODE] += counts[RECORD_MODIFIED] + counts[RECORD_ACCESSED];
    const char *separator = ": ";
    for (int kind = 0; kind < RECORD_KIND_COUNT; kind++) {
        if (!words[kind] || !counts[kind])
            continue;
        char part[64];
        snprintf(part, sizeof part, "%s%" PRId64 " %s", separator, counts[kind], words[kind]);
        text = text_append_string(context, text, part);
        separator = ", ";
    }
    return text;
}

static void print_run(Context *context, const char *opening, const PastRun *past) {
    static const char *const remarks[] = {[JOURNAL_OPEN] = " (cut short)",
                                          [JOURNAL_DONE] = "",
                                          [JOURNAL_UNDOING] = " (partly undone)"};
    char date[32] = "";
    struct tm local;
    if (urt_local_fields(past->run.numbers[0], &local))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M:%S ", &local);
    Text line =
        text_append_string(context, text_append_string(context, TEXT_LITERAL(""), opening), date);
    line = text_append_string(context, append_escaped(context, line, past->run.other), " in ");
    line = append_counts(context, append_escaped(context, line, past->run.path), past);
    line = text_append_string(context, line, remarks[past->state]);
    urt_print(context, line);
    text_release(context, line);
}

void urt_list_runs(Context *context) {
    Undoing *undoing = open_undoing(context);
    Store *store = &undoing->store;
    urt_store_unlock(store);
    for (int i = store->count - 1; i >= 0; i--) {
        const char *name = store->entries[i]->d_name;
        int error = urt_past_run_open(&undoing->past, store, name, false);
        if (!error)
            print_run(context, "", &undoing->past);
        else if (error == EWOULDBLOCK)
            urt_print(context, TEXT_LITERAL("a run that is still at work"));
        else if (error != ENOENT)
            urt_files_report(context, "cannot read the journal %s/%s: %s", store->path, name,
                             urt_store_error(error));
        urt_past_run_close(&undoing->past);
    }
}

// After one of these the step is kept, as it may well succeed later. What a move has left behind
// goes to the trash at the next try.
static bool is_passing(int result) {
    return result == EIO || result == ENOSPC || result == EDQUOT || result == ENOMEM ||
           result == EMFILE || result == ENFILE || result == ECANCELED ||
           result == REFUSED_LEFT_BEHIND;
}

// Returns whether it came to the first step.
static bool reverse_steps(Command *command, PastRun *past) {
    if (!command->plan && urt_journal_write_header(past->file, JOURNAL_UNDOING, 0))
        return false;
    for (int64_t i = past->count - 1; i >= 0; i--) {
        PastStep *step = &past->steps[i];
        bool is_in_doubt = i == past->count - 1 && past->state != JOURNAL_DONE;
        if (urt_command_must_stop(command) ||
            is_passing(urt_reverse_step(command, step, is_in_doubt)) ||
            (!command->plan && ftruncate(past->file, step->offset) != 0))
            return false;
    }
    return true;
}

void urt_undo(Context *context) {
    urt_files_state(context); // which must outlast what is opened next
    Undoing *undoing = open_undoing(context);
    Store *store = &undoing->store;
    if (!store->count)
        urt_fail(context, "there is no run to undo");
    const char *name = store->entries[store->count - 1]->d_name;
    bool is_dry = context->file_settings.is_dry_run;
    int error = urt_past_run_open(&undoing->past, store, name, !is_dry);
    urt_store_unlock(store);
    if (error)
        urt_fail(context, "cannot undo by the journal %s/%s: %s%s", store->path, name,
                 urt_store_error(error),
                 error < 0 ? "; move that file away to reach the runs before it" : "");
    print_run(context, is_dry ? "would undo " : "undo ", &undoing->past);

    Command command = urt_command_begin(context, "undo", COLLISION_REFUSES);
    command.temporary_name = ".uro-partial-undo";
    bool is_finished = reverse_steps(&command, &undoing->past) &&
                       (is_dry || unlinkat(store->directory, name, 0) == 0);
    urt_command_end(&command);
    if (!is_finished)
        urt_fail(context, "the run is only partly undone; `uro undo` goes on from here");
}
