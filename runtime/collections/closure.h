// A function value. The values that it has captured follow the header.
#ifndef URO_RUNTIME_COLLECTIONS_CLOSURE_H
#define URO_RUNTIME_COLLECTIONS_CLOSURE_H

#include "runtime/core/context.h"
#include "runtime/core/shape.h"

typedef struct Closure {
    int64_t references; // 0 for a constant, which has captured nothing
    void (*code)(void);
    const Shape *captured; // a record's
    struct Closure *next_to_free;
} Closure;

// The caller fills in the captured values.
Closure *urt_closure_new(Context *context, void (*code)(void), const Shape *captured);
// For a closure whose last reference has gone.
void urt_function_free(Context *context, Closure *closure, const Shape *shape);

// For a `Closure *`. It has no equality, and its text is the name of its type.
extern const Operations urt_function_operations;

#endif
