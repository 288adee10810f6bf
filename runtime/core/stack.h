// A script that can recurse runs on a stack of its own, far deeper than a thread's and with a known
// end. Its functions compare their frame with the Context's `stack_limit`, so runaway recursion is
// an ordinary error and needs no signal handler. So does any other code that the thread's stack is
// too small for.
#ifndef URO_RUNTIME_CORE_STACK_H
#define URO_RUNTIME_CORE_STACK_H

#include "runtime/core/value.h"

typedef struct {
    void *bottom; // NULL until it is needed
    size_t size;
    size_t frames; // the most that any compiled code has asked for
} DeepStack;

// Runs `body` on the calling thread. An error or an exit passes on to the run in progress.
void urt_on_deep_stack(Context *context, void (*body)(Context *));

// The same for compiled code whose frames take up to `frames` bytes between two tests of the stack.
// Unless it recurses, it stays on the thread's own stack if that has room.
void urt_with_stack(Context *context, void (*body)(Context *), int64_t frames, bool recurses);

// The stack is kept for the next call until this, or an error.
void urt_unmap_deep_stack(Context *context);

__attribute__((noreturn, cold)) void urt_fail_recursion(Context *context, Site site);

// For the runtime's own recursion into a value: fails if the stack is nearly used up.
void urt_check_nesting(Context *context);

#endif
