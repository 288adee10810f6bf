// A hash table that keeps its entries in the order of their insertion. The entries lie in one dense
// array, and a table of slots, probed linearly, leads to them. A removed entry leaves a gap until
// the array is next full. Hashes are seeded at random, so input cannot be made to collide.
//
// A map's shape has the key as its first part and, unless the map is a set, the value as its
// second. Their offsets are within an entry.
#ifndef URO_RUNTIME_MAP_H
#define URO_RUNTIME_MAP_H

#include "runtime/context.h"
#include "runtime/shape.h"

typedef struct {
    uint32_t hash; // 0 in a free slot
    uint32_t entry;
} MapSlot;

typedef struct {
    int64_t references; // 0 for a constant, as in a List
    int64_t count;
    int64_t used;     // entries and gaps
    int64_t capacity; // 0 or a power of two; there are twice as many slots
    int64_t entry_size;
    uint64_t seed;
    char *entries;
    uint32_t *hashes; // of each entry's key, and 0 for a gap
    MapSlot *slots;
} Map;

// Spreads each bit of a hash over all the others.
static inline uint64_t hash_mix(uint64_t hash) {
    hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15;
    return hash ^ hash >> 32;
}

// The entry at `index`, which is below `used`, or NULL for a gap.
static inline char *map_entry(const Map *map, int64_t index) {
    return map->hashes[index] ? map->entries + index * map->entry_size : NULL;
}

Map *urt_map_new(Context *context, const Shape *shape);
// For a map whose last reference has gone.
void urt_map_free(Context *context, Map *map, const Shape *shape);

// The key's entry, or NULL.
char *urt_map_find(const Map *map, const void *key, const Shape *shape);
bool urt_map_has(Map *map, const void *key, const Shape *shape);

// The rest change the map in place, so the caller must be its sole owner.

// The key's entry. If that is new, it keeps the key and has a value of zero bytes.
char *urt_map_insert(Context *context, Map *map, const void *key, const Shape *shape);
// Whether the key was new.
bool urt_map_add_key(Context *context, Map *map, const void *key, const Shape *shape);
// Whether the key was there.
bool urt_map_remove(Context *context, Map *map, const void *key, const Shape *shape);

// For a `Map *`. Maps are equal whatever their order, and their text is `[a: 1, b: 2]`.
extern const Operations urt_map_operations;

#endif
