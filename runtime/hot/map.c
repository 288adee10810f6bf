// What a loop over the entries of a map inlines. Lookups stay calls: each is a loop that would cost
// LLVM more time than it saves the run, and two calls for one key can be merged.
#include "runtime/collections/map.h"

char *urt_map_entry_at(const Map *map, int64_t index) {
    return map_entry(map, index);
}
