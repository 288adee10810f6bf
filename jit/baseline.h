// Makes code of the baseline tier, which is not optimised, quick to compile.
#ifndef URO_JIT_BASELINE_H
#define URO_JIT_BASELINE_H

#include "jit/module.h"

// Rewrites the `optnone` functions of `module` without changing what they do.
void prepare_baseline_code(LLVMModuleRef module);

#endif
