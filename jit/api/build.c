// `uro_build`: chooses what goes into each product, and writes it.
#include "jit/file.h"
#include "jit/link/export.h"
#include "jit/link/link.h"

typedef struct {
    uro_product product;
    const char *path;
} Build;

static uro_status write_code(uro_script *script, const Build *build, const Exports *exports) {
    bool has_exports = exports->entry_points.count > 0;
    if (has_exports)
        warn_of_statements(script);
    Request request = {.kind = OUTPUT_OBJECT,
                       .cpu = script->options.cpu,
                       .level = level_number(script),
                       .with_main = !has_exports,
                       .may_divide = build->product == URO_EXECUTABLE,
                       .entry_points = exports->entry_points.items,
                       .entry_point_count = exports->entry_points.count,
                       .export_prefix = has_exports ? exports->prefix : NULL};
    Output object = generate(script, request);
    if (!object.bytes)
        return URO_COMPILE_ERROR;
    uro_status status = build->product == URO_OBJECT
                            ? write_whole_file(script, build->path, object, 0666)
                            : link_product(script, object, build->product, build->path);
    end_phase(script, URO_PHASE_LINK);
    return status;
}

static uro_status build_task(uro_script *script, void *data) {
    const Build *build = data;
    if ((unsigned)build->product > URO_HEADER || !build->path)
        return fail_task(script, URO_USAGE_ERROR, "a build needs a known product and a path");
    if (is_same_file(build->path, script->name))
        return fail_task(script, URO_USAGE_ERROR, "writing `%s` would overwrite the script itself",
                         build->path);
    if (script->unit.host.prelude)
        return fail_task(script, URO_USAGE_ERROR,
                         "an expression, or a script with callbacks, runs only in its host");
    need_program(script);
    FOR_EACH (section, script->unit.sections)
        if (section->kind == SECTION_USED && is_same_file(build->path, section->real_path))
            return fail_task(script, URO_USAGE_ERROR,
                             "writing `%s` would overwrite a file that the script uses",
                             build->path);
    Exports exports = {0};
    if (build->product != URO_EXECUTABLE && !find_exports(script, &exports))
        return URO_COMPILE_ERROR;
    if (build->product >= URO_SHARED_LIBRARY && !exports.entry_points.count)
        return fail_task(script, URO_COMPILE_ERROR,
                         "there is nothing to put in a %s: write `export` before a `function`",
                         build->product == URO_HEADER ? "header" : "shared library");
    if (build->product == URO_HEADER)
        return write_whole_file(script, build->path, write_header(script, &exports), 0666);
    return write_code(script, build, &exports);
}

uro_status uro_build(uro_script *script, uro_product product, const char *path) {
    if (script->status != URO_OK)
        return script->status;
    return run_locked_task(script, build_task, &(Build){product, path});
}
