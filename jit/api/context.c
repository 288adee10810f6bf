// A context is the runtime's own Context, tied to a script. Errors stay in the runtime's form until
// the host asks, so that a native call, which passes through none of this, leaves them too.
#include "jit/api/context.h"

#include "runtime/core/system.h"
#include "runtime/core/watchdog.h"
#include "runtime/core/watched.h"
#include "runtime/host/call_state.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static void report_warning_to_host(void *data, Site site, const char *message, bool is_error) {
    const uro_script *script = data;
    uro_diagnostic warning = {
        .severity = is_error ? URO_ERROR : URO_WARNING, .message = message, .columns = site != 0};
    place_diagnostic(script, &warning, site);
    if (script->options.report)
        UNWATCHED(script->options.report(&warning, script->options.report_data));
}

void open_runtime(Context *runtime, uro_script *script) {
    urt_context_open(runtime);
    runtime->script_path = script->name;
    runtime->file_settings.start_directory = script->options.start_directory;
    runtime->file_settings.is_dry_run = script->options.dry_run;
    runtime->file_settings.keeps_journal = script->options.journal != 0;
    runtime->thread_limit =
        script->options.threads < INT_MAX ? (int)script->options.threads : INT_MAX;
    runtime->streams.pipes = script->unit.pipes.items;
    runtime->streams.pipe_count = script->unit.pipes.count;
    runtime->streams.ends_with_nul = script->options.ends_with_nul;
    runtime->streams.output.write = script->options.output;
    runtime->streams.output.data = script->options.output_data;
    runtime->can_be_interrupted = !script->options.uninterruptible;
    runtime->streams.warn = report_warning_to_host;
    runtime->streams.warn_data = script;
}

static void renew(void *runtime) {
    urt_renew_after_fork(runtime);
}

uro_context *uro_context_new(uro_script *script) {
    uro_context *context = script ? calloc(1, sizeof *context) : NULL;
    if (!context)
        return NULL;
    open_runtime(&context->runtime, script);
    context->script = script;
    urt_add_heirloom(&context->heirloom, renew, &context->runtime);
    return context;
}

void uro_context_free(uro_context *context) {
    if (!context)
        return;
    urt_remove_heirloom(&context->heirloom);
    urt_context_close(&context->runtime);
    arena_free(&context->inputs);
    free(context);
}

void uro_limit_memory(uro_context *context, size_t bytes) {
    context->runtime.heap.limit = bytes;
}

uro_status uro_limit_time(uro_context *context, double seconds) {
    if (!(seconds >= 0))
        return refuse_call(context, URO_USAGE_ERROR, "a time limit cannot be %g seconds", seconds);
    if (calls_of(&context->runtime)->depth)
        return refuse_call(context, URO_USAGE_ERROR, "the time limit cannot change during a call");
    if (seconds > 0 && context->script->options.uninterruptible)
        return refuse_call(
            context, URO_USAGE_ERROR,
            "a script that was compiled as `uninterruptible` can have no time limit");
    if (seconds == 0) {
        urt_watchdog_stop(&context->runtime);
        return URO_OK;
    }
    int error = urt_watchdog_start(&context->runtime, seconds);
    return error ? refuse_call(context, URO_RUN_ERROR,
                               "cannot start the thread that keeps the time limit: %s",
                               urt_error_text(error))
                 : URO_OK;
}

void uro_cancel(uro_context *context) {
    context->runtime.interrupt |= INTERRUPT_CANCELLED;
}

uro_status refuse_call(uro_context *context, uro_status status, const char *format, ...) {
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    locale_t hosts = urt_use_plain_locale();
    vsnprintf(message, sizeof message, format, arguments);
    uselocale(hosts);
    va_end(arguments);
    urt_set_error(&context->runtime, 0, message);
    return status;
}

uro_status refuse_as_script(uro_context *context, uro_status status) {
    uro_script *script = context->script;
    lock_script(script);
    const uro_diagnostic *error = NULL;
    for (size_t i = 0; i < uro_diagnostic_count(script) && !(error && script->status); i++)
        if (uro_diagnostic_at(script, i)->severity == URO_ERROR)
            error = uro_diagnostic_at(script, i);
    unlock_script(script);
    context->compile_error = error;
    urt_set_error(&context->runtime, error ? error->line << 32 | error->column : 0,
                  error ? error->message : "the script has errors");
    return status;
}

const uro_diagnostic *uro_error(uro_context *context) {
    const Context *runtime = &context->runtime;
    if (!runtime->error_message)
        return NULL;
    if (context->compile_error &&
        strcmp(context->compile_error->message, runtime->error_message) == 0)
        return context->compile_error;
    context->error = (uro_diagnostic){.severity = URO_ERROR,
                                      .message = runtime->error_message,
                                      .columns = runtime->error_site != 0};
    place_diagnostic(context->script, &context->error, runtime->error_site);
    return &context->error;
}
