// Sets up LLVM's x86-64 target. Code is always position independent, so the same object suits ORC,
// an executable and a shared library.
#include "jit/target.h"

#include "jit/divide.h"

#include <llvm-c/Core.h>
#include <llvm-c/Support.h>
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

// Intel's Skylake family decodes a jump anew each time if it crosses a 32-byte boundary, and
// checked arithmetic is full of jumps. The padding makes such loops up to a quarter faster.
static void set_jump_padding(bool on) {
    const char *options[] = {"uro", on ? "-x86-branches-within-32B-boundaries=1"
                                       : "-x86-branches-within-32B-boundaries=0"};
    LLVMParseCommandLineOptions(COUNT_OF(options), options, NULL);
}

static void register_target(void) {
    LLVMInitializeX86TargetInfo();
    LLVMInitializeX86Target();
    LLVMInitializeX86TargetMC();
    LLVMInitializeX86AsmPrinter();
    set_jump_padding(true);
}

// Asking the CPU is slow in a virtual machine, and the answer never changes.
static Host host;

static void examine_host(void) {
    host = (Host){LLVMGetHostCPUName(), LLVMGetHostCPUFeatures()};
}

const Host *find_host(void) {
    static pthread_once_t examined = PTHREAD_ONCE_INIT;
    pthread_once(&examined, examine_host);
    return &host;
}

bool has_fma(const char *cpu) {
    if (!cpu || strcmp(cpu, HOST_CPU) == 0)
        return __builtin_cpu_supports("fma");
    return strcmp(cpu, "x86-64-v3") == 0 || strcmp(cpu, "x86-64-v4") == 0;
}

LLVMTargetMachineRef create_target_machine(const char *cpu, LLVMCodeGenOptLevel level) {
    // LLVM keeps one registry of targets for the whole process.
    static pthread_once_t registered = PTHREAD_ONCE_INIT;
    pthread_once(&registered, register_target);

    Host target = strcmp(cpu, HOST_CPU) == 0 ? *find_host() : (Host){cpu, ""};
    return LLVMCreateTargetMachine(LLVMGetTargetFromName("x86-64"), TRIPLE, target.cpu,
                                   target.features, level, LLVMRelocPIC, LLVMCodeModelSmall);
}

// Returns NULL for a kind of machine that is not kept.
static Pool *machine_pool(const char *cpu, LLVMCodeGenOptLevel level) {
    static Pool by_level[LLVMCodeGenLevelAggressive + 1];
    return strcmp(cpu, HOST_CPU) == 0 ? &by_level[level] : NULL;
}

Machine borrow_machine(const char *cpu, LLVMCodeGenOptLevel level) {
    Pool *pool = machine_pool(cpu, level);
    LLVMTargetMachineRef idle = pool ? take_from_pool(pool) : NULL;
    return (Machine){idle ? idle : create_target_machine(cpu, level), pool};
}

void return_machine(Machine machine) {
    if (machine.llvm && !(machine.pool && keep_in_pool(machine.pool, machine.llvm)))
        LLVMDisposeTargetMachine(machine.llvm);
}

bool emit_code(LLVMTargetMachineRef machine, LLVMModuleRef module, LLVMCodeGenFileType type,
               char **complaint, LLVMMemoryBufferRef *code) {
    // Padding takes time in the square of the code's size. LLVM's switch for it is one for the
    // whole process, so whoever turns it off must work alone.
    static pthread_rwlock_t padding = PTHREAD_RWLOCK_INITIALIZER;
    bool is_large = has_much_baseline_code(module);
    if (is_large) {
        pthread_rwlock_wrlock(&padding);
        set_jump_padding(false);
    } else {
        pthread_rwlock_rdlock(&padding);
    }
    bool failed = LLVMTargetMachineEmitToMemoryBuffer(machine, module, type, complaint, code);
    if (is_large)
        set_jump_padding(true);
    pthread_rwlock_unlock(&padding);
    return !failed;
}

void set_module_target(LLVMModuleRef module) {
    // Spelled out because the level of a target machine is only chosen once the module is filled.
    LLVMSetTarget(module, TRIPLE);
    LLVMSetDataLayout(module, "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-"
                              "n8:16:32:64-S128");
}
