// Lets the cold and the hot code of one module become an object each.
#ifndef URO_JIT_DIVIDE_H
#define URO_JIT_DIVIDE_H

#include "jit/module.h"

// Whether the module has so much cold code that a second object saves time.
bool has_much_cold_code(LLVMModuleRef module);

// Call these in this order. After each, the module defines only the code that it names.
void show_cold_code(LLVMModuleRef module);
void show_hot_code(LLVMModuleRef module);

#endif
