// The optimiser: the runtime's hot helpers, then LLVM's passes.
#ifndef URO_JIT_OPTIMISE_H
#define URO_JIT_OPTIMISE_H

#include "jit/script.h"

#include <llvm-c/TargetMachine.h>

// `level` is 1, 2 or 3. Returns false after reporting why it failed.
bool optimise_module(uro_script *script, LLVMModuleRef module, LLVMTargetMachineRef machine,
                     int level);

// Runs only the cheapest passes, inlines no helper, and leaves every function `optnone`.
bool tidy_module(uro_script *script, LLVMModuleRef module, LLVMTargetMachineRef machine);

// Inlines the helpers and cleans up after that. It too leaves every function `optnone`.
bool draft_module(uro_script *script, LLVMModuleRef module, LLVMTargetMachineRef machine);

#endif
