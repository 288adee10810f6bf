// The optimiser: the runtime's hot helpers, then LLVM's passes.
#ifndef URO_JIT_OPTIMISE_H
#define URO_JIT_OPTIMISE_H

#include "jit/script.h"

#include <llvm-c/TargetMachine.h>

// True if `module` defines a function that is not `optnone`.
bool has_code_to_optimise(LLVMModuleRef module);

// `level` is 1, 2 or 3. Returns false after reporting why it failed.
bool optimise_module(uro_script *script, LLVMModuleRef module, LLVMTargetMachineRef machine,
                     int level);

#endif
