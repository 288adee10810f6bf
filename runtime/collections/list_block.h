// The block of memory that holds a list, for the files that lay it out.
#ifndef URO_RUNTIME_COLLECTIONS_LIST_BLOCK_H
#define URO_RUNTIME_COLLECTIONS_LIST_BLOCK_H

#include "runtime/collections/list.h"
#include "runtime/text/text.h"

static inline size_t size_for(int64_t capacity, const Shape *element) {
    return sizeof(List) + (size_t)capacity * (size_t)element->size;
}

static inline void *block_of(List *list, const Shape *element) {
    return (char *)list - list->gap * element->size;
}

// Moves the list to the start of its block.
List *urt_list_close_gap(List *list, const Shape *element);

static inline void release_elements(Context *context, const List *list, int64_t from, int64_t to,
                                    const Shape *element) {
    if (element == &urt_text_shape) {
        const Text *texts = list_elements(list);
        // The pieces of one text lie side by side, and are counted off together.
        for (int64_t start = from, end = from + 1; start < to; start = end++) {
            if (!texts[start].offset)
                continue;
            TextBlock *block = text_block(texts[start]);
            while (end < to && texts[end].offset && text_block(texts[end]) == block)
                end++;
            block->references -= end - start;
            if (block->references == 0)
                urt_text_free(context, block);
        }
    } else if (element->operations->release) {
        for (int64_t index = from; index < to; index++)
            element->operations->release(context, list_at(list, index, element), element);
    }
}

// Adds `count` elements of `source`, from `from` on, to a list that has room for them.
static inline void copy_elements(List *list, const List *source, int64_t from, int64_t count,
                                 const Shape *element) {
    memcpy(list_at(list, list->count, element), list_at(source, from, element),
           (size_t)(count * element->size));
    list->count += count;
    if (element->operations->retain)
        for (int64_t index = from; index < from + count; index++)
            element->operations->retain(list_at(source, index, element), element);
}

#endif
