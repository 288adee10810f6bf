// The 64-bit stand-ins for sort keys. A smaller prefix means a smaller key, and equal keys have
// equal prefixes. A type that has no better prefix gets 0, and is sorted by comparison alone.
#ifndef URO_RUNTIME_COLLECTIONS_SORT_PREFIX_H
#define URO_RUNTIME_COLLECTIONS_SORT_PREFIX_H

#include "runtime/core/shape.h"

typedef struct {
    uint64_t prefix;
    int64_t index; // of the element and of its keys
} SortItem;

// Sets each item's prefix from its key in `values`, passing over the first `depth` bytes of a Text.
// Returns whether equal prefixes also mean equal keys.
bool urt_sort_prefixes(SortItem *items, size_t count, const List *values, const Shape *shape,
                       size_t depth);

#endif
