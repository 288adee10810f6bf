// Tells code that is over in a moment from code that may run for long.
#ifndef URO_JIT_BRIEF_H
#define URO_JIT_BRIEF_H

#include "jit/module.h"

// Whether the module is small, and has neither a loop nor recursion.
bool is_brief(LLVMModuleRef module);

#endif
