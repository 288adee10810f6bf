// The Context holds all the state of a run: its heap, its output, its clock and its error.
// An error jumps straight back to `urt_run`, which then frees the heap as a whole. So no code needs
// to clean up after one, provided that all it holds is heap memory or a registered resource.
#ifndef URO_RUNTIME_CONTEXT_H
#define URO_RUNTIME_CONTEXT_H

#include "runtime/value.h"

struct Context {
    Site site;             // of the call in progress, for an error that has no position of its own
    uintptr_t stack_limit; // a call that would reach below this address is runaway recursion
    void *globals;         // the script's top-level variables
    bool has_fixed_now;    // URO_NOW was set
    Time fixed_now;
};

// Raise a run-time error, at `context->site` or at the given one.
__attribute__((noreturn, cold, format(printf, 2, 3))) void urt_fail(Context *context,
                                                                    const char *format, ...);
__attribute__((noreturn, cold, format(printf, 3, 4))) void urt_fail_at(Context *context, Site site,
                                                                       const char *format, ...);

#endif
