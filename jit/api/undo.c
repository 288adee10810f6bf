// Undoing is a run without a script, in a context of its own.
#include "runtime/undo/undo.h"

#include "include/uro.h"
#include "runtime/host/run.h"

static void report(void *data, Site site, const char *message, bool is_error) {
    (void)site;
    const uro_options *options = data;
    uro_diagnostic diagnostic = {
        .severity = is_error ? URO_ERROR : URO_WARNING, .message = message, .file = "uro"};
    if (options->report)
        options->report(&diagnostic, options->report_data);
}

static uro_status run_without_script(const uro_options *given, void (*body)(Context *)) {
    uro_options options = given ? *given : (uro_options){0};
    Context context;
    urt_context_open(&context);
    context.file_settings = (FileSettings){options.start_directory, options.dry_run, false};
    context.streams.output.write = options.output;
    context.streams.output.data = options.output_data;
    context.streams.log = context.streams.output;
    context.streams.warn = report;
    context.streams.warn_data = &options;
    int status = urt_read_environment(&context) ? urt_run(&context, body) : context.status;
    if (context.error_message)
        report(&options, 0, context.error_message, true);
    urt_context_close(&context);
    return (uro_status)status;
}

static void undo_with_stack(Context *context) {
    urt_with_stack(context, urt_undo, 0, false);
}

static void list_with_stack(Context *context) {
    urt_with_stack(context, urt_list_runs, 0, false);
}

uro_status uro_undo(const uro_options *options) {
    return run_without_script(options, undo_with_stack);
}

uro_status uro_list_runs(const uro_options *options) {
    return run_without_script(options, list_with_stack);
}
