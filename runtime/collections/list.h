// Lists: a counted header followed by unboxed elements, changed in place by a sole owner and copied
// for anyone else. A parameter called `taken` is a reference that the function takes over, and
// `element` is the shape of the elements.
#ifndef URO_RUNTIME_COLLECTIONS_LIST_H
#define URO_RUNTIME_COLLECTIONS_LIST_H

#include "runtime/core/context.h"
#include "runtime/core/shape.h"

#define LIST_MAX_COUNT (INT64_C(1) << 32)

static inline void *list_elements(const List *list) {
    return (void *)(list + 1);
}

static inline void *list_at(const List *list, int64_t index, const Shape *element) {
    return (char *)(list + 1) + index * element->size;
}

// An empty list with one reference.
List *urt_list_new(Context *context, int64_t capacity, const Shape *element);
// For a list whose last reference has gone: releases the elements and frees it.
void urt_list_free(Context *context, List *list, const Shape *element);

static inline List *list_retained(List *list) {
    if (list && list->references)
        list->references++;
    return list;
}

static inline void list_release(Context *context, List *list, const Shape *element) {
    if (!list || !list->references)
        return;
    if (--list->references == 0)
        urt_list_free(context, list, element);
}

// Each of these gives a list that nobody else holds: as it is, with room for one more element, and
// with room for `extra` more.
List *urt_list_unshare(Context *context, List *taken, const Shape *element);
List *urt_list_grow(Context *context, List *taken, const Shape *element);
List *urt_list_make_room(Context *context, List *taken, int64_t extra, const Shape *element);

// Takes `text` over too.
static inline List *list_push_text(Context *context, List *taken, Text text) {
    if (UNLIKELY(taken->references != 1 || taken->count == taken->capacity))
        taken = urt_list_grow(context, taken, &urt_text_shape);
    ((Text *)list_elements(taken))[taken->count++] = text;
    return taken;
}

__attribute__((noreturn, cold)) void urt_list_fail_index(Context *context, Site site,
                                                         Number position, int64_t count);

// In these three, `count` is cut to fit.
List *urt_list_drop_front(Context *context, List *taken, int64_t count, const Shape *element);
List *urt_list_keep_front(Context *context, List *taken, int64_t count, const Shape *element);
List *urt_list_keep_back(Context *context, List *taken, int64_t count, const Shape *element);
// `front` is another list.
List *urt_list_prepend_all(Context *context, List *taken, List *front, const Shape *element);
// In these two, the second list may be the first.
List *urt_list_append_all(Context *context, List *taken, List *more, const Shape *element);
List *urt_list_remove_all(Context *context, List *taken, List *unwanted, const Shape *element);
List *urt_list_reverse(Context *context, List *taken, const Shape *element);
bool urt_list_contains(List *list, const void *value, const Shape *element);

// Built-in functions, described in frontend/builtins/
int64_t urt_list_index_of(Context *context, List *list, const void *value, const Shape *element);
void urt_list_insert(Context *context, List **place, int64_t position, const void *value,
                     const Shape *element);
void urt_list_remove_at(Context *context, List **place, int64_t position, void *removed,
                        const Shape *element);
List *urt_list_remove_range(Context *context, List **place, int64_t from, int64_t to,
                            const Shape *element);
List *urt_list_of(Context *context, const void *value, int64_t count, const Shape *element);

typedef struct {
    List *values; // one key for each element, borrowed; NULL for the elements themselves
    const Shape *shape;
    int64_t descending;
} SortKey;

// A stable sort, by the first key and then by each later one. It gives only the first `wanted`
// elements, and does not put the rest in order.
List *urt_list_sort_first(Context *context, List *taken, const Shape *element, int64_t key_count,
                          const SortKey *keys, int64_t wanted);

// The same, where keys may be optionals. Those without a value come last, in either direction.
List *urt_list_sort_missing_last(Context *context, List *taken, const Shape *element,
                                 int64_t key_count, const SortKey *keys, int64_t wanted);

#endif
