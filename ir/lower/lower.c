// Sets the lowering up, and chooses what the module holds: a kernel, entry points, the script or a
// hot part of it.
#include "ir/lower/lower.h"

#include "ir/analysis/effects.h"
#include "ir/batch/kernel.h"
#include "ir/host/host.h"
#include "ir/lower/abi.h"
#include "ir/lower/constant.h"
#include "ir/lower/debug.h"
#include "ir/lower/frame.h"
#include "ir/lower/function.h"
#include "ir/lower/large.h"
#include "ir/lower/stack.h"
#include "ir/lower/statement.h"
#include "ir/lower/type.h"
#include "ir/speculate/speculate.h"
#include "ir/tiers/tiers.h"
#include "runtime/host/batch.h"

#include <string.h>

static void lower_main(Lowering *lowering, LLVMValueRef entry) {
    LLVMTypeRef parameters[] = {lowering->half, lowering->pointer};
    LLVMValueRef function = LLVMAddFunction(lowering->module, "main",
                                            LLVMFunctionType(lowering->half, parameters, 2, false));
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, function, false);
    LLVMSetValueName2(LLVMGetParam(function, 0), "argc", strlen("argc"));
    const char *path = lowering->unit->path;
    bool has_files = lowering->unit->sections.count > 1;
    LLVMValueRef names =
        has_files ? file_table(lowering) : constant_string(lowering, path, strlen(path));
    LLVMBuildRet(lowering->builder,
                 CALL(lowering, lowering->half, has_files ? "urt_main_of_files" : "urt_main",
                      LLVMGetParam(function, 0), LLVMGetParam(function, 1), entry, names));
    end_function(lowering, outer);
}

static void lower_kernel(Lowering *lowering) {
    lower_batch(lowering);
    unsigned effects = effects_of_entry(lowering->analysis, lowering->program->expression);
    note_stack(lowering, LLVMGetNamedGlobal(lowering->module, lowering->options.batch->symbol),
               offsetof(BatchKernel, flags),
               stack_for_module(lowering, measure_stack(lowering), effects));
}

static void lower_module(Lowering *lowering) {
    LowerOptions options = lowering->options;
    start_types(lowering);
    start_slots(lowering);
    start_functions(lowering);
    begin_debug_info(lowering);
    if (has_tiers(lowering))
        declare_spot_table(lowering);
    if (options.hot_part) {
        lower_hot_part(lowering);
        measure_stack(lowering); // for what it keeps from being inlined
    } else if (options.batch) {
        lower_kernel(lowering);
    } else if (options.entry_point_count) {
        lower_entry_points(lowering);
    } else {
        LLVMValueRef entry = lower_script(lowering, lowering->program->script);
        if (options.tiers)
            define_spot_table(lowering);
        entry = provide_stack(lowering, entry);
        if (options.with_main)
            lower_main(lowering, entry);
    }
    erase_large_loads(lowering);
}

// The builders are freed before the arena's jump is passed on.
void lower_program(const Analysis *analysis, OptimisationLog *log, LowerOptions options,
                   LLVMModuleRef module) {
    const Program *program = analysis->program;
    Arena *arena = analysis->arena;
    Lowering *lowering = NEW(arena, Lowering);
    *lowering = (Lowering){
        .unit = log->unit,
        .arena = arena,
        .program = program,
        .analysis = analysis,
        .log = log,
        .options = options,
        .llvm = LLVMGetModuleContext(module),
        .module = module,
        .speculated = NEW_ARRAY(arena, SpeculatedNode, program->node_count),
    };
    lowering->builder = LLVMCreateBuilderInContext(lowering->llvm);
    lowering->side_builder = LLVMCreateBuilderInContext(lowering->llvm);
    jmp_buf stop, *outer = arena->out_of_memory;
    volatile bool is_whole = false;
    arena->out_of_memory = &stop;
    if (setjmp(stop) == 0) {
        lower_module(lowering);
        is_whole = true;
    }
    arena->out_of_memory = outer;
    end_debug_info(lowering);
    LLVMDisposeBuilder(lowering->builder);
    LLVMDisposeBuilder(lowering->side_builder);
    if (!is_whole)
        longjmp(*outer, 1);
}
