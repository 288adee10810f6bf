// What the compiler carries of the runtime. The build generates the definitions.
#ifndef URO_JIT_EMBEDDED_RUNTIME_H
#define URO_JIT_EMBEDDED_RUNTIME_H

#include <stddef.h>

// The functions of runtime/hot/, as one optimised module.
extern const unsigned char hot_bitcode[];
extern const size_t hot_bitcode_size;

#endif
