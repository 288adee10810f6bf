// Runs a script in this process, on the caller's thread. The first run makes its code. Each run has
// a context of its own, whose warnings and error become diagnostics.
#include "runtime/run.h"
#include "ir/heat.h"
#include "jit/cache.h"
#include "jit/load.h"
#include "jit/target.h"

static void make_object(uro_script *script) {
    Request request = {
        .kind = OUTPUT_OBJECT, .cpu = HOST_CPU, .level = level_number(script), .may_divide = true};
    CacheEntry entry = {.has_warnings = script->has_warnings};
    entry.for_short_input = request.level > 0 && script->options.short_input &&
                            is_hot_only_for_input(&script->unit.arena, script->program);
    if (entry.for_short_input)
        request.level = 0;
    int known_diagnostics = script->diagnostics.count;
    script->object = entry.object = generate(script, request);
    // A later run could not show what the lowering had to say.
    if (!script->options.cache_directory || !entry.object.bytes ||
        script->diagnostics.count > known_diagnostics)
        return;
    store_in_cache(script, entry);
    end_phase(script, URO_PHASE_CACHE);
}

static uro_status make_code_task(uro_script *script, void *data) {
    (void)data;
    if (!script->object.bytes)
        make_object(script);
    if (!script->object.bytes)
        return URO_COMPILE_ERROR;
    script->entry = (void (*)(Context *))load_object(script, script->object, SCRIPT_ENTRY);
    end_phase(script, URO_PHASE_LINK);
    return script->entry ? URO_OK : URO_COMPILE_ERROR;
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
    start_phases(script);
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
        end_phase(script, URO_PHASE_RUN);
    }
    if (exit_status)
        *exit_status = chosen_status;
    return status;
}
