// Uro's own stages count what they take, and look at the clock as they do. LLVM is given only as
// much as should fit what is left by then, judged by the size of the module.
#include "jit/bound.h"

#include "jit/module.h"
#include "jit/script.h"

#include <limits.h>
#include <math.h>

// What LLVM takes for an instruction as it is lowered, with room to spare for a slow machine.
static const double BASELINE_SECONDS = 15e-6, OPTIMISED_SECONDS = 400e-6;
static const double BASELINE_BYTES = 1300, OPTIMISED_BYTES = 5000;

static void start_allowance(uro_script *script) {
    double seconds = script->options.compile_seconds;
    uint64_t bytes = script->options.compile_memory;
    script->unit.arena.allowance =
        (Allowance){.is_active = seconds > 0 || bytes,
                    .deadline = seconds > 0 ? steady_seconds() + seconds : INFINITY,
                    .bytes = bytes ? bytes : SIZE_MAX};
}

// A session's checker lives on, so it must not be left in the middle of an entry.
void begin_bound(uro_script *script) {
    if (!script->unit.host.is_session)
        start_allowance(script);
}

void begin_generating(uro_script *script) {
    if (!script->unit.arena.allowance.is_active)
        start_allowance(script);
}

void end_bound(uro_script *script) {
    script->unit.arena.allowance = (Allowance){0};
}

static uro_status report_task(uro_script *script, void *data) {
    if (*(const Excess *)data == EXCESS_TIME)
        return fail_task(script, URO_COMPILE_ERROR,
                         "this takes too long to compile: the limit is %g s",
                         script->options.compile_seconds);
    return fail_task(script, URO_COMPILE_ERROR,
                     "this takes too much memory to compile: the limit is %ju bytes",
                     (uintmax_t)script->options.compile_memory);
}

bool report_excess(uro_script *script) {
    Excess excess = script->unit.arena.allowance.excess;
    end_bound(script);
    if (excess == EXCESS_NONE)
        return false;
    script->has_passed_bound = !script->unit.host.is_session;
    script->middle.is_stale = true;
    run_task(script, report_task, &excess);
    return true;
}

static double size_of_module(LLVMModuleRef module) {
    enum { FUNCTION_SIZE = 20, GLOBAL_SIZE = 2 };
    int64_t size = 0;
    FOR_EACH_FUNCTION (function, module) {
        size += LLVMIsDeclaration(function) ? 0 : FUNCTION_SIZE;
        FOR_EACH_BLOCK (block, function)
            FOR_EACH_INSTRUCTION (instruction, block)
                size += 1 + LLVMGetNumOperands(instruction) / 4;
    }
    for (LLVMValueRef each = LLVMGetFirstGlobal(module); each; each = LLVMGetNextGlobal(each))
        size += GLOBAL_SIZE;
    return (double)size;
}

int enter_llvm(uro_script *script, LLVMModuleRef module) {
    Arena *arena = &script->unit.arena;
    if (!arena->allowance.is_active)
        return INT_MAX;
    double size = size_of_module(module);
    double bytes = (double)arena->allowance.bytes - size * BASELINE_BYTES;
    double seconds = arena->allowance.deadline - steady_seconds() - size * BASELINE_SECONDS;
    if (bytes < 0 || seconds < 0)
        arena_exceed(arena, bytes < 0 ? EXCESS_MEMORY : EXCESS_TIME);
    end_bound(script);
    return (int)fmin(fmin(bytes / OPTIMISED_BYTES, seconds / OPTIMISED_SECONDS), INT_MAX);
}
