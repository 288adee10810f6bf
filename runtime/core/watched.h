// Comparing, hashing and searching are given no Context, and yet may take long. They notice an
// interrupt through the Context whose call is in progress on their thread.
#ifndef URO_RUNTIME_CORE_WATCHED_H
#define URO_RUNTIME_CORE_WATCHED_H

#include "runtime/core/context.h"

// Where this thread keeps that Context. It holds NULL outside a call and while the host's own code
// runs, since an error must not jump over the host's frames.
Context **urt_watched(void);

// `check_interrupt` for that Context, if there is one. So the caller may hold only what an error
// cleans up.
__attribute__((cold, preserve_most)) void urt_notice_time(void);

enum {
    STEPS_TO_NOTICE = 1 << 10, // of some nanoseconds each
    BYTES_TO_NOTICE = 1 << 16, // that are copied, compared or searched at the speed of memory
};

// For each turn of a loop whose position goes up or down by 1 to 4. A short loop never looks.
static inline void notice_time_at(uint64_t position) {
    if (UNLIKELY(position % STEPS_TO_NOTICE >= STEPS_TO_NOTICE - 4))
        urt_notice_time();
}

// The same for a position that has moved by any distance.
static inline void notice_time_between(uint64_t before, uint64_t after) {
    if (UNLIKELY((before ^ after) >= STEPS_TO_NOTICE))
        urt_notice_time();
}

// Before a single pass over so many bytes.
static inline void notice_time_for(uint64_t bytes) {
    if (UNLIKELY(bytes >= BYTES_TO_NOTICE))
        urt_notice_time();
}

// For a loop that is too tight for a test in each turn: where it is to stop next.
static inline size_t next_stop(size_t at, size_t end, size_t most) {
    if (LIKELY(end - at <= most))
        return end;
    urt_notice_time();
    return at + most;
}

// Room to work in, which counts against that Context's limit and which an error frees. Without a
// Context it is `realloc`'s, and may be NULL. Both sizes are 0 or above HEAP_SMALL_LIMIT, since
// compiled code takes the heap's lists to be untouched by these callers.
void *urt_resize_scratch(void *block, size_t old_size, size_t new_size);

// Runs `statement`, which calls the host or holds something that an error would not clean up.
#define UNWATCHED(statement)                                                                       \
    do {                                                                                           \
        Context **watched_ = urt_watched(), *context_ = *watched_;                                 \
        *watched_ = NULL;                                                                          \
        statement;                                                                                 \
        *watched_ = context_;                                                                      \
    } while (0)

#endif
