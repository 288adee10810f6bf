// Tells one build of the compiler from every other.
#ifndef URO_JIT_BUILD_ID_H
#define URO_JIT_BUILD_ID_H

#include "jit/generate.h"

// The linker's hash of the executable or library that holds the compiler, its runtime and LLVM.
// `bytes` is NULL if that was linked without `--build-id`.
Output find_build_id(void);

#endif
