// The hash table of map.h. A slot holds its key's hash, so a probe seldom reads an entry in vain
// and growing hashes nothing again. At most half of the slots are taken.
#include "runtime/collections/map.h"

#include <sys/random.h>
#include <time.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "runtime/collections/nested.h"
#include "runtime/core/heap.h"
#include "runtime/number/number.h"
#include "runtime/text/text.h"

enum { FIRST_CAPACITY = 8 };

#define MAX_CAPACITY (INT64_C(1) << 30)

static uint64_t seed_of(Context *context) {
    uint64_t *seed = &context->hash_seed;
    if (!*seed && getrandom(seed, sizeof *seed, GRND_NONBLOCK) != sizeof *seed)
        *seed = hash_mix((uintptr_t)context ^ (uint64_t)time(NULL));
    return *seed;
}

Map *urt_map_new(Context *context, const Shape *shape) {
    int64_t size = 0;
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        if (size < part->offset + part->shape->size)
            size = part->offset + part->shape->size;
    Map *map = urt_allocate(context, sizeof *map);
    *map = (Map){.references = 1, .entry_size = (size + 7) / 8 * 8, .seed = seed_of(context)};
    return map;
}

static size_t slots_size(int64_t capacity) {
    return 2 * (size_t)capacity * sizeof(MapSlot);
}

static size_t slot_mask(const Map *map) {
    return 2 * (size_t)map->capacity - 1;
}

static void release_entry(Context *context, const char *entry, const Shape *shape) {
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        shape_release(context, entry + part->offset, part->shape);
}

// Moves the arrays back to the start of their blocks, which brings the dropped gaps back.
static void restore_front(Map *map) {
    if (!map->dropped)
        return;
    map->entries -= map->dropped * map->entry_size;
    map->hashes -= map->dropped;
    map->used += map->dropped;
    map->dropped = 0;
}

void urt_map_free(Context *context, Map *map, const Shape *shape) {
    if (nested_is_too_deep(context)) {
        urt_nested_postpone_map(context, map, shape);
        return;
    }
    nested_enter(context);
    for (int64_t index = 0; index < map->used; index++)
        if (map_entry(map, index))
            release_entry(context, map_entry(map, index), shape);
    if (map->entries) {
        restore_front(map);
        urt_free(context, map->entries, (size_t)(map->capacity * map->entry_size));
        urt_free(context, map->hashes, (size_t)map->capacity * sizeof *map->hashes);
        urt_free(context, map->slots, slots_size(map->capacity));
    }
    urt_free(context, map, sizeof *map);
    nested_leave(context);
}

static __attribute__((noinline)) uint64_t hash_long_text(Text text, uint64_t seed) {
    return XXH3_64bits_withSeed(text.bytes, text.length, seed);
}

// With the length known to be short, only that part of xxHash is inlined.
static inline __attribute__((always_inline, flatten)) uint32_t hash_text(const Map *map,
                                                                         Text text) {
    return map_slot_hash(text.length <= 16
                             ? XXH3_64bits_withSeed(text.bytes, text.length, map->seed)
                             : hash_long_text(text, map->seed));
}

// The kinds of key that have a lookup of their own are hashed as that lookup does it.
static inline uint32_t hash_key(const Map *map, const void *key, const Shape *key_shape) {
    if (key_shape->operations->hash == urt_text_shape_hash)
        return hash_text(map, *(const Text *)key);
    if (key_shape->operations->hash == urt_integer_shape_hash)
        return map_hash_word(map, *(const int64_t *)key);
    int64_t whole;
    if (key_shape == &urt_number_shape && urt_number_to_whole(*(const Number *)key, &whole))
        return map_hash_word(map, whole);
    return map_slot_hash(hash_mix(key_shape->operations->hash(key, map->seed, key_shape)));
}

// The key's slot, or NULL.
static inline MapSlot *probe(const Map *map, const void *key, uint32_t hash,
                             const Shape *key_shape) {
    if (!map->count)
        return NULL;
    for (size_t at = hash;; at++) {
        MapSlot *slot = map_slot(map, at);
        if (!slot->hash)
            return NULL;
        if (slot->hash == hash &&
            key_shape->operations->equal(map_slot_entry(map, slot), key, key_shape))
            return slot;
    }
}

static inline MapSlot *find_slot(const Map *map, const void *key, const Shape *key_shape) {
    return probe(map, key, hash_key(map, key, key_shape), key_shape);
}

char *urt_map_find(const Map *map, const void *key, const Shape *shape) {
    const MapSlot *slot = find_slot(map, key, shape->parts[0].shape);
    return slot ? map_slot_entry(map, slot) : NULL;
}

char *urt_map_find_scaled(const Map *map, Number key) {
    const MapSlot *slot = find_slot(map, &key, &urt_number_shape);
    return slot ? map_slot_entry(map, slot) : NULL;
}

char *urt_map_find_text(const Map *map, Text key) {
    if (!map->count)
        return NULL;
    uint32_t hash = hash_text(map, key);
    for (size_t at = hash;; at++) {
        const MapSlot *slot = map_slot(map, at);
        if (slot->hash == hash && text_equal(key, *(const Text *)map_slot_entry(map, slot)))
            return map_slot_entry(map, slot);
        if (!slot->hash)
            return NULL;
    }
}

char *urt_map_find_candidate(const Map *map, const void *key, const Shape *shape) {
    if (!map->count)
        return NULL;
    uint32_t hash = hash_key(map, key, shape->parts[0].shape);
    char *candidate = NULL;
    for (size_t at = hash; map_slot(map, at)->hash; at++) {
        if (map_slot(map, at)->hash != hash)
            continue;
        if (candidate)
            return urt_map_find(map, key, shape);
        candidate = map_slot_entry(map, map_slot(map, at));
    }
    return candidate;
}

bool urt_map_has(Map *map, const void *key, const Shape *shape) {
    return urt_map_find(map, key, shape) != NULL;
}

static inline void link_entry(Map *map, uint32_t hash, int64_t index) {
    size_t at = hash;
    while (map_slot(map, at)->hash)
        at++;
    *map_slot(map, at) = (MapSlot){hash, (uint32_t)(index + map->dropped)};
}

static void close_gaps(Map *map) {
    restore_front(map);
    if (map->used == map->count)
        return;
    int64_t kept = 0;
    for (int64_t index = 0; index < map->used; index++) {
        const char *entry = map_entry(map, index);
        if (!entry)
            continue;
        bytes_copy(map->entries + kept * map->entry_size, entry, (size_t)map->entry_size);
        map->hashes[kept++] = map->hashes[index];
    }
    map->used = kept;
}

// Closes the gaps and gives the map a capacity that holds its entries.
static __attribute__((noinline)) void rebuild(Context *context, Map *map, int64_t capacity) {
    if (capacity > MAX_CAPACITY)
        urt_fail(context, "too many different values: the limit is %d", (int)MAX_CAPACITY);
    close_gaps(map);
    if (capacity != map->capacity) {
        size_t old = (size_t)map->capacity, wanted = (size_t)capacity;
        size_t size = (size_t)map->entry_size;
        map->entries = urt_reallocate(context, map->entries, old * size, wanted * size);
        map->hashes = urt_reallocate(context, map->hashes, old * sizeof *map->hashes,
                                     wanted * sizeof *map->hashes);
        map->slots =
            urt_reallocate(context, map->slots, slots_size(map->capacity), slots_size(capacity));
        map->capacity = capacity;
    }
    memset(map->slots, 0, slots_size(capacity));
    for (int64_t index = 0; index < map->used; index++)
        link_entry(map, map->hashes[index], index);
}

// A full map grows, unless closing its gaps frees half of the entries.
static void make_room(Context *context, Map *map) {
    int64_t doubled = map->capacity ? 2 * map->capacity : FIRST_CAPACITY;
    rebuild(context, map, map->count < map->capacity / 2 ? map->capacity : doubled);
}

// A whole Number is stored with the scale 0, which is all that `urt_map_find_number` looks for.
static void store_key(Context *context, char *entry, const void *key, const Shape *key_shape) {
    int64_t whole;
    if (key_shape == &urt_text_shape) {
        *(Text *)entry = urt_text_keep(context, *(const Text *)key);
    } else if (key_shape == &urt_number_shape &&
               urt_number_to_whole(*(const Number *)key, &whole)) {
        *(Number *)entry = (Number){whole, 0};
    } else {
        bytes_copy(entry, key, (size_t)key_shape->size);
        shape_retain(key, key_shape);
    }
}

char *urt_map_insert(Context *context, Map *map, const void *key, const Shape *shape) {
    const Shape *key_shape = shape->parts[0].shape;
    uint32_t hash = hash_key(map, key, key_shape);
    const MapSlot *slot = probe(map, key, hash, key_shape);
    if (slot)
        return map_slot_entry(map, slot);
    if (map->dropped + map->used == map->capacity)
        make_room(context, map);
    link_entry(map, hash, map->used);
    map->hashes[map->used] = hash;
    char *entry = map->entries + map->used++ * map->entry_size;
    map->count++;
    if (shape->part_count > 1)
        memset(entry, 0, (size_t)map->entry_size);
    store_key(context, entry, key, key_shape);
    return entry;
}

bool urt_map_add_key(Context *context, Map *map, const void *key, const Shape *shape) {
    int64_t count = map->count;
    urt_map_insert(context, map, key, shape);
    return map->count > count;
}

// Frees a slot, and moves back each later one that a probe could no longer reach across the hole.
static void free_slot(Map *map, size_t hole) {
    size_t mask = slot_mask(map);
    for (size_t at = (hole + 1) & mask; map->slots[at].hash; at = (at + 1) & mask) {
        if (((at - map->slots[at].hash) & mask) >= ((at - hole) & mask)) {
            map->slots[hole] = map->slots[at];
            hole = at;
        }
    }
    map->slots[hole].hash = 0;
}

static void drop_outer_gaps(Map *map) {
    while (map->used && !map->hashes[map->used - 1])
        map->used--;
    for (; map->used && !map->hashes[0]; map->used--, map->dropped++) {
        map->hashes++;
        map->entries += map->entry_size;
    }
}

bool urt_map_remove(Context *context, Map *map, const void *key, const Shape *shape) {
    const MapSlot *slot = find_slot(map, key, shape->parts[0].shape);
    if (!slot)
        return false;
    release_entry(context, map_slot_entry(map, slot), shape);
    map->hashes[slot->entry - map->dropped] = 0;
    map->count--;
    free_slot(map, (size_t)(slot - map->slots));
    drop_outer_gaps(map);
    // Shrinking keeps the cost of a loop or a copy in proportion to the count.
    if (map->capacity > FIRST_CAPACITY && map->count < map->capacity / 8)
        rebuild(context, map, map->capacity / 2);
    return true;
}

Map *urt_map_unshare(Context *context, Map *taken, const Shape *shape) {
    if (taken->references == 1)
        return taken;
    Map *copy = urt_map_new(context, shape);
    if (taken->count) {
        Map source = *taken;
        restore_front(&source);
        size_t capacity = (size_t)source.capacity, used = (size_t)source.used;
        size_t size = (size_t)source.entry_size;
        *copy = source;
        copy->references = 1;
        copy->entries = memcpy(urt_allocate(context, capacity * size), source.entries, used * size);
        copy->hashes = memcpy(urt_allocate(context, capacity * sizeof *source.hashes),
                              source.hashes, used * sizeof *source.hashes);
        copy->slots = memcpy(urt_allocate(context, slots_size(source.capacity)), source.slots,
                             slots_size(source.capacity));
        drop_outer_gaps(copy);
    }
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        for (int64_t index = 0; part->shape->operations->retain && index < copy->used; index++)
            if (map_entry(copy, index))
                shape_retain(map_entry(copy, index) + part->offset, part->shape);
    if (taken->references)
        taken->references--;
    return copy;
}

Map *urt_map_without(Context *context, Map *taken, const void *key, const Shape *shape) {
    if (taken->references != 1 && !urt_map_find(taken, key, shape))
        return taken;
    Map *map = urt_map_unshare(context, taken, shape);
    urt_map_remove(context, map, key, shape);
    return map;
}
