// What a Context remembers of a host's calls. entry_point.c keeps it up to date.
#ifndef URO_RUNTIME_HOST_CALL_STATE_H
#define URO_RUNTIME_HOST_CALL_STATE_H

#include "runtime/core/context.h"
#include "runtime/core/shape.h"

// The calls in progress.
typedef struct __attribute__((may_alias)) {
    const struct Call *pending; // while it moves to the deep stack
    const void *thread;         // that makes them
    int depth;                  // see `urt_begin_call`
} Calls;

// What lasts from one call to the next, until the heap is emptied.
typedef struct __attribute__((may_alias)) {
    struct Constants *constants;
    size_t constants_size; // what the heap had taken when they were last computed
    void *result;          // on the heap, or NULL
    const Shape *result_shape;
} Kept;

ASSERT_FITS_ROOM(Calls, calls);
ASSERT_FITS_ROOM(Kept, run.kept);

static inline Calls *calls_of(Context *context) {
    return (Calls *)&context->calls;
}

static inline Kept *kept_of(Context *context) {
    return (Kept *)&context->run.kept;
}

#endif
