// Runs a script in this process, on the caller's thread. The first run makes its code. Each run has
// a context of its own, whose warnings and error become diagnostics.
#include "runtime/run.h"
#include "jit/load.h"
#include "jit/target.h"

static uro_status make_code_task(uro_script *script, void *data) {
    (void)data;
    Output object = generate(script, (Request){.kind = OUTPUT_OBJECT, .cpu = HOST_CPU});
    return object.bytes && load_object(script, object) ? URO_OK : URO_COMPILE_ERROR;
}

typedef struct {
    uro_severity severity;
    Site site;
    const char *message;
} Report;

static uro_status report_task(uro_script *script, void *data) {
    const Report *report = data;
    add_diagnostic(script, report->severity, report->site, report->message);
    return URO_OK;
}

static void add_warning(void *script, Site site, const char *message) {
    run_task(script, report_task, &(Report){URO_WARNING, site, message});
}

// Leaves the script's exit status in `context`.
static uro_status run_in_context(uro_script *script, Context *context) {
    context->script_path = script->name;
    context->warn = add_warning;
    context->warn_data = script;
    bool started = urt_read_environment(context);
    if (started)
        context->status = urt_run(context, script->entry);
    if (!context->error_message)
        return URO_OK;
    run_task(script, report_task,
             &(Report){URO_ERROR, context->error_site, context->error_message});
    return started ? URO_RUN_ERROR : URO_USAGE_ERROR;
}

uro_status uro_run(uro_script *script, size_t argument_count, const char *const *arguments,
                   int *exit_status) {
    uro_status status = script->status;
    if (status == URO_OK && !script->entry)
        status = run_deep_task(script, make_code_task, NULL);
    int chosen_status = (int)status;
    if (status == URO_OK) {
        Context context;
        urt_context_open(&context);
        context.argument_count = (int)argument_count;
        context.arguments = (char *const *)arguments;
        status = run_in_context(script, &context);
        chosen_status = context.status;
        urt_context_close(&context);
    }
    if (exit_status)
        *exit_status = chosen_status;
    return status;
}
