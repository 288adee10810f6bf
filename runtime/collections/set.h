// A set is a Map without values. `shape` is always the set's, and a parameter called `taken` is a
// reference that the function takes over.
#ifndef URO_RUNTIME_COLLECTIONS_SET_H
#define URO_RUNTIME_COLLECTIONS_SET_H

#include "runtime/collections/map.h"

Map *urt_set_with(Context *context, Map *taken, const void *key, const Shape *shape);
Map *urt_set_with_all(Context *context, Map *taken, List *keys, const Shape *shape);
// This one serves a map with values too.
Map *urt_map_without_all(Context *context, Map *taken, List *keys, const Shape *shape);
// In the order of `first`.
Map *urt_set_intersection(Context *context, Map *first, Map *second, const Shape *shape);

#endif
