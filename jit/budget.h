// Bounds the time that the optimiser may take.
#ifndef URO_JIT_BUDGET_H
#define URO_JIT_BUDGET_H

#include "frontend/arena.h"
#include "jit/module.h"

// Marks as `optnone` what there is no time to optimise. Returns whether any other code is left.
bool choose_code_to_optimise(Arena *arena, LLVMModuleRef module, bool is_unbounded);

// Leaves the largest functions unoptimised until the rest cost no more than `room`. Returns whether
// all of them fitted.
bool fit_code_to_optimise(Arena *arena, LLVMModuleRef module, int room);

// Whether some function has more loops inside each other than LLVM's passes over loops can bear.
bool nests_too_deeply(LLVMModuleRef module);

void leave_unoptimised(LLVMValueRef function);

#endif
