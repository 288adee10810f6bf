// Takes a typed tree through LLVM: lower, verify, optimise, emit. Each call has an LLVM context of
// its own, which is gone when it returns, so only the finished bytes stay in memory.
#include "jit/generate.h"

#include "ir/analysis/explain.h"
#include "ir/lower/lower.h"
#include "ir/tiers/plan.h"
#include "jit/baseline.h"
#include "jit/budget.h"
#include "jit/debug.h"
#include "jit/divide.h"
#include "jit/optimise.h"
#include "jit/target.h"
#include "jit/tier.h"

#include <limits.h>
#include <llvm-c/Analysis.h>
#include <string.h>

// The LLVM objects are kept here so that they can be freed however the work ends.
typedef struct {
    Request request;
    OptimisationLog log;
    LLVMContextRef context;
    LLVMModuleRef module;
    Machine machine;
    LLVMMemoryBufferRef buffer;
    char *text;       // the printed IR, or a complaint
    char *llvm_error; // the first that reached the diagnostic handler
    Output output;
} Generator;

// Without a handler LLVM would print, and exit on an error. Its remarks and warnings are about
// code that the user did not write.
static void keep_first_error(LLVMDiagnosticInfoRef diagnostic, void *data) {
    Generator *generator = data;
    if (LLVMGetDiagInfoSeverity(diagnostic) == LLVMDSError && !generator->llvm_error)
        generator->llvm_error = LLVMGetDiagInfoDescription(diagnostic);
}

static bool is_ir(OutputKind kind) {
    return kind == OUTPUT_LOWERED_IR || kind == OUTPUT_OPTIMISED_IR;
}

// The IR as it was lowered shows each cast, and a debugger can stop in each function. All tiers
// are lowered from one tree.
static const Analysis *analyse_for(uro_script *script, OptimisationLog *log, LowerOptions options) {
    Optimisations left_out = options.show_casts ? 1U << OPTIMISATION_FOLD : 0;
    if (options.show_casts || options.debug_info || level_number(script) == 0)
        left_out |= 1U << OPTIMISATION_INLINE;
    return analyse_script(script, log, left_out);
}

// A run may find any loop hot, so the explanation is of what would be done with each.
static bool explains_tiers(const uro_script *script, Request request) {
    return request.kind == OUTPUT_EXPLANATION && may_run_in_tiers(script) &&
           !script->program->has_foreign_functions;
}

static bool lower(uro_script *script, Generator *generator) {
    OutputKind kind = generator->request.kind;
    LLVMContextSetDiscardValueNames(generator->context, !is_ir(kind));
    generator->module = LLVMModuleCreateWithNameInContext(script->name, generator->context);
    set_module_target(generator->module);
    bool is_product = generator->request.with_main || generator->request.export_prefix;
    bool runs_here = kind == OUTPUT_OBJECT && !is_product;
    LowerOptions options = {
        .debug_info = runs_here ? script->observers.is_debugged : script->options.debug_info,
        .optimise = generator->request.level > 0,
        .takes_all_as_hot = explains_tiers(script, generator->request),
        .tiers = generator->request.tiers,
        .hot_part = generator->request.hot_part,
        .show_casts = kind == OUTPUT_LOWERED_IR,
        .with_main = generator->request.with_main,
        .lacks_fma = !has_fma(generator->request.cpu),
        .is_interruptible = !script->options.uninterruptible,
        .entry_points = generator->request.entry_points,
        .export_prefix = generator->request.export_prefix,
        .entry_point_count = generator->request.entry_point_count,
        .batch = generator->request.batch,
    };
    lower_program(analyse_for(script, &generator->log, options), &generator->log, options,
                  generator->module);
    if (options.debug_info || (kind == OUTPUT_OBJECT && is_product))
        make_unwindable(generator->module, options.debug_info);
    publish_diagnostics(script);
    end_phase(script, URO_PHASE_LOWER);
    return script->unit.error_count == 0;
}

static bool verify(uro_script *script, Generator *generator) {
    if (LLVMVerifyModule(generator->module, LLVMReturnStatusAction, &generator->text)) {
        fail_task(script, URO_COMPILE_ERROR, "internal error: invalid IR: %s", generator->text);
        return false;
    }
    LLVMDisposeMessage(generator->text);
    generator->text = NULL;
    return true;
}

static void add_output(uro_script *script, Generator *generator, const char *bytes, size_t length) {
    enum { OBJECT_ALIGNMENT = 16 };
    Output first = generator->output;
    size_t start = (first.length + OBJECT_ALIGNMENT - 1) / OBJECT_ALIGNMENT * OBJECT_ALIGNMENT;
    char *both = arena_allocate(&script->unit.arena, start + length + 1);
    if (first.bytes)
        memcpy(both, first.bytes, first.length);
    memcpy(both + start, bytes, length);
    generator->output = (Output){.bytes = both, .length = start + length, .second = start};
}

int list_objects(Output output, Output objects[2]) {
    objects[0] =
        (Output){.bytes = output.bytes, .length = output.second ? output.second : output.length};
    objects[1] =
        (Output){.bytes = output.bytes + output.second, .length = output.length - output.second};
    return output.second ? 2 : 1;
}

static bool emit(uro_script *script, Generator *generator) {
    if (is_ir(generator->request.kind)) {
        generator->text = LLVMPrintModuleToString(generator->module);
        add_output(script, generator, generator->text, strlen(generator->text));
        return true;
    }
    LLVMCodeGenFileType type =
        generator->request.kind == OUTPUT_ASSEMBLY ? LLVMAssemblyFile : LLVMObjectFile;
    LLVMDisposeMemoryBuffer(generator->buffer);
    generator->buffer = NULL;
    if (!emit_code(generator->machine.llvm, generator->module, type, &generator->text,
                   &generator->buffer)) {
        fail_task(script, URO_COMPILE_ERROR, "LLVM failed: %s", generator->text);
        return false;
    }
    add_output(script, generator, LLVMGetBufferStart(generator->buffer),
               LLVMGetBufferSize(generator->buffer));
    return true;
}

static void choose_machine(Generator *generator, int level) {
    static const LLVMCodeGenOptLevel levels[] = {LLVMCodeGenLevelNone, LLVMCodeGenLevelLess,
                                                 LLVMCodeGenLevelDefault,
                                                 LLVMCodeGenLevelAggressive};
    return_machine(generator->machine);
    generator->machine = borrow_machine(generator->request.cpu, levels[level]);
}

static bool emit_baseline_code(uro_script *script, Generator *generator) {
    show_baseline_code(generator->module);
    choose_machine(generator, 0);
    bool done = emit(script, generator);
    show_optimised_code(generator->module);
    end_phase(script, URO_PHASE_GENERATE);
    return done;
}

// The thorough code generator would take several times as long as all the rest.
static bool prepare_baseline_tier(uro_script *script, Generator *generator) {
    if (generator->request.is_baseline)
        *generator->request.is_baseline = true;
    choose_machine(generator, 0);
    bool done = tidy_module(script, generator->module, generator->machine.llvm);
    prepare_baseline_code(generator->module);
    end_phase(script, URO_PHASE_OPTIMISE);
    return done;
}

// For `optnone` functions an optimising machine uses the quick instruction selector and skips most
// of its passes, but keeps its good register allocator, which is what a loop needs most.
static bool prepare_draft(uro_script *script, Generator *generator) {
    choose_machine(generator, 1);
    bool done = draft_module(script, generator->module, generator->machine.llvm);
    prepare_baseline_code(generator->module);
    end_phase(script, URO_PHASE_OPTIMISE);
    return done;
}

static bool optimise(uro_script *script, Generator *generator) {
    LLVMModuleRef module = generator->module;
    int level = generator->request.level;
    int room = enter_llvm(script, module);
    if (generator->request.may_use_baseline && suits_baseline_tier(module))
        return prepare_baseline_tier(script, generator);
    if (room != INT_MAX && !fit_code_to_optimise(&script->unit.arena, module, room)) {
        if (generator->request.hot_part) // the run stays in the code that it has
            return false;
        script->cache.is_shunned = true; // a host without the bound should get better code
    }
    if (generator->request.hot_part &&
        (generator->request.hot_part->is_draft || nests_too_deeply(module)))
        return prepare_draft(script, generator);
    if (!generator->request.hot_part &&
        !choose_code_to_optimise(&script->unit.arena, module, level == 3))
        level = 0;
    prepare_baseline_code(module);
    if (level > 0 && generator->request.may_divide && has_much_baseline_code(module) &&
        !emit_baseline_code(script, generator))
        return false;
    choose_machine(generator, level);
    if (level == 0)
        return true;
    bool done = optimise_module(script, module, generator->machine.llvm, level);
    end_phase(script, URO_PHASE_OPTIMISE);
    return done;
}

static bool explain(uro_script *script, Generator *generator) {
    LLVMModuleRef module = generator->module;
    choose_code_to_optimise(&script->unit.arena, module, generator->request.level == 3);
    FOR_EACH (remark, generator->log.remarks) {
        if (remark->symbol && !is_to_be_optimised(LLVMGetNamedFunction(module, remark->symbol))) {
            remark->is_done = false;
            remark->text = "its code is past the optimiser's budget, which only -O3 lifts";
        }
    }
    const char *text = explain_program(&generator->log, script->program);
    add_output(script, generator, text, strlen(text));
    return true;
}

static uro_status run_generator(uro_script *script, void *data) {
    Generator *generator = data;
    OutputKind kind = generator->request.kind;
    if (kind == OUTPUT_EXPLANATION)
        return lower(script, generator) && explain(script, generator) ? URO_OK : URO_COMPILE_ERROR;
    if (kind == OUTPUT_PLAN) {
        generator->output.bytes = "";
        return lower(script, generator) ? URO_OK : URO_COMPILE_ERROR;
    }
    // Invalid IR is printed as it is, since seeing it is how the fault gets found.
    bool verified = kind != OUTPUT_LOWERED_IR && (script->options.verify || kind != OUTPUT_OBJECT);
    bool done = lower(script, generator) && (!verified || verify(script, generator)) &&
                (kind == OUTPUT_LOWERED_IR || optimise(script, generator)) &&
                (!verified || verify(script, generator)) && emit(script, generator);
    if (generator->llvm_error)
        return fail_task(script, URO_COMPILE_ERROR, "LLVM failed: %s", generator->llvm_error);
    return done ? URO_OK : URO_COMPILE_ERROR;
}

Output generate(uro_script *script, Request request) {
    Generator generator = {
        .request = request,
        .log = {&script->unit, script->middle.off, request.kind == OUTPUT_EXPLANATION, {0}},
        .context = LLVMContextCreate()};
    LLVMContextSetDiagnosticHandler(generator.context, keep_first_error, &generator);
    begin_generating(script);
    uro_status status = run_task(script, run_generator, &generator);
    end_bound(script);

    LLVMDisposeMessage(generator.llvm_error);
    LLVMDisposeMessage(generator.text);
    LLVMDisposeMemoryBuffer(generator.buffer);
    return_machine(generator.machine);
    LLVMContextDispose(generator.context); // and the module with it
    end_phase(script, URO_PHASE_GENERATE);
    return status == URO_OK ? generator.output : (Output){0};
}
