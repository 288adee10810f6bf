// Makes an object callable in this process.
#ifndef URO_JIT_LOAD_H
#define URO_JIT_LOAD_H

#include "jit/generate.h"

// Adds the object to the script's code, and returns the address of `symbol` in it. Returns NULL
// after reporting why it cannot.
void *load_object(uro_script *script, Output object, const char *symbol);

void unload_object(uro_script *script);

#endif
