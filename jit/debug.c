// A debugger learns of JIT code by a breakpoint on `__jit_debug_register_code`, which LLVM calls
// with each object. ORC's default linker needs symbols exported from the host for that, and never
// withdraws an object, so a script that is debugged is linked by the older RuntimeDyld.
#include "jit/debug.h"

#include "jit/module.h"
#include "jit/script.h"

#include <llvm-c/ExecutionEngine.h>
#include <llvm-c/OrcEE.h>
#include <string.h>

extern const volatile unsigned char debugger_hook[] __asm__("__jit_debug_register_code");

// The breakpoint itself shows that a debugger is listening, at the cost of reading one byte.
static bool is_debugger_listening(void) {
    enum { BREAKPOINT_INSTRUCTION = 0xcc };
    return debugger_hook[0] == BREAKPOINT_INSTRUCTION;
}

void notice_observers(uro_script *script) {
    script->observers.is_debugged = script->options.debug_info || is_debugger_listening();
    script->observers.is_profiled = wants_perf_map(script->options.debug_info);
}

static LLVMOrcObjectLayerRef create_linker(void *data, LLVMOrcExecutionSessionRef session,
                                           const char *triple) {
    (void)data, (void)triple;
    LLVMOrcObjectLayerRef linker =
        LLVMOrcCreateRTDyldObjectLinkingLayerWithSectionMemoryManager(session);
    LLVMOrcRTDyldObjectLinkingLayerRegisterJITEventListener(linker,
                                                            LLVMCreateGDBRegistrationListener());
    return linker;
}

void announce_to_debuggers(LLVMOrcLLJITBuilderRef builder) {
    LLVMOrcLLJITBuilderSetObjectLinkingLayerCreator(builder, create_linker, NULL);
}

void make_unwindable(LLVMModuleRef module, bool with_frame_pointers) {
    enum { AT_EVERY_INSTRUCTION = 2 };
    LLVMContextRef context = LLVMGetModuleContext(module);
    LLVMAttributeRef tables =
        LLVMCreateEnumAttribute(context, attribute_kind("uwtable"), AT_EVERY_INSTRUCTION);
    LLVMAttributeRef frame_pointer = LLVMCreateStringAttribute(
        context, "frame-pointer", strlen("frame-pointer"), "all", strlen("all"));
    FOR_EACH_FUNCTION (function, module) {
        if (LLVMIsDeclaration(function))
            continue;
        LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, tables);
        if (with_frame_pointers)
            LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, frame_pointer);
    }
}
