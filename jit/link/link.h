// Makes an object into a standalone program or a shared library.
#ifndef URO_JIT_LINK_LINK_H
#define URO_JIT_LINK_LINK_H

#include "jit/generate.h"

// Links `object` with the runtime and writes the result to `path`.
uro_status link_product(uro_script *script, Output object, uro_product product, const char *path);

#endif
