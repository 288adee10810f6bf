// Tells code that is over in a moment, for which the baseline tier is enough, from code that may
// run for long.
#ifndef URO_JIT_TIER_H
#define URO_JIT_TIER_H

#include "jit/module.h"

// Whether the module is small, and has neither a loop nor recursion.
bool suits_baseline_tier(LLVMModuleRef module);

#endif
