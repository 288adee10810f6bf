// Links an object into this process with ORC. The object's references to the runtime are answered
// from a table that the build generates, so the host needs to export no symbols.
#include "jit/load.h"

#include "ir/lower/lower.h"
#include "ir/rewrite/runtime_symbols.h"
#include "jit/debug.h"

#include "jit/generate.h"
#include "jit/target.h"

#include <stdlib.h>
#include <string.h>

static LLVMErrorRef define_symbols(LLVMOrcJITDylibRef library, LLVMOrcCSymbolMapPair *pairs,
                                   size_t count) {
    LLVMOrcMaterializationUnitRef unit = LLVMOrcAbsoluteSymbols(pairs, count);
    LLVMErrorRef error = LLVMOrcJITDylibDefine(library, unit);
    if (error)
        LLVMOrcDisposeMaterializationUnit(unit);
    return error;
}

// ORC calls this with the names that it lacks, so a run pays only for the symbols that it uses.
static LLVMErrorRef define_runtime_symbols(LLVMOrcDefinitionGeneratorRef generator, void *data,
                                           LLVMOrcLookupStateRef *state, LLVMOrcLookupKind kind,
                                           LLVMOrcJITDylibRef library,
                                           LLVMOrcJITDylibLookupFlags flags,
                                           LLVMOrcCLookupSet wanted, size_t wanted_count) {
    (void)generator, (void)data, (void)state, (void)kind, (void)flags;
    LLVMOrcCSymbolMapPair *found = calloc(wanted_count, sizeof *found);
    if (!found)
        return LLVMCreateStringError("out of memory");
    size_t found_count = 0;
    for (size_t i = 0; i < wanted_count; i++) {
        const void *address = find_runtime_symbol(LLVMOrcSymbolStringPoolEntryStr(wanted[i].Name));
        if (!address)
            continue;
        LLVMOrcRetainSymbolStringPoolEntry(wanted[i].Name);
        found[found_count++] = (LLVMOrcCSymbolMapPair){
            wanted[i].Name,
            {(uintptr_t)address, {LLVMJITSymbolGenericFlagsExported, 0}},
        };
    }
    LLVMErrorRef error = found_count ? define_symbols(library, found, found_count) : NULL;
    free(found);
    return error;
}

static uro_status add_error(uro_script *script, void *error) {
    return llvm_succeeded(script, error) ? URO_OK : URO_COMPILE_ERROR;
}

// By default ORC prints these. A task of its own keeps the arena from jumping over ORC's frames.
static void report_session_error(void *script, LLVMErrorRef error) {
    run_task(script, add_error, error);
}

static LLVMOrcLLJITBuilderRef begin_jit(void) {
    // ORC only links here, but it wants a machine. This one spares it examining the host again.
    LLVMTargetMachineRef machine = create_target_machine(PORTABLE_CPU, LLVMCodeGenLevelNone);
    LLVMOrcLLJITBuilderRef builder = LLVMOrcCreateLLJITBuilder();
    LLVMOrcLLJITBuilderSetJITTargetMachineBuilder(
        builder, LLVMOrcJITTargetMachineBuilderCreateFromTargetMachine(machine));
    return builder;
}

static bool finish_jit(uro_script *script, LLVMOrcLLJITBuilderRef builder, LLVMOrcLLJITRef *jit) {
    if (!llvm_succeeded(script, LLVMOrcCreateLLJIT(jit, builder)))
        return false;
    LLVMOrcJITDylibAddGenerator(
        LLVMOrcLLJITGetMainJITDylib(*jit),
        LLVMOrcCreateCustomCAPIDefinitionGenerator(define_runtime_symbols, NULL, NULL));
    return true;
}

static bool create_jit(uro_script *script) {
    LLVMOrcLLJITBuilderRef builder = begin_jit();
    if (script->observers.is_debugged)
        announce_to_debuggers(builder);
    return finish_jit(script, builder, &script->code.jit);
}

static Pool jit_pool;

static bool borrow_jit(uro_script *script) {
    script->code.jit = script->observers.is_debugged ? NULL : take_from_pool(&jit_pool);
    if (!script->code.jit && !create_jit(script))
        return false;
    LLVMOrcExecutionSessionSetErrorReporter(LLVMOrcLLJITGetExecutionSession(script->code.jit),
                                            report_session_error, script);
    return true;
}

// Unmaps the code and forgets every name, which leaves the linker as good as new.
static void return_jit(LLVMOrcLLJITRef jit, bool may_be_kept) {
    LLVMErrorRef error = LLVMOrcJITDylibClear(LLVMOrcLLJITGetMainJITDylib(jit));
    LLVMOrcSymbolStringPoolClearDeadEntries(
        LLVMOrcExecutionSessionGetSymbolStringPool(LLVMOrcLLJITGetExecutionSession(jit)));
    if (error || !may_be_kept || !keep_in_pool(&jit_pool, jit))
        LLVMConsumeError(LLVMOrcDisposeLLJIT(jit));
    LLVMConsumeError(error);
}

void *find_symbol(uro_script *script, const char *symbol) {
    LLVMOrcExecutorAddress address;
    return llvm_succeeded(script, LLVMOrcLLJITLookup(script->code.jit, &address, symbol))
               ? (void *)address
               : NULL;
}

bool define_symbol(uro_script *script, const char *symbol, void *address) {
    if (!script->code.jit && !borrow_jit(script))
        return false;
    LLVMOrcCSymbolMapPair pair = {LLVMOrcLLJITMangleAndIntern(script->code.jit, symbol),
                                  {(uintptr_t)address, {LLVMJITSymbolGenericFlagsExported, 0}}};
    return llvm_succeeded(script,
                          define_symbols(LLVMOrcLLJITGetMainJITDylib(script->code.jit), &pair, 1));
}

void *load_object(uro_script *script, Output object, const char *symbol) {
    if (!script->code.jit && !borrow_jit(script))
        return NULL;
    LLVMOrcJITDylibRef library = LLVMOrcLLJITGetMainJITDylib(script->code.jit);
    Output objects[2];
    int count = list_objects(object, objects);
    for (int i = 0; i < count; i++) {
        LLVMMemoryBufferRef buffer = LLVMCreateMemoryBufferWithMemoryRange(
            objects[i].bytes, objects[i].length, script->name, false);
        if (!llvm_succeeded(script, LLVMOrcLLJITAddObjectFile(script->code.jit, library, buffer)))
            return NULL;
    }
    void *address = find_symbol(script, symbol);
    for (int i = 0; address && i < count && script->observers.is_profiled; i++)
        add_to_perf_map(script, objects[i]);
    return address;
}

void *load_apart(uro_script *script, Output object, const char *symbol,
                 LLVMOrcLLJITBuilderObjectLinkingLayerCreatorFunction create_linker, void *data) {
    LLVMOrcLLJITBuilderRef builder = begin_jit();
    LLVMOrcLLJITBuilderSetObjectLinkingLayerCreator(builder, create_linker, data);
    LLVMOrcLLJITRef jit;
    if (!finish_jit(script, builder, &jit))
        return NULL;
    LLVMOrcExecutionSessionSetErrorReporter(LLVMOrcLLJITGetExecutionSession(jit),
                                            report_session_error, script);
    LLVMOrcExecutorAddress address = 0;
    LLVMErrorRef error = LLVMOrcLLJITAddObjectFile(
        jit, LLVMOrcLLJITGetMainJITDylib(jit),
        LLVMCreateMemoryBufferWithMemoryRange(object.bytes, object.length, script->name, false));
    if (!error)
        error = LLVMOrcLLJITLookup(jit, &address, symbol);
    bool is_linked = llvm_succeeded(script, error);
    LLVMConsumeError(LLVMOrcDisposeLLJIT(jit));
    return is_linked ? (void *)address : NULL;
}

void unload_object(uro_script *script) {
    if (script->code.jit)
        return_jit(script->code.jit, !script->observers.is_debugged);
    script->code.jit = NULL;
    script->code.run = NULL;
}
