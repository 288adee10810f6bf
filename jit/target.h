// The machine that code is made for.
#ifndef URO_JIT_TARGET_H
#define URO_JIT_TARGET_H

#include "jit/pool.h"
#include "jit/script.h"

#include <llvm-c/TargetMachine.h>

#define HOST_CPU "native"
#define PORTABLE_CPU "x86-64"

// The CPU of this process, in LLVM's words.
typedef struct {
    const char *cpu;
    const char *features;
} Host;

const Host *find_host(void);

// Returns false after reporting that `cpu` is neither HOST_CPU nor a name that LLVM knows.
bool check_cpu(uro_script *script, const char *cpu);

// Whether the CPU is known to have fused multiply-add. NULL stands for this one.
bool has_fma(const char *cpu);

// Gives `module` its target and data layout, which are the same for every CPU.
void set_module_target(LLVMModuleRef module);

LLVMTargetMachineRef create_target_machine(const char *cpu, LLVMCodeGenOptLevel level);

typedef struct {
    LLVMTargetMachineRef llvm;
    Pool *pool; // where it is kept between uses, or NULL
} Machine;

// The machine is the caller's alone until it is returned. Returning all zeros does nothing.
Machine borrow_machine(const char *cpu, LLVMCodeGenOptLevel level);
void return_machine(Machine machine);

// Sets `code`, or else returns false and sets `complaint`.
bool emit_code(LLVMTargetMachineRef machine, LLVMModuleRef module, LLVMCodeGenFileType type,
               char **complaint, LLVMMemoryBufferRef *code);

#endif
