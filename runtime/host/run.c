// The frame around a compiled script, and what it knows of its process: arguments, clock and sleep.
#include "runtime/host/run.h"

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "runtime/collections/freeing.h"
#include "runtime/collections/list.h"
#include "runtime/core/heap.h"
#include "runtime/core/watchdog.h"
#include "runtime/core/watched.h"
#include "runtime/files/location.h"
#include "runtime/host/entry_point.h"
#include "runtime/io/lines.h"
#include "runtime/io/output.h"
#include "runtime/io/progress.h"
#include "runtime/number/number.h"
#include "runtime/text/bookmark.h"
#include "runtime/text/text.h"
#include "runtime/time/time.h"

static void check_for_leaks(Context *context) {
    urt_lines_close_input(context);
    urt_text_drop_bookmarks(context, NULL);
    size_t live = urt_heap_live_bytes(&context->heap);
    if (!live)
        return;
    char message[80];
    (void)snprintf(message, sizeof message, "internal error: memory leak of %zu bytes", live);
    urt_set_error(context, 0, message);
    context->status = RUN_LEAKED;
}

int urt_run(Context *context, void (*code)(Context *)) {
    urt_begin_call(context);
    urt_context_clear(context); // of what earlier calls have kept
    Context *outer = *urt_watched();
    *urt_watched() = context;
    jmp_buf escape;
    context->escape = &escape;
    context->status = RUN_SUCCESS;
    context->site = 0;
    urt_set_error(context, 0, NULL);
    if (_setjmp(escape) == 0) {
        code(context);
        if (context->checks_leaks)
            check_for_leaks(context);
    }
    context->escape = NULL;
    *urt_watched() = outer;
    urt_hide_reading(context);
    int error = urt_try_flush(context);
    if (error)
        urt_note_write_failure(context, error);
    urt_context_clear(context);
    urt_end_call(context);
    return context->status;
}

static bool comes_to_its_end(Context *context, void (*code)(Context *)) {
    jmp_buf escape;
    context->escape = &escape;
    if (_setjmp(escape))
        return false;
    code(context);
    urt_lines_close_input(context); // a terminal has more to give after its end
    return true;
}

bool urt_resume(Context *context, void (*code)(Context *)) {
    urt_begin_call(context);
    context->status = RUN_SUCCESS;
    context->site = 0;
    urt_set_error(context, 0, NULL);
    urt_files_forget(context);
    Context *outer = *urt_watched();
    *urt_watched() = context;
    bool ended = comes_to_its_end(context, code);
    *urt_watched() = outer;
    context->escape = NULL;
    urt_end_call(context);
    urt_hide_reading(context);
    urt_files_end_run(context);
    context->run.is_changing_files = false;
    int error = urt_try_flush(context);
    if (error)
        urt_note_write_failure(context, error);
    if (!ended) {
        urt_close_all_but_location(context);
        context->run.input = NULL;
        *freeing_of(context) = (Freeing){0};
    }
    return ended && !error;
}

bool urt_read_environment(Context *context) {
    // Any value but 0 counts, so that `URO_DRY_RUN=yes` cannot change files.
    const char *dry_run = getenv("URO_DRY_RUN");
    if (dry_run && *dry_run && strcmp(dry_run, "0") != 0)
        context->file_settings.is_dry_run = true;
    const char *journal = getenv("URO_JOURNAL");
    if (journal && strcmp(journal, "0") == 0)
        context->file_settings.keeps_journal = false;
    const char *threads = getenv("URO_THREADS");
    if (threads && !context->thread_limit)
        context->thread_limit = (int)strtol(threads, NULL, 10);
    const char *now = getenv("URO_NOW");
    if (!now || !*now)
        return true;
    context->clock.is_fixed = urt_time_parse_iso(now, strlen(now), &context->clock.fixed);
    if (context->clock.is_fixed)
        return true;
    char message[160];
    (void)snprintf(message, sizeof message,
                   "URO_NOW must be a time like 2024-03-15T10:20:30, not \"%.60s\"", now);
    urt_set_error(context, 0, message);
    context->status = RUN_WRONG_USAGE;
    return false;
}

int urt_main(int argc, char **argv, void (*code)(Context *), const char *script_path) {
    return urt_main_of_files(argc, argv, code, (FileRow[]){{1, script_path}, {0}});
}

int urt_main_of_files(int argc, char **argv, void (*code)(Context *), const FileRow *files) {
    // A write that fails should say so with an error number, and not end the process.
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    Context context;
    urt_context_open(&context);
    FileLog log = {&context, files};
    urt_open_file_log(&log);
    context.file_settings.keeps_journal = true;
    context.arguments.count = argc > 0 ? argc - 1 : 0;
    context.arguments.items = argv + 1;
    int status = urt_read_environment(&context) ? urt_run(&context, code) : context.status;
    if (context.error_message)
        urt_log_in_file(&log, context.error_site, context.error_message, true);
    urt_context_close(&context);
    return status;
}

List *urt_arguments(Context *context) {
    List *list = urt_list_new(context, context->arguments.count, &urt_text_shape);
    for (int index = 0; index < context->arguments.count; index++) {
        const char *argument = context->arguments.items[index];
        if (!context->run.has_dry_run_argument || strcmp(argument, DRY_RUN_ARGUMENT) != 0)
            list = list_push_text(context, list, text_view(argument, strlen(argument)));
    }
    return list;
}

bool urt_environment(Context *context, Text name, Text *value) {
    if (!name.length || memchr(name.bytes, '=', name.length) || memchr(name.bytes, 0, name.length))
        return false;
    Text terminated = text_append_bytes(context, text_retained(name), "", 1);
    const char *found = getenv(terminated.bytes);
    text_release(context, terminated);
    if (found)
        *value = urt_text_from_bytes(context, found, strlen(found));
    return found != NULL;
}

void urt_sleep(Context *context, Number seconds) {
    enum { NANOSECONDS = 1000000000, LONGEST_NAP = NANOSECONDS / 50 };
    urt_flush(context);
    urt_files_forget(context);
    if (number_is_negative(seconds))
        return;
    Number scaled;
    bool fits = urt_number_try_multiply(seconds, (Number){NANOSECONDS, 0}, &scaled);
    int64_t wanted = fits ? urt_number_to_count(scaled) : INT64_MAX;
    // In naps, to notice an interrupt. The clock says how much is left, so their delays do not add
    // up.
    int64_t start = urt_steady_nanoseconds();
    for (int64_t rest = wanted; rest > 0; rest = wanted - (urt_steady_nanoseconds() - start)) {
        (void)nanosleep(&(struct timespec){.tv_nsec = rest < LONGEST_NAP ? rest : LONGEST_NAP},
                        NULL);
        check_interrupt(context);
    }
}
