// What the code generator makes: the bytes of one or two objects, or a text.
#ifndef URO_JIT_OUTPUT_H
#define URO_JIT_OUTPUT_H

#include <stddef.h>

// `bytes` is NULL after a failure.
typedef struct {
    const char *bytes;
    size_t length;
    size_t second; // where a second object begins in `bytes`, or 0 if there is none
} Output;

#endif
