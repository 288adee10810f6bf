// The checked tree stays as it is, for `uro emit typed`, for the host's view of the functions and
// for the later entries of a session. What is lowered is a rewritten copy.
#include "jit/middle.h"

#include "ir/rewrite/rewrite.h"
#include "jit/script.h"
#include "jit/task.h"

bool read_switches(uro_script *script) {
    Arena *arena = &script->unit.arena;
    const char *names = script->options.without;
    const char *unknown = names ? read_optimisations(arena, names, &script->middle.off) : NULL;
    script->options.without = NULL; // it need not outlive the call
    if (!unknown)
        return true;
    const char *known = "";
    for (int i = 0; i < OPTIMISATION_COUNT; i++)
        known = arena_format(arena, "%s%s, ", known, optimisation_names[i]);
    fail_task(script, URO_USAGE_ERROR, "there is no optimisation `%s`; the names are %sand `all`",
              unknown, known);
    return false;
}

const Analysis *analyse_script(uro_script *script, OptimisationLog *log, Optimisations left_out) {
    Middle *middle = &script->middle;
    Optimisations off = log->off;
    bool is_session = script->program->layout != NULL;
    if (middle->analysis && middle->analysed_without == (off | left_out) && !log->keeps_remarks &&
        !is_session && !middle->is_stale)
        return middle->analysis;
    log->off |= left_out;
    middle->analysis = analyse(&script->unit.arena, rewrite_program(script->program, log));
    middle->analysed_without = log->off;
    middle->is_stale = false;
    log->off = off;
    return middle->analysis;
}
