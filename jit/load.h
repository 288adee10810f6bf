// Makes an object callable in this process.
#ifndef URO_JIT_LOAD_H
#define URO_JIT_LOAD_H

#include "include/uro.h"
#include "jit/output.h"
#include "runtime/core/value.h"

#include <llvm-c/LLJIT.h>

typedef struct {
    LLVMOrcLLJITRef jit; // owns all of the script's code; NULL until some is needed
    Output object;       // what is to run: in the cache's file, or in the arena once it is compiled
    void (*run)(Context *context); // the script's statements, once that object is loaded
} LoadedCode;

// Adds the object to the script's code, and returns the address of `symbol` in it. Returns NULL
// after reporting why it cannot.
void *load_object(uro_script *script, Output object, const char *symbol);

void unload_object(uro_script *script);

#endif
