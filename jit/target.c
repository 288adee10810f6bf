// Sets up LLVM's x86-64 target. Code is always position independent, so the same object suits ORC,
// an executable and a shared library.
#include "jit/target.h"

#include <llvm-c/Core.h>
#include <pthread.h>
#include <string.h>

#define TRIPLE "x86_64-pc-linux-gnu"

bool check_cpu(uro_script *script, const char *cpu) {
    const char *names = HOST_CPU ", " URO_CPU_NAMES;
    for (const char *name = names; *name; name += strspn(name, ", ")) {
        size_t length = strcspn(name, ", ");
        if (length == strlen(cpu) && memcmp(name, cpu, length) == 0)
            return true;
        name += length;
    }
    fail_task(script, URO_USAGE_ERROR, "unknown CPU `%s`; the choices are %s", cpu, names);
    return false;
}

static void register_target(void) {
    LLVMInitializeX86TargetInfo();
    LLVMInitializeX86Target();
    LLVMInitializeX86TargetMC();
    LLVMInitializeX86AsmPrinter();
}

LLVMTargetMachineRef create_target_machine(const char *cpu, LLVMCodeGenOptLevel level) {
    // LLVM keeps one registry of targets for the whole process.
    static pthread_once_t registered = PTHREAD_ONCE_INIT;
    pthread_once(&registered, register_target);

    bool host = strcmp(cpu, HOST_CPU) == 0;
    char *name = host ? LLVMGetHostCPUName() : LLVMCreateMessage(cpu);
    char *features = host ? LLVMGetHostCPUFeatures() : LLVMCreateMessage("");
    LLVMTargetMachineRef machine =
        LLVMCreateTargetMachine(LLVMGetTargetFromName("x86-64"), TRIPLE, name, features, level,
                                LLVMRelocPIC, LLVMCodeModelSmall);
    LLVMDisposeMessage(name);
    LLVMDisposeMessage(features);
    return machine;
}

void set_module_target(LLVMModuleRef module) {
    // Spelled out because the level of a target machine is only chosen once the module is filled.
    LLVMSetTarget(module, TRIPLE);
    LLVMSetDataLayout(module, "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-"
                              "n8:16:32:64-S128");
}
