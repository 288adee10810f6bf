// How a host calls one function of a script, in this process or from an object that it has linked.
#ifndef URO_RUNTIME_HOST_ENTRY_POINT_H
#define URO_RUNTIME_HOST_ENTRY_POINT_H

#include "runtime/core/context.h"
#include "runtime/core/shape.h"

// One argument, laid out as a `uro_value` is, so that a host's array can be passed on as it stands.
// A Text in it borrows the host's bytes. A list, map, record or optional is given by its address.
typedef struct {
    int64_t unread;
    uint64_t words[2];
} Argument;

// The compiler emits one of these for each function that a host may call.
typedef struct {
    union {
        // Leaves an owned value at `result`, or jumps away with an error.
        void (*body)(Context *context, const Argument *arguments, void *result);
        // A compiled body returns RUN_SUCCESS, so a caller can end by jumping to it.
        int (*body_with_status)(Context *context, const Argument *arguments, void *result);
    };
    // Computes the script's constants into the globals. NULL if the function reads none.
    void (*start)(Context *context);
    const Shape *result; // NULL if it gives no value
    int64_t flags;
} EntryPoint;

enum {
    ENTRY_POINT_CANNOT_FAIL = 1 << 0, // `body` never touches its Context, which may be NULL
    ENTRY_POINT_RECURSES = 1 << 1,    // it needs the deep stack
    ENTRY_POINT_STACK_SHIFT = 8,      // above this are the bytes for `urt_with_stack`, or 0
};

// Calls the function and returns RUN_SUCCESS, or RUN_ERROR with the error in the Context. The
// Context keeps the result alive until its next call, and after an error is as good as new.
int urt_call(Context *context, const EntryPoint *entry_point, const Argument *arguments,
             void *result);

// Gives the error for an argument of more than TEXT_MAX_LENGTH bytes, and returns RUN_ERROR.
int urt_refuse_long_text(Context *context);

// Between these the time limit runs and a cancellation holds. `urt_call` and `urt_run` use them,
// and they nest, so a host can make one call out of many.
void urt_begin_call(Context *context);
void urt_end_call(Context *context);

// For the child of a fork. A call that another thread was making is gone, with all that it held.
void urt_renew_after_fork(Context *context);

#endif
