// A hash table that keeps its entries in the order of their insertion. The entries lie in one dense
// array, and a table of slots, probed linearly, leads to them. A removed entry leaves a gap until
// the array is next full. Hashes are seeded at random, so input cannot be made to collide.
//
// A map's shape has the key as its first part and, unless the map is a set, the value as its
// second. Their offsets are within an entry, which begins with the key.
#ifndef URO_RUNTIME_COLLECTIONS_MAP_H
#define URO_RUNTIME_COLLECTIONS_MAP_H

#include "runtime/core/context.h"
#include "runtime/core/shape.h"

typedef struct {
    uint32_t hash; // 0 in a free slot
    uint32_t entry;
} MapSlot;

// How a map hashes and compares its keys. A word is any key that is held in an int64_t and hashed
// by `urt_integer_shape_hash`.
typedef enum { KEY_WORD, KEY_NUMBER, KEY_TEXT, KEY_RECORD, KEY_OTHER } KeyKind;

// The entries, their hashes and the slots lie in one block, in that order.
typedef struct {
    int64_t references; // 0 for a constant, as in a List
    int64_t count;
    int64_t used;     // entries and gaps
    int64_t capacity; // 0 or a power of two; there are twice as many slots
    int32_t entry_size;
    uint16_t key_kind;
    uint16_t shift; // that leaves of a hash the slot where its probe begins
    uint64_t seed;
    char *entries;
    uint32_t *hashes; // of each entry's key, and 0 for a gap
    MapSlot *slots;
    // Gaps at the front, which `entries` and `hashes` have been moved past, so that a map used as a
    // queue finds its first entry at once. Slots still count them.
    int64_t dropped;
} Map;

#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15) // its fraction, in 64 bits

// Spreads each bit of a hash over all the others.
static inline uint64_t hash_mix(uint64_t hash) {
    hash = (hash ^ hash >> 32) * GOLDEN_RATIO;
    return hash ^ hash >> 32;
}

// The entry at `index`, which is below `used`, or NULL for a gap.
static inline char *map_entry(const Map *map, int64_t index) {
    return map->hashes[index] ? map->entries + index * map->entry_size : NULL;
}

// The same, for compiled code.
char *urt_map_entry_at(const Map *map, int64_t index);

// Drawn once for each Context.
uint64_t urt_hash_seed(Context *context);

Map *urt_map_new(Context *context, const Shape *shape);
// For a map whose last reference has gone.
void urt_map_free(Context *context, Map *map, const Shape *shape);

// The key's entry, or NULL.
char *urt_map_find(const Map *map, const void *key, const Shape *shape);
bool urt_map_has(Map *map, const void *key, const Shape *shape);

// The same for one kind of key each, without a call through the shape.
char *urt_map_find_text(const Map *map, Text key);
char *urt_map_find_word(const Map *map, int64_t key);
char *urt_map_find_number(const Map *map, Number key);
// The only entry that can be the key's, or NULL. The caller has yet to compare the keys.
char *urt_map_find_candidate(const Map *map, const void *key, const Shape *shape);

__attribute__((noreturn, cold)) void urt_map_fail_key(Context *context, Site site, const void *key,
                                                      const Shape *shape);

// Each takes a reference over. The first gives a map that nobody else holds.
Map *urt_map_unshare(Context *context, Map *taken, const Shape *shape);
Map *urt_map_without(Context *context, Map *taken, const void *key, const Shape *shape);

// The rest change the map in place, so the caller must be its sole owner.

// The key's entry. If that is new, it keeps the key and has a value of zero bytes.
char *urt_map_insert(Context *context, Map *map, const void *key, const Shape *shape);
// Whether the key was new.
bool urt_map_add_key(Context *context, Map *map, const void *key, const Shape *shape);
// Whether the key was there.
bool urt_map_remove(Context *context, Map *map, const void *key, const Shape *shape);

// For a `Map *`. Maps are equal whatever their order, and their text is `[a => 1, b => 2]`.
extern const Operations urt_map_operations;

#endif
