// The functions that a host gives to its scripts.
#ifndef URO_JIT_API_CALLBACK_H
#define URO_JIT_API_CALLBACK_H

#include "jit/script.h"

// Adds the callbacks of the options to the prelude. Returns false after reporting a faulty one.
bool declare_callbacks(uro_script *script);

// Makes the code that a checked script calls for each. Returns false after reporting why it cannot.
bool make_closures(uro_script *script);
void free_closures(uro_script *script);

#endif
