// Which of LLVM's passes run.
#ifndef URO_JIT_PIPELINE_H
#define URO_JIT_PIPELINE_H

#include "frontend/arena.h"
#include "jit/module.h"

// A pipeline for `LLVMRunPasses`, at a `level` from 1 to 3. The runtime's helpers must not have
// been linked into `module` yet.
const char *choose_passes(Arena *arena, LLVMModuleRef module, int level);

// For code that is over in a moment: slots become registers, and little else.
extern const char tidying_passes[];

// For a draft of a hot part: under a third of the time of -O2, for most of its gain outside
// kernels.
extern const char drafting_passes[];

#endif
