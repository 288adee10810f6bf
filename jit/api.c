// The functions of uro.h that drive the compiler. Each hands its work to a task (see script.h);
// running a script is in run.c.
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

static uro_status compile_task(uro_script *script, void *data) {
    const Source *source = data;
    uro_options *options = &script->options;
    script->name = keep(script, source->name);
    options->cpu = keep(script, options->cpu ? options->cpu : BASELINE_CPU);
    if (!check_cpu(script, options->cpu))
        return URO_USAGE_ERROR;
    if ((unsigned)options->level > URO_O3)
        return fail_task(script, URO_USAGE_ERROR, "unknown optimisation level");

    // The checker runs after errors of syntax too, so that one run reports all that it can.
    Unit *unit = &script->unit;
    if (unit_read_source(unit, script->name, source->bytes, source->length))
        script->program = check_script(unit, parse_script(unit));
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
    arena_free(&script->unit.arena);
    free(script);
}

typedef struct {
    uro_form form;
    const char **text;
} Emission;

static uro_status emit_task(uro_script *script, void *data) {
    const Emission *emission = data;
    if (emission->form == URO_TYPED_TREE) {
        *emission->text = describe_program(&script->unit, script->program);
        return URO_OK;
    }
    Request request = {.kind = OUTPUT_ASSEMBLY, .cpu = script->options.cpu};
    if (emission->form == URO_LLVM_IR)
        request.kind = script->options.level >= URO_O1 ? OUTPUT_OPTIMISED_IR : OUTPUT_LOWERED_IR;
    *emission->text = generate(script, request).bytes;
    return *emission->text ? URO_OK : URO_COMPILE_ERROR;
}

uro_status uro_emit(uro_script *script, uro_form form, const char **text) {
    *text = NULL;
    if (script->status != URO_OK)
        return script->status;
    return run_deep_task(script, emit_task, &(Emission){form, text});
}

typedef struct {
    uro_product product;
    const char *path;
} Build;

static uro_status build_task(uro_script *script, void *data) {
    const Build *build = data;
    if (is_same_file(build->path, script->name))
        return fail_task(script, URO_USAGE_ERROR, "writing `%s` would overwrite the script itself",
                         build->path);
    Request request = {.kind = OUTPUT_OBJECT, .cpu = script->options.cpu, .with_main = true};
    Output object = generate(script, request);
    if (!object.bytes)
        return URO_COMPILE_ERROR;
    return build->product == URO_OBJECT ? write_whole_file(script, build->path, object, 0666)
                                        : link_executable(script, object, build->path);
}

uro_status uro_build(uro_script *script, uro_product product, const char *path) {
    if (script->status != URO_OK)
        return script->status;
    return run_deep_task(script, build_task, &(Build){product, path});
}
