// Makes an object into a standalone program.
#ifndef URO_JIT_LINK_H
#define URO_JIT_LINK_H

#include "jit/generate.h"

// Links `object`, which defines `main`, with the runtime and writes the result to `path`.
uro_status link_executable(uro_script *script, Output object, const char *path);

#endif
