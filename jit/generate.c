// Takes a typed tree through LLVM: lower, verify, optimise, emit. Each call has an LLVM context of
// its own, which is gone when it returns, so only the finished bytes stay in memory.
#include "jit/generate.h"

#include "ir/lower.h"
#include "jit/optimise.h"
#include "jit/target.h"

#include <llvm-c/Analysis.h>
#include <string.h>

// The LLVM objects are kept here so that they can be freed however the work ends.
typedef struct {
    Request request;
    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMTargetMachineRef machine;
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

static int level_number(uro_level level) {
    return level == URO_DEFAULT_LEVEL ? 2 : (int)level - URO_O0;
}

static bool is_ir(OutputKind kind) {
    return kind == OUTPUT_LOWERED_IR || kind == OUTPUT_OPTIMISED_IR;
}

static bool lower(uro_script *script, Generator *generator) {
    OutputKind kind = generator->request.kind;
    LLVMContextSetDiscardValueNames(generator->context, !is_ir(kind));
    generator->module = LLVMModuleCreateWithNameInContext(script->name, generator->context);
    set_module_target(generator->module);
    LowerOptions options = {
        .optimise = script->options.level != URO_O0,
        .show_casts = kind == OUTPUT_LOWERED_IR,
        .with_main = generator->request.with_main,
    };
    lower_program(&script->unit, script->program, options, generator->module);
    publish_diagnostics(script);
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

static bool optimise(uro_script *script, Generator *generator) {
    static const LLVMCodeGenOptLevel levels[] = {LLVMCodeGenLevelNone, LLVMCodeGenLevelLess,
                                                 LLVMCodeGenLevelDefault,
                                                 LLVMCodeGenLevelAggressive};
    int level = has_code_to_optimise(generator->module) ? level_number(script->options.level) : 0;
    generator->machine = create_target_machine(generator->request.cpu, levels[level]);
    return level == 0 || optimise_module(script, generator->module, generator->machine, level);
}

static bool emit(uro_script *script, Generator *generator) {
    Output output;
    if (is_ir(generator->request.kind)) {
        generator->text = LLVMPrintModuleToString(generator->module);
        output = (Output){generator->text, strlen(generator->text)};
    } else {
        LLVMCodeGenFileType type =
            generator->request.kind == OUTPUT_ASSEMBLY ? LLVMAssemblyFile : LLVMObjectFile;
        if (LLVMTargetMachineEmitToMemoryBuffer(generator->machine, generator->module, type,
                                                &generator->text, &generator->buffer)) {
            fail_task(script, URO_COMPILE_ERROR, "LLVM failed: %s", generator->text);
            return false;
        }
        output =
            (Output){LLVMGetBufferStart(generator->buffer), LLVMGetBufferSize(generator->buffer)};
    }
    generator->output.bytes = arena_copy_text(&script->unit.arena, output.bytes, output.length);
    generator->output.length = output.length;
    return true;
}

static uro_status run_generator(uro_script *script, void *data) {
    Generator *generator = data;
    OutputKind kind = generator->request.kind;
    // Invalid IR is printed as it is, since seeing it is how the fault gets found.
    bool verified = kind != OUTPUT_LOWERED_IR && (script->options.verify || kind != OUTPUT_OBJECT);
    bool done = lower(script, generator) && (!verified || verify(script, generator)) &&
                (kind == OUTPUT_LOWERED_IR || optimise(script, generator)) &&
                emit(script, generator);
    if (generator->llvm_error)
        return fail_task(script, URO_COMPILE_ERROR, "LLVM failed: %s", generator->llvm_error);
    return done ? URO_OK : URO_COMPILE_ERROR;
}

Output generate(uro_script *script, Request request) {
    Generator generator = {.request = request, .context = LLVMContextCreate()};
    LLVMContextSetDiagnosticHandler(generator.context, keep_first_error, &generator);
    uro_status status = run_task(script, run_generator, &generator);

    LLVMDisposeMessage(generator.llvm_error);
    LLVMDisposeMessage(generator.text);
    LLVMDisposeMemoryBuffer(generator.buffer);
    LLVMDisposeTargetMachine(generator.machine);
    LLVMContextDispose(generator.context); // and the module with it
    return status == URO_OK ? generator.output : (Output){0};
}
