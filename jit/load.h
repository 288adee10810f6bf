// Makes an object callable in this process.
#ifndef URO_JIT_LOAD_H
#define URO_JIT_LOAD_H

#include "include/uro.h"
#include "jit/output.h"
#include "runtime/core/value.h"

#include <llvm-c/LLJIT.h>

typedef struct {
    LLVMOrcLLJITRef jit;           // owns all of the script's code; NULL until some is needed
    void (*run)(Context *context); // the script's statements, once their object is loaded
} LoadedCode;

// Adds the object to the script's code, and returns the address of `symbol` in it. Returns NULL
// after reporting why it cannot.
void *load_object(uro_script *script, Output object, const char *symbol);

// These two fail in the same way. The second gives a name to an address, for objects to come.
void *find_symbol(uro_script *script, const char *symbol);
bool define_symbol(uro_script *script, const char *symbol, void *address);

// As `load_object`, for one object and with a linker that lasts only for this call. The memory that
// it links into is the caller's.
void *load_apart(uro_script *script, Output object, const char *symbol,
                 LLVMOrcLLJITBuilderObjectLinkingLayerCreatorFunction create_linker, void *data);

void unload_object(uro_script *script);

#endif
