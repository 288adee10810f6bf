// One element of `keys(m)` or `values(m)`, without the list.
#ifndef URO_RUNTIME_COLLECTIONS_MAP_POSITION_H
#define URO_RUNTIME_COLLECTIONS_MAP_POSITION_H

#include "runtime/collections/map.h"

// A position counts as in that list, and one outside is the list's error.
void urt_map_key_at(Context *context, Site site, Map *map, int64_t position, void *key,
                    const Shape *shape);
void urt_map_value_at(Context *context, Site site, Map *map, int64_t position, void *value,
                      const Shape *shape);

#endif
