// Runs a script in this process, on the caller's thread. The first run makes its code. Unless the
// host gives a context, a run has one of its own, whose warnings and error become diagnostics.
#include "runtime/host/run.h"

#include "ir/tiers/plan.h"
#include "jit/api/context.h"
#include "jit/cache.h"
#include "jit/generate.h"
#include "jit/load.h"
#include "jit/target.h"

// A C function may fork, or do anything else that a second thread would not survive.
static void make_object(uro_script *script) {
    Request request = {
        .kind = OUTPUT_OBJECT, .cpu = HOST_CPU, .level = level_number(script), .may_divide = true};
    CacheEntry *entry = &script->cache.entry;
    TierPlan plan = {0};
    entry->has_tiers = may_run_in_tiers(script) && !script->program->has_foreign_functions;
    if (entry->has_tiers) {
        request.level = 0;
        request.tiers = &plan;
    }
    int known_diagnostics = script->diagnostics.list.count;
    entry->object = generate(script, request);
    // A later run could not show what the lowering had to say.
    script->cache.is_shunned |=
        !entry->object.bytes || script->diagnostics.list.count > known_diagnostics;
    if (!script->options.cache_directory || script->cache.is_shunned)
        return;
    store_in_cache(script, *entry);
    end_phase(script, URO_PHASE_CACHE);
}

static uro_status make_code_task(uro_script *script, void *data) {
    (void)data;
    if (script->interface.expression)
        return fail_task(script, URO_USAGE_ERROR, "an expression is evaluated, not run");
    if (!script->cache.entry.object.bytes)
        make_object(script);
    if (!script->cache.entry.object.bytes)
        return URO_COMPILE_ERROR;
    script->code.run =
        (void (*)(Context *))load_object(script, script->cache.entry.object, SCRIPT_ENTRY);
    if (script->code.run && script->cache.entry.has_tiers && !open_tiers(script))
        script->code.run = NULL;
    end_phase(script, URO_PHASE_LINK);
    return script->code.run ? URO_OK : URO_COMPILE_ERROR;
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

static void add_report(uro_script *script, Report report) {
    lock_script(script);
    run_task(script, report_task, &report);
    unlock_script(script);
}

static void add_warning(void *script, Site site, const char *message, bool is_error) {
    add_report(script, (Report){is_error ? URO_ERROR : URO_WARNING, site, message});
}

static uro_status need_code(uro_script *script) {
    if (script->status != URO_OK)
        return script->status;
    lock_script(script);
    uro_status status = script->code.run ? URO_OK : run_locked_task(script, make_code_task, NULL);
    unlock_script(script);
    return status;
}

// Leaves the script's exit status in `context`.
static uro_status run_in_context(uro_script *script, Context *context, size_t argument_count,
                                 const char *const *arguments) {
    context->arguments.count = (int)argument_count;
    context->arguments.items = (char *const *)arguments;
    if (!urt_read_environment(context))
        return URO_USAGE_ERROR;
    begin_tiered_run(script->tiers);
    urt_run(context, script->code.run);
    end_tiered_run(script->tiers);
    context->arguments.count = 0;
    return context->error_message ? URO_RUN_ERROR : URO_OK;
}

uro_status uro_run(uro_script *script, size_t argument_count, const char *const *arguments,
                   int *exit_status) {
    uro_status status = need_code(script);
    int chosen_status = (int)status;
    if (status == URO_OK) {
        start_phases(script);
        uro_context own = {.script = script}; // a whole one, since callbacks are given it
        Context *context = &own.runtime;
        open_runtime(context, script);
        context->streams.warn = add_warning;
        status = run_in_context(script, context, argument_count, arguments);
        if (status != URO_OK)
            add_report(script, (Report){URO_ERROR, context->error_site, context->error_message});
        chosen_status = context->status;
        urt_context_close(context);
        end_phase(script, URO_PHASE_RUN);
    }
    if (exit_status)
        *exit_status = chosen_status;
    return status;
}

uro_status uro_run_in(uro_context *context, size_t argument_count, const char *const *arguments,
                      int *exit_status) {
    uro_status status = need_code(context->script);
    if (status != URO_OK)
        refuse_as_script(context, status);
    else if (context->runtime.escape)
        status = refuse_call(context, URO_USAGE_ERROR, "this context is already in a call");
    int chosen_status = (int)status;
    if (status == URO_OK) {
        status = run_in_context(context->script, &context->runtime, argument_count, arguments);
        chosen_status = context->runtime.status;
    }
    if (exit_status)
        *exit_status = chosen_status;
    return status;
}
