// Makes an object callable in this process.
#ifndef URO_JIT_LOAD_H
#define URO_JIT_LOAD_H

#include "jit/generate.h"

// Sets `script->jit` and `script->entry`. Returns false after reporting why it cannot.
bool load_object(uro_script *script, Output object);

void unload_object(uro_script *script);

#endif
