// Freeing, comparing and hashing values that hold other values. A record can hold itself through a
// list or a map, so a value can be nested deeper than any stack allows. These walks recurse for
// NESTED_DEPTH_LIMIT levels and no further: freeing puts the rest off until it is back at the top,
// comparing goes on with a stack of its own, and hashing leaves the rest out.
#ifndef URO_RUNTIME_COLLECTIONS_NESTED_H
#define URO_RUNTIME_COLLECTIONS_NESTED_H

#include "runtime/collections/freeing.h"
#include "runtime/collections/map.h"

enum { NESTED_DEPTH_LIMIT = 128 };

// The `equal` and `hash` of lists, maps, records and variants.
bool urt_nested_equal(const void *left, const void *right, const Shape *shape);
uint64_t urt_nested_hash(const void *value, uint64_t seed, const Shape *shape);

// For a list or a map whose last reference has gone. These allocate nothing.
void urt_nested_postpone_list(Context *context, List *list, const Shape *element);
void urt_nested_postpone_map(Context *context, Map *map, const Shape *shape);
void urt_nested_free_postponed(Context *context);

static inline bool nested_is_too_deep(Context *context) {
    return UNLIKELY(freeing_of(context)->depth == NESTED_DEPTH_LIMIT);
}

// These two go around the freeing of a list or a map.
static inline void nested_enter(Context *context) {
    freeing_of(context)->depth++;
}

static inline void nested_leave(Context *context) {
    Freeing *freeing = freeing_of(context);
    if (UNLIKELY(freeing->lists || freeing->maps) && freeing->depth == 1)
        urt_nested_free_postponed(context);
    freeing->depth--;
}

#endif
