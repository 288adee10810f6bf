// Optimises the functions of a module that are not `optnone`.
//
// The bitcode of runtime/hot/ is opened lazily and all of it is marked `available_externally`, so
// LLVM's linker reads only the bodies that the module asks for. They are inlined first and then
// dropped: a call that remains goes to the runtime's own copy, and no pass spends time on a helper.
#include "jit/optimise.h"

#include "jit/budget.h"
#include "jit/embedded_runtime.h"
#include "jit/module.h"
#include "jit/pipeline.h"

#include <llvm-c/BitReader.h>
#include <llvm-c/Core.h>
#include <llvm-c/Linker.h>
#include <llvm-c/Transforms/PassBuilder.h>

static void make_available_externally(LLVMValueRef global) {
    if (!LLVMIsDeclaration(global) && LLVMGetLinkage(global) == LLVMExternalLinkage)
        LLVMSetLinkage(global, LLVMAvailableExternallyLinkage);
}

// Marks the calls of `declared` that stand in code to be optimised and are not known to be rare.
static void mark_calls_to_inline(LLVMValueRef declared) {
    unsigned optnone = attribute_kind("optnone");
    unsigned cold = attribute_kind("cold");
    LLVMAttributeRef always_inline = LLVMCreateEnumAttribute(
        LLVMGetTypeContext(LLVMTypeOf(declared)), attribute_kind("alwaysinline"), 0);
    for (LLVMUseRef use = LLVMGetFirstUse(declared); use; use = LLVMGetNextUse(use)) {
        LLVMValueRef call = LLVMGetUser(use);
        if (!LLVMIsACallInst(call) || LLVMGetCalledValue(call) != declared)
            continue;
        LLVMValueRef caller = LLVMGetBasicBlockParent(LLVMGetInstructionParent(call));
        if (has_attribute(caller, optnone) ||
            LLVMGetCallSiteEnumAttribute(call, LLVMAttributeFunctionIndex, cold))
            continue;
        LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex, always_inline);
    }
}

// Returns false if the module calls `helper` with another type than it has.
static bool offer_helper(uro_script *script, LLVMModuleRef module, LLVMValueRef helper) {
    make_available_externally(helper);
    // Each call decides for itself: this attribute would inline into `optnone` functions too.
    LLVMRemoveEnumAttributeAtIndex(helper, LLVMAttributeFunctionIndex,
                                   attribute_kind("alwaysinline"));
    if (LLVMGetLinkage(helper) != LLVMAvailableExternallyLinkage)
        return true;

    size_t length;
    const char *name = LLVMGetValueName2(helper, &length);
    LLVMValueRef declared = LLVMGetNamedFunction(module, name);
    if (!declared)
        return true;
    if (LLVMGlobalGetValueType(declared) != LLVMGlobalGetValueType(helper)) {
        fail_task(script, URO_COMPILE_ERROR, "internal error: `%s` is declared with the wrong type",
                  name);
        return false;
    }
    if (!has_attribute(helper, attribute_kind("noinline")) &&
        !has_attribute(helper, attribute_kind("cold")))
        mark_calls_to_inline(declared);
    return true;
}

// LLVM reports a failure here to the context's diagnostic handler.
static bool link_helpers(uro_script *script, LLVMModuleRef module) {
    LLVMMemoryBufferRef bitcode = LLVMCreateMemoryBufferWithMemoryRange(
        (const char *)hot_bitcode, hot_bitcode_size, "runtime", false);
    LLVMModuleRef helpers;
    if (LLVMGetBitcodeModuleInContext2(LLVMGetModuleContext(module), bitcode, &helpers)) {
        LLVMDisposeMemoryBuffer(bitcode);
        return false;
    }
    for (LLVMValueRef helper = LLVMGetFirstFunction(helpers); helper;
         helper = LLVMGetNextFunction(helper)) {
        if (!offer_helper(script, module, helper)) {
            LLVMDisposeModule(helpers);
            return false;
        }
    }
    for (LLVMValueRef global = LLVMGetFirstGlobal(helpers); global;
         global = LLVMGetNextGlobal(global))
        make_available_externally(global);
    return !LLVMLinkModules2(module, helpers);
}

static bool run_passes(uro_script *script, LLVMModuleRef module, LLVMTargetMachineRef machine,
                       const char *passes, bool vectorises) {
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    LLVMPassBuilderOptionsSetLoopVectorization(options, vectorises);
    LLVMPassBuilderOptionsSetLoopInterleaving(options, vectorises);
    LLVMPassBuilderOptionsSetSLPVectorization(options, vectorises);
    LLVMErrorRef error = LLVMRunPasses(module, passes, machine, options);
    LLVMDisposePassBuilderOptions(options);
    return llvm_succeeded(script, error);
}

bool optimise_module(uro_script *script, LLVMModuleRef module, LLVMTargetMachineRef machine,
                     int level) {
    const char *passes = choose_passes(&script->unit.arena, module, level);
    return link_helpers(script, module) && run_passes(script, module, machine, passes, level >= 2);
}

static void end_optimising(LLVMModuleRef module) {
    FOR_EACH_FUNCTION (function, module)
        if (is_to_be_optimised(function))
            leave_unoptimised(function);
}

bool draft_module(uro_script *script, LLVMModuleRef module, LLVMTargetMachineRef machine) {
    if (!link_helpers(script, module) ||
        !run_passes(script, module, machine, drafting_passes, false))
        return false;
    end_optimising(module);
    return true;
}

bool tidy_module(uro_script *script, LLVMModuleRef module, LLVMTargetMachineRef machine) {
    if (!run_passes(script, module, machine, tidying_passes, false))
        return false;
    end_optimising(module);
    return true;
}
