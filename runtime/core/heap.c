// The slow paths of the heap. Chunks and big blocks are both regions: memory from malloc, on one
// doubly linked list. Only regions count against the limit, which keeps the fast paths free of it.
#include "runtime/core/heap.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "runtime/core/watched.h"

enum {
    CHUNK_SIZE = 32 << 10,
    PAGE_SIZE = 4 << 10,
    HUGE_PAGE_SIZE = 2 << 20,
    LARGE_CHUNK_SIZE = 4 * HUGE_PAGE_SIZE,
};

struct HeapRegion {
    _Alignas(HEAP_GRAIN) HeapRegion *previous;
    HeapRegion *next;
    size_t size; // without this header
};

void urt_fail_out_of_memory(Context *context) {
    urt_fail(context, "out of memory");
}

static void check_limit(Context *context, size_t extra) {
    const Heap *heap = &context->heap;
    if (extra > PTRDIFF_MAX / 2)
        urt_fail_out_of_memory(context);
    if (heap->limit && heap->used + heap->outside + extra > heap->limit)
        urt_fail(context, "out of memory: the limit is %zu bytes", heap->limit);
}

void urt_heap_count_outside(Context *context, size_t *counted, size_t size) {
    if (size > *counted)
        check_limit(context, size - *counted);
    context->heap.outside += size - *counted;
    *counted = size;
}

size_t urt_heap_room(const Heap *heap) {
    size_t taken = heap->used + heap->outside;
    return !heap->limit ? SIZE_MAX : heap->limit > taken ? heap->limit - taken : 0;
}

// Points the region's neighbours at it.
static void link_region(Heap *heap, HeapRegion *region) {
    *(region->previous ? &region->previous->next : &heap->regions) = region;
    if (region->next)
        region->next->previous = region;
}

// A huge page takes one fault in place of 512, and one entry of the processor's cache of addresses.
// The advice covers all pages that the region touches: were it to split a mapping of malloc's in
// two, `realloc` would have to copy that.
static void prefer_huge_pages(HeapRegion *region) {
    if (region->size < (size_t)2 * HUGE_PAGE_SIZE)
        return;
    size_t lead = (uintptr_t)region % PAGE_SIZE;
    madvise((char *)region - lead, lead + malloc_usable_size(region), MADV_HUGEPAGE);
}

static void *add_region(Context *context, size_t size) {
    check_limit(context, size);
    HeapRegion *region = malloc(sizeof *region + size);
    if (!region)
        urt_fail_out_of_memory(context);
    *region = (HeapRegion){.next = context->heap.regions, .size = size};
    link_region(&context->heap, region);
    prefer_huge_pages(region);
    context->heap.used += size;
    return region + 1;
}

void *urt_heap_allocate_fresh(Context *context, size_t size) {
    Heap *heap = &context->heap;
    if (!heap_is_small(size)) {
        notice_time_for(size); // it is about to be filled
        void *block = add_region(context, size);
        heap->handed_out += size;
        return block;
    }
    // Even an empty block needs room for its link on the free list.
    size_t rounded = heap_class(size) * HEAP_GRAIN;
    size_t cut = rounded ? rounded : HEAP_GRAIN;
    if (heap->chunk_rest_size < cut) {
        // All of a chunk counts against a limit, so under one they stay small.
        bool is_large = !heap->limit && heap->used > HUGE_PAGE_SIZE;
        size_t chunk_size = is_large ? LARGE_CHUNK_SIZE : CHUNK_SIZE;
        heap->chunk_rest = add_region(context, chunk_size);
        heap->chunk_rest_size = chunk_size;
    }
    void *block = heap->chunk_rest;
    heap->chunk_rest += cut;
    heap->chunk_rest_size -= cut;
    heap->handed_out += rounded;
    return block;
}

void urt_heap_free_big(Context *context, void *block) {
    Heap *heap = &context->heap;
    HeapRegion *region = (HeapRegion *)block - 1;
    *(region->previous ? &region->previous->next : &heap->regions) = region->next;
    if (region->next)
        region->next->previous = region->previous;
    heap->used -= region->size;
    heap->handed_out -= region->size;
    free(region);
}

static void *resize_big(Context *context, void *block, size_t size) {
    Heap *heap = &context->heap;
    HeapRegion *region = (HeapRegion *)block - 1;
    if (size > region->size)
        check_limit(context, size - region->size);
    HeapRegion *moved = realloc(region, sizeof *region + size);
    if (!moved)
        urt_fail_out_of_memory(context);
    link_region(heap, moved);
    heap->used = heap->used - moved->size + size;
    heap->handed_out = heap->handed_out - moved->size + size;
    moved->size = size;
    prefer_huge_pages(moved);
    return moved + 1;
}

void *urt_reallocate(Context *context, void *block, size_t old_size, size_t new_size) {
    if (block && !heap_is_small(old_size) && !heap_is_small(new_size))
        return resize_big(context, block, new_size);
    void *moved = urt_allocate(context, new_size);
    if (block) {
        memcpy(moved, block, old_size < new_size ? old_size : new_size);
        urt_free(context, block, old_size);
    }
    return moved;
}

size_t urt_heap_live_bytes(const Heap *heap) {
    size_t live = heap->handed_out;
    for (size_t size_class = 0; size_class < HEAP_CLASSES; size_class++)
        for (void *block = heap->free_lists[size_class]; block; block = *(void **)block)
            live -= size_class * HEAP_GRAIN;
    return live;
}

void urt_heap_clear(Heap *heap) {
    while (heap->regions) {
        HeapRegion *region = heap->regions;
        heap->regions = region->next;
        free(region);
    }
    *heap = (Heap){.limit = heap->limit};
}
