// From a checked script to LLVM IR, assembly or an object.
#ifndef URO_JIT_GENERATE_H
#define URO_JIT_GENERATE_H

#include "jit/script.h"

typedef enum { OUTPUT_LOWERED_IR, OUTPUT_OPTIMISED_IR, OUTPUT_ASSEMBLY, OUTPUT_OBJECT } OutputKind;

typedef struct {
    OutputKind kind;
    const char *cpu;
    bool with_main;
} Request;

// In the script's arena, and terminated. `bytes` is NULL after a failure, which has been reported.
typedef struct {
    const char *bytes;
    size_t length;
} Output;

// Must be called from a deep task.
Output generate(uro_script *script, Request request);

#endif
