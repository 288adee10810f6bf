// Lets the baseline and the optimised code of one module become an object each.
#ifndef URO_JIT_DIVIDE_H
#define URO_JIT_DIVIDE_H

#include "jit/module.h"

// Whether the module has so much baseline code that a second object saves time.
bool has_much_baseline_code(LLVMModuleRef module);

// Call these in this order. After each, the module defines only the code that it names.
void show_baseline_code(LLVMModuleRef module);
void show_optimised_code(LLVMModuleRef module);

#endif
