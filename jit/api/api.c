// The functions of uro.h that drive the compiler. Each hands its work to a task (see task.h);
// running a script is in run.c.
#include "jit/api/callback.h"
#include "jit/api/function.h"
#include "jit/cache.h"
#include "jit/debug.h"
#include "jit/generate.h"
#include "jit/load.h"
#include "jit/target.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *uro_version(void) {
    return URO_VERSION_TEXT;
}

typedef struct {
    const char *name;
    const char *bytes;
    size_t length;
    const char *inputs; // NULL unless it is an expression
} Source;

static const char *keep(uro_script *script, const char *text) {
    return arena_copy_text(&script->unit.arena, text, strlen(text));
}

int level_number(const uro_script *script) {
    uro_level level = script->options.level;
    if (has_optimisation(script->middle.off, OPTIMISATION_HOT_CODE))
        return 0;
    return level == URO_DEFAULT_LEVEL ? 2 : (int)level - URO_O0;
}

// The checker runs after errors of syntax too, so that one run reports all that it can.
void need_program(uro_script *script) {
    if (script->program)
        return;
    script->program = check_script(&script->unit, parse_script(&script->unit));
    end_phase(script, URO_PHASE_CHECK);
}

// Code in the cache shows that the script has no errors.
// A script whose code depends on tables or used files is found only once it has been checked.
static bool cache_saves_checking(uro_script *script) {
    if (!script->options.cache_directory || script->unit.host.prelude)
        return false;
    script->cache.is_shunned = forces_switches();
    CacheEntry entry = script->cache.entry = find_in_cache(script);
    end_phase(script, URO_PHASE_CACHE);
    return entry.object.bytes && !entry.has_warnings;
}

// The line ends keep a comment in the host's words from hiding the rest.
static void declare_expression(uro_script *script, const char *inputs) {
    Arena *arena = &script->unit.arena;
    const char *result = script->options.result;
    const char *header = arena_format(arena, "function the_expression(%s\n)", inputs);
    script->prelude.inputs = keep(script, inputs);
    script->prelude.result_offset = result ? strlen(header) : 0;
    script->unit.host.is_expression = true;
    script->unit.host.prelude =
        arena_format(arena, "%s%s%s\n{}\n", header, result ? ": " : "", result ? result : "");
}

static bool has_unknown_options(const uro_options *options) {
    for (int i = 0; i < COUNT_OF(options->reserved); i++)
        if (options->reserved[i])
            return true;
    return false;
}

_Static_assert((unsigned)URO_ALLOW_OUTPUT == (unsigned)CAPABILITY_OUTPUT &&
                   (unsigned)URO_ALLOW_INPUT == (unsigned)CAPABILITY_INPUT &&
                   (unsigned)URO_ALLOW_FILES == (unsigned)CAPABILITY_FILES &&
                   (unsigned)URO_ALLOW_SLEEP == (unsigned)CAPABILITY_SLEEP &&
                   (unsigned)URO_ALLOW_EXTERN == (unsigned)CAPABILITY_EXTERN &&
                   (unsigned)URO_ALLOW_RUN == (unsigned)CAPABILITY_RUN &&
                   (unsigned)URO_ALLOW_ENVIRONMENT == (unsigned)CAPABILITY_ENVIRONMENT,
               "what is not allowed is forbidden");

_Static_assert(+URO_SAMPLE_FOR_RUN == +SAMPLING_FOR_RUN &&
                   +URO_SAMPLE_FOR_CHECK == +SAMPLING_FOR_CHECK,
               "one stands for the other");

static void allow_sampling(uro_script *script) {
    HostSettings *host = &script->unit.host;
    ARRAY(const char *) arguments = {0};
    for (const char *const *at = script->options.arguments; at && *at; at++)
        APPEND(&script->unit.arena, arguments, keep(script, *at));
    APPEND(&script->unit.arena, arguments, NULL);
    host->arguments = script->options.arguments = arguments.items;
    host->sampling = (Sampling)script->options.sampling;
    host->start_directory = script->options.start_directory;
}

static uro_status compile_task(uro_script *script, void *data) {
    const Source *source = data;
    uro_options *options = &script->options;
    script->name = keep(script, source->name);
    options->cpu = keep(script, options->cpu ? options->cpu : PORTABLE_CPU);
    if (options->cache_directory)
        options->cache_directory = keep(script, options->cache_directory);
    if (options->start_directory)
        options->start_directory = keep(script, options->start_directory);
    if (!check_cpu(script, options->cpu) || !read_switches(script))
        return URO_USAGE_ERROR;
    if ((unsigned)options->level > URO_O3)
        return fail_task(script, URO_USAGE_ERROR, "unknown optimisation level");
    if (options->sampling > URO_SAMPLE_FOR_CHECK)
        return fail_task(script, URO_USAGE_ERROR, "unknown kind of sampling");
    if (!(options->compile_seconds >= 0))
        return fail_task(script, URO_USAGE_ERROR, "the time for compiling cannot be %g seconds",
                         options->compile_seconds);
    if (has_unknown_options(options))
        return fail_task(script, URO_USAGE_ERROR,
                         "the options' reserved words must be zero in this version of Uro");
    if (!source->bytes && (source->length || source->inputs))
        return fail_task(script, URO_USAGE_ERROR, "the source is NULL");

    Unit *unit = &script->unit;
    unit->host.forbidden = ~options->allow;
    allow_sampling(script);
    if (source->inputs)
        declare_expression(script, source->inputs);
    if (!declare_callbacks(script))
        return URO_USAGE_ERROR;
    if (unit_read_source(unit, script->name, source->bytes ? source->bytes : "", source->length) &&
        !cache_saves_checking(script))
        need_program(script);
    if ((unit->findings.count || unit->uses.count) && !unit->error_count)
        cache_saves_checking(script);
    // A library may be gone by the next run, so a script that needs one is checked each time.
    script->cache.entry.has_warnings =
        unit->diagnostics.count > 0 || (script->program && script->program->has_foreign_functions);
    publish_diagnostics(script);
    if (unit->error_count)
        return URO_COMPILE_ERROR;
    if (!make_closures(script))
        return URO_USAGE_ERROR;
    if (!source->inputs)
        return URO_OK;
    describe_functions(script);
    return check_callable(script->interface.expression) ? URO_OK : URO_COMPILE_ERROR;
}

static uro_script *compile(Source source, const uro_options *options) {
    uro_script *script = calloc(1, sizeof *script);
    if (!script)
        return NULL;
    if (options)
        script->options = *options;
#ifdef URO_SANITIZE
    script->options.verify = true;
#endif
    script->name = "";
    open_lock(script);
    notice_observers(script);
    script->status = run_locked_task(script, compile_task, &source);
    return script;
}

uro_script *uro_compile(const char *name, const char *source, size_t length,
                        const uro_options *options) {
    return compile((Source){name ? name : "script", source, length, NULL}, options);
}

uro_script *uro_compile_expression(const char *inputs, const char *source,
                                   const uro_options *options) {
    size_t length = source ? strlen(source) : 0;
    return compile((Source){"expression", source, length, inputs ? inputs : ""}, options);
}

uro_status uro_check(uro_script *script) {
    return script->status;
}

static uro_status uses_task(uro_script *script, void *data) {
    need_program(script);
    *(unsigned *)data = (script->program->reads_arguments ? URO_USES_ARGUMENTS : 0) |
                        (script->program->has_file_commands ? URO_USES_FILE_COMMANDS : 0);
    return URO_OK;
}

unsigned uro_uses(uro_script *script) {
    unsigned uses = 0;
    if (script->status != URO_OK)
        return 0;
    lock_script(script);
    if (script->program)
        uses_task(script, &uses);
    else
        run_locked_task(script, uses_task, &uses);
    unlock_script(script);
    return uses;
}

void uro_free(uro_script *script) {
    if (!script)
        return;
    close_tiers(script);
    lock_script(script);
    unload_object(script);
    free_closures(script);
    free_functions(script);
    unlock_script(script);
    close_lock(script);
    FOR_EACH (pipe, script->unit.pipes)
        if (pipe->path.length)
            close(pipe->descriptor);
    free(script->cache.file);
    arena_free(&script->unit.arena);
    free(script);
}

typedef struct {
    uro_form form;
    const char **text;
} Emission;

static uro_status emit_task(uro_script *script, void *data) {
    const Emission *emission = data;
    need_program(script);
    if (emission->form == URO_TYPED_TREE) {
        *emission->text = describe_program(&script->unit, script->program);
        return URO_OK;
    }
    Request request = {
        .kind = OUTPUT_ASSEMBLY, .cpu = script->options.cpu, .level = level_number(script)};
    EntryPointRequest entry_point = {.function = script->program->expression,
                                     .entry_symbol = "expression"};
    request.entry_points = &entry_point;
    request.entry_point_count = entry_point.function != NULL;
    if (emission->form == URO_EXPLANATION) { // of a run
        request.kind = OUTPUT_EXPLANATION;
        request.cpu = HOST_CPU;
    }
    if (emission->form == URO_LLVM_IR)
        request.kind = script->options.level >= URO_O1 ? OUTPUT_OPTIMISED_IR : OUTPUT_LOWERED_IR;
    *emission->text = generate(script, request).bytes;
    return *emission->text ? URO_OK : URO_COMPILE_ERROR;
}

uro_status uro_emit(uro_script *script, uro_form form, const char **text) {
    *text = NULL;
    if (script->status != URO_OK)
        return script->status;
    return run_locked_task(script, emit_task, &(Emission){form, text});
}
