// Takes structures out of the calls of a module that has only baseline code.
#ifndef URO_JIT_FLATTEN_H
#define URO_JIT_FLATTEN_H

#include "jit/module.h"

// How many fields a structure or an array has, or 0 if it is neither or is to be left whole.
unsigned count_fields(LLVMTypeRef type);
LLVMTypeRef type_of_field(LLVMTypeRef type, unsigned field);

void flatten_calls(LLVMModuleRef module, LLVMBuilderRef builder);

#endif
