// Makes unoptimised code quick to compile.
#ifndef URO_JIT_COLD_H
#define URO_JIT_COLD_H

#include "jit/module.h"

// Rewrites the `optnone` functions of `module` without changing what they do.
void prepare_cold_code(LLVMModuleRef module);

#endif
