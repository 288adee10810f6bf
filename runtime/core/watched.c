#include "runtime/core/watched.h"

#include <stdlib.h>

#include "runtime/core/heap.h"

static _Thread_local Context *watched;

Context **urt_watched(void) {
    return &watched;
}

static Context *context_in_call(void) {
    return watched && watched->escape ? watched : NULL;
}

__attribute__((preserve_most)) void urt_notice_time(void) {
    Context *context = context_in_call();
    if (context)
        check_interrupt(context);
}

void *urt_resize_scratch(void *block, size_t old_size, size_t new_size) {
    Context *context = context_in_call();
    if (new_size)
        return context ? urt_reallocate(context, block, old_size, new_size)
                       : realloc(block, new_size);
    if (context && block)
        urt_heap_free_big(context, block);
    else
        free(block);
    return NULL;
}
