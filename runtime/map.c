// The hash table of map.h. A slot holds its key's hash, so a probe seldom reads an entry in vain
// and growing hashes nothing again. At most half of the slots are taken.
#include "runtime/map.h"

#include <sys/random.h>
#include <time.h>

#include "runtime/heap.h"
#include "runtime/text.h"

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
        if (part->shape->operations->release)
            part->shape->operations->release(context, entry + part->offset, part->shape);
}

void urt_map_free(Context *context, Map *map, const Shape *shape) {
    for (int64_t index = 0; index < map->used; index++)
        if (map_entry(map, index))
            release_entry(context, map_entry(map, index), shape);
    if (map->entries) {
        urt_free(context, map->entries, (size_t)(map->capacity * map->entry_size));
        urt_free(context, map->hashes, (size_t)map->capacity * sizeof *map->hashes);
        urt_free(context, map->slots, slots_size(map->capacity));
    }
    urt_free(context, map, sizeof *map);
}

// Never 0.
static inline uint32_t hash_key(const Map *map, const void *key, const Shape *shape) {
    const Shape *key_shape = shape->parts[0].shape;
    return (uint32_t)hash_mix(key_shape->operations->hash(key, map->seed, key_shape)) | 1U << 31;
}

static inline char *entry_of(const Map *map, const MapSlot *slot) {
    return map->entries + slot->entry * map->entry_size;
}

// The key's slot, or NULL.
static inline MapSlot *probe(const Map *map, const void *key, uint32_t hash, const Shape *shape) {
    if (!map->count)
        return NULL;
    const ShapePart *part = &shape->parts[0];
    for (size_t at = hash;; at++) {
        MapSlot *slot = &map->slots[at & slot_mask(map)];
        if (!slot->hash)
            return NULL;
        if (slot->hash == hash &&
            part->shape->operations->equal(entry_of(map, slot) + part->offset, key, part->shape))
            return slot;
    }
}

char *urt_map_find(const Map *map, const void *key, const Shape *shape) {
    const MapSlot *slot = probe(map, key, hash_key(map, key, shape), shape);
    return slot ? entry_of(map, slot) : NULL;
}

bool urt_map_has(Map *map, const void *key, const Shape *shape) {
    return urt_map_find(map, key, shape) != NULL;
}

// Makes the next unused entry reachable under `hash`.
static inline char *add_entry(Map *map, uint32_t hash) {
    size_t at = hash;
    while (map->slots[at & slot_mask(map)].hash)
        at++;
    map->slots[at & slot_mask(map)] = (MapSlot){hash, (uint32_t)map->used};
    map->hashes[map->used] = hash;
    return map->entries + map->used++ * map->entry_size;
}

static void double_capacity(Context *context, Map *map) {
    if (map->capacity == MAX_CAPACITY)
        urt_fail(context, "too many different values: the limit is %d", (int)MAX_CAPACITY);
    size_t old = (size_t)map->capacity, capacity = old ? 2 * old : FIRST_CAPACITY;
    size_t entry_size = (size_t)map->entry_size;
    map->entries = urt_reallocate(context, map->entries, old * entry_size, capacity * entry_size);
    map->hashes = urt_reallocate(context, map->hashes, old * sizeof *map->hashes,
                                 capacity * sizeof *map->hashes);
    map->slots = urt_reallocate(context, map->slots, slots_size(map->capacity),
                                slots_size((int64_t)capacity));
    map->capacity = (int64_t)capacity;
}

// Closes the gaps, and grows unless that frees half of the entries.
static __attribute__((noinline)) void make_room(Context *context, Map *map) {
    if (map->count >= map->capacity / 2)
        double_capacity(context, map);
    memset(map->slots, 0, slots_size(map->capacity));
    int64_t used = map->used;
    map->used = 0;
    for (int64_t index = 0; index < used; index++) {
        const char *entry = map_entry(map, index);
        if (entry)
            bytes_copy(add_entry(map, map->hashes[index]), entry, (size_t)map->entry_size);
    }
}

char *urt_map_insert(Context *context, Map *map, const void *key, const Shape *shape) {
    uint32_t hash = hash_key(map, key, shape);
    const MapSlot *slot = probe(map, key, hash, shape);
    if (slot)
        return entry_of(map, slot);
    if (map->used == map->capacity)
        make_room(context, map);
    char *entry = add_entry(map, hash);
    map->count++;
    if (shape->part_count > 1)
        memset(entry, 0, (size_t)map->entry_size);
    const ShapePart *part = &shape->parts[0];
    if (part->shape == &urt_text_shape) {
        *(Text *)(entry + part->offset) = urt_text_keep(context, *(const Text *)key);
        return entry;
    }
    bytes_copy(entry + part->offset, key, (size_t)part->shape->size);
    if (part->shape->operations->retain)
        part->shape->operations->retain(key, part->shape);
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

bool urt_map_remove(Context *context, Map *map, const void *key, const Shape *shape) {
    const MapSlot *slot = probe(map, key, hash_key(map, key, shape), shape);
    if (!slot)
        return false;
    release_entry(context, entry_of(map, slot), shape);
    map->hashes[slot->entry] = 0;
    map->count--;
    free_slot(map, (size_t)(slot - map->slots));
    return true;
}

static Map *map_of(const void *value) {
    return *(Map *const *)value;
}

static void retain_map(const void *value, __attribute__((unused)) const Shape *shape) {
    Map *map = map_of(value);
    if (map && map->references)
        map->references++;
}

static void release_map(Context *context, const void *value, const Shape *shape) {
    Map *map = map_of(value);
    if (!map || !map->references)
        return;
    if (--map->references == 0)
        urt_map_free(context, map, shape);
}

static bool holds_entry(const Map *map, const char *entry, const Shape *shape) {
    const char *found = urt_map_find(map, entry + shape->parts[0].offset, shape);
    if (!found || shape->part_count == 1)
        return found != NULL;
    const ShapePart *part = &shape->parts[1];
    return part->shape->operations->equal(entry + part->offset, found + part->offset, part->shape);
}

static bool equal_maps(const void *left, const void *right, const Shape *shape) {
    const Map *one = map_of(left), *other = map_of(right);
    if (one->count != other->count)
        return false;
    for (int64_t index = 0; index < one->used; index++)
        if (map_entry(one, index) && !holds_entry(other, map_entry(one, index), shape))
            return false;
    return true;
}

// A sum, so that the order of the entries does not count.
static uint64_t hash_map(const void *value, uint64_t seed, const Shape *shape) {
    const Map *map = map_of(value);
    uint64_t sum = seed;
    for (int64_t index = 0; index < map->used; index++) {
        const char *entry = map_entry(map, index);
        if (!entry)
            continue;
        uint64_t hash = 0;
        for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
            hash = hash_mix(hash +
                            part->shape->operations->hash(entry + part->offset, seed, part->shape));
        sum += hash;
    }
    return sum;
}

static Text append_map(Context *context, Text text, const void *value, const Shape *shape) {
    const Map *map = map_of(value);
    text = text_append_string(context, text, "[");
    const char *separator = "";
    for (int64_t index = 0; index < map->used; index++) {
        const char *entry = map_entry(map, index);
        if (!entry)
            continue;
        for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count;
             part++) {
            text = text_append_string(context, text, part == shape->parts ? separator : ": ");
            text =
                part->shape->operations->append(context, text, entry + part->offset, part->shape);
        }
        separator = ", ";
    }
    return text_append_string(context, text, "]");
}

const Operations urt_map_operations = {
    .retain = retain_map,
    .release = release_map,
    .equal = equal_maps,
    .hash = hash_map,
    .append = append_map,
};
