// Sets the lowering up, and chooses what the module holds: a kernel, entry points, the script or a
// hot part of it.
#include "ir/lower/lower.h"

#include "ir/batch/kernel.h"
#include "ir/host/host.h"
#include "ir/lower/abi.h"
#include "ir/lower/constant.h"
#include "ir/lower/debug.h"
#include "ir/lower/frame.h"
#include "ir/lower/function.h"
#include "ir/lower/statement.h"
#include "ir/lower/type.h"
#include "ir/speculate/speculate.h"
#include "ir/tiers/tiers.h"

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

void lower_program(const Analysis *analysis, OptimisationLog *log, LowerOptions options,
                   LLVMModuleRef module) {
    const Program *program = analysis->program;
    Lowering lowering = {
        .unit = log->unit,
        .arena = analysis->arena,
        .program = program,
        .analysis = analysis,
        .log = log,
        .options = options,
        .llvm = LLVMGetModuleContext(module),
        .module = module,
        .speculated = NEW_ARRAY(analysis->arena, SpeculatedNode, program->node_count),
    };
    lowering.builder = LLVMCreateBuilderInContext(lowering.llvm);
    start_types(&lowering);
    start_slots(&lowering);
    start_functions(&lowering);
    begin_debug_info(&lowering);
    if (has_tiers(&lowering))
        declare_spot_table(&lowering);
    if (options.hot_part) {
        lower_hot_part(&lowering);
    } else if (options.batch) {
        lower_batch(&lowering);
    } else if (options.entry_point_count) {
        lower_entry_points(&lowering);
    } else {
        LLVMValueRef entry = lower_script(&lowering, program->script);
        if (options.with_main)
            lower_main(&lowering, entry);
        if (options.tiers)
            define_spot_table(&lowering);
    }
    end_debug_info(&lowering);
    LLVMDisposeBuilder(lowering.builder);
}
