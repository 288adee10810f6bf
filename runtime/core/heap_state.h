// What a Context holds of its heap. The functions of heap.h, which need the whole Context, work on
// it.
#ifndef URO_RUNTIME_CORE_HEAP_STATE_H
#define URO_RUNTIME_CORE_HEAP_STATE_H

#include <stddef.h>

enum { HEAP_GRAIN = 16, HEAP_SMALL_LIMIT = 512, HEAP_CLASSES = HEAP_SMALL_LIMIT / HEAP_GRAIN + 1 };

typedef struct HeapRegion HeapRegion;

// Only `limit` is for the host to set.
typedef struct {
    void *free_lists[HEAP_CLASSES];
    char *chunk_rest; // the part of the newest chunk that no block has been cut from
    size_t chunk_rest_size;
    HeapRegion *regions;
    size_t used;       // bytes taken from malloc
    size_t handed_out; // bytes of blocks that are live or on a free list
    size_t outside;    // bytes that libraries have taken for the script
    size_t limit;      // the most that `used` and `outside` may reach together, or 0 for no limit
} Heap;

#endif
