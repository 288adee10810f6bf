// The functions of uro.h that drive the compiler. Each hands its work to a task (see script.h);
// running a script is in run.c.
#include "jit/cache.h"
#include "jit/file.h"
#include "jit/link.h"
#include "jit/load.h"
#include "jit/target.h"

#include <stdlib.h>
#include <string.h>

const char *uro_version(void) {
    return URO_VERSION_TEXT;
}

typedef struct {
    const char *name;
    const char *bytes;
    size_t length;
} Source;

static const char *keep(uro_script *script, const char *text) {
    return arena_copy_text(&script->unit.arena, text, strlen(text));
}

int level_number(const uro_script *script) {
    uro_level level = script->options.level;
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
static bool cache_spares_checking(uro_script *script) {
    if (!script->options.cache_directory)
        return false;
    CacheEntry entry = find_in_cache(script);
    script->object = entry.object;
    end_phase(script, URO_PHASE_CACHE);
    return entry.object.bytes && !entry.has_warnings;
}

static uro_status compile_task(uro_script *script, void *data) {
    const Source *source = data;
    uro_options *options = &script->options;
    script->name = keep(script, source->name);
    options->cpu = keep(script, options->cpu ? options->cpu : BASELINE_CPU);
    if (options->cache_directory)
        options->cache_directory = keep(script, options->cache_directory);
    if (!check_cpu(script, options->cpu))
        return URO_USAGE_ERROR;
    if ((unsigned)options->level > URO_O3)
        return fail_task(script, URO_USAGE_ERROR, "unknown optimisation level");

    Unit *unit = &script->unit;
    if (unit_read_source(unit, script->name, source->bytes, source->length) &&
        !cache_spares_checking(script))
        need_program(script);
    script->has_warnings = unit->diagnostics.count > 0;
    publish_diagnostics(script);
    return unit->error_count == 0 ? URO_OK : URO_COMPILE_ERROR;
}

uro_script *uro_compile(const char *name, const char *source, size_t length,
                        const uro_options *options) {
    uro_script *script = calloc(1, sizeof *script);
    if (!script)
        return NULL;
    if (options)
        script->options = *options;
#ifdef URO_SANITIZE
    script->options.verify = true;
#endif
    script->name = "";
    start_phases(script);
    script->status = run_deep_task(script, compile_task, &(Source){name, source, length});
    return script;
}

uro_status uro_check(uro_script *script) {
    return script->status;
}

void uro_free(uro_script *script) {
    if (!script)
        return;
    unload_object(script);
    free(script->cache_file);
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
    if (emission->form == URO_LLVM_IR)
        request.kind = script->options.level >= URO_O1 ? OUTPUT_OPTIMISED_IR : OUTPUT_LOWERED_IR;
    *emission->text = generate(script, request).bytes;
    return *emission->text ? URO_OK : URO_COMPILE_ERROR;
}

uro_status uro_emit(uro_script *script, uro_form form, const char **text) {
    *text = NULL;
    if (script->status != URO_OK)
        return script->status;
    start_phases(script);
    return run_deep_task(script, emit_task, &(Emission){form, text});
}
