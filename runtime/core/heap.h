// Each context has a heap of its own, so that an error can free everything at once. Small blocks
// are cut from chunks and recycled through one free list for each size. They have no header: the
// caller says how big a block was when it frees it. Big blocks come from malloc, and under
// AddressSanitizer all do, so that it sees each one.
//
// Blocks are 16-byte aligned and not zeroed. Running out of memory is a run-time error.
#ifndef URO_RUNTIME_CORE_HEAP_H
#define URO_RUNTIME_CORE_HEAP_H

#include "runtime/core/context.h"

#if defined(__SANITIZE_ADDRESS__)
#define HEAP_IS_SANITIZED 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HEAP_IS_SANITIZED 1
#endif
#endif
#ifndef HEAP_IS_SANITIZED
#define HEAP_IS_SANITIZED 0
#endif

__attribute__((returns_nonnull)) void *urt_heap_allocate_fresh(Context *context, size_t size);
void urt_heap_free_big(Context *context, void *block);

static inline bool heap_is_small(size_t size) {
    return !HEAP_IS_SANITIZED && size <= HEAP_SMALL_LIMIT;
}

static inline size_t heap_class(size_t size) {
    return (size + HEAP_GRAIN - 1) / HEAP_GRAIN;
}

static inline void *urt_allocate(Context *context, size_t size) {
    if (LIKELY(heap_is_small(size))) {
        void **list = &context->heap.free_lists[heap_class(size)];
        void *block = *list;
        if (LIKELY(block)) {
            *list = *(void **)block;
            return block;
        }
    }
    return urt_heap_allocate_fresh(context, size);
}

// Not for runtime/hot/, whose bitcode may be built without the sanitizer that the rest has.
static inline void urt_free(Context *context, void *block, size_t size) {
    if (LIKELY(heap_is_small(size))) {
        void **list = &context->heap.free_lists[heap_class(size)];
        *(void **)block = *list;
        *list = block;
    } else {
        urt_heap_free_big(context, block);
    }
}

// `block` may be NULL.
__attribute__((returns_nonnull)) void *urt_reallocate(Context *context, void *block,
                                                      size_t old_size, size_t new_size);

__attribute__((noreturn, cold)) void urt_fail_out_of_memory(Context *context);

// Counts `size` bytes of a resource against the limit, in place of the `*counted` so far. If they
// do not fit, this fails and changes nothing.
void urt_heap_count_outside(Context *context, size_t *counted, size_t size);

// How many more bytes the limit allows.
size_t urt_heap_room(const Heap *heap);

// The bytes of all blocks that have not been freed. This walks the free lists.
size_t urt_heap_live_bytes(const Heap *heap);

// Frees every block. The heap can be used again.
void urt_heap_clear(Heap *heap);

#endif
