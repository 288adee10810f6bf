// The hash table of map.h. A slot holds its key's hash, so a probe seldom reads an entry in vain
// and growing hashes nothing again. At most half of the slots are taken.
#include "runtime/collections/map.h"

#include <sys/random.h>
#include <time.h>

#include "runtime/collections/key.h"
#include "runtime/collections/nested.h"
#include "runtime/core/heap.h"

enum {
    FIRST_CAPACITY = 8,
    SLOTS_AHEAD = 16, // that are on their way from memory while a table is filled anew
};

#define SPECIALISED static inline __attribute__((always_inline)) // for each kind of key

#define MAX_CAPACITY (INT64_C(1) << 30)

uint64_t urt_hash_seed(Context *context) {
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
    const Shape *key_shape = shape->parts[0].shape;
    Map *map = urt_allocate(context, sizeof *map);
    *map = (Map){.references = 1,
                 .entry_size = (int32_t)((size + 7) / 8 * 8),
                 .key_kind = key_shape->operations == &urt_record_operations ? KEY_RECORD
                                                                             : key_kind(key_shape),
                 .seed = urt_hash_seed(context)};
    return map;
}

static size_t slots_size(int64_t capacity) {
    return 2 * (size_t)capacity * sizeof(MapSlot);
}

static size_t block_size(const Map *map, int64_t capacity) {
    return (size_t)capacity * ((size_t)map->entry_size + sizeof *map->hashes) +
           slots_size(capacity);
}

static uint32_t *hashes_in(const Map *map, char *block, int64_t capacity) {
    return (uint32_t *)(block + capacity * map->entry_size);
}

static void set_block(Map *map, char *block, int64_t capacity) {
    map->entries = block;
    map->hashes = hashes_in(map, block, capacity);
    map->slots = (MapSlot *)(map->hashes + capacity);
    map->capacity = capacity;
    map->shift = (uint16_t)__builtin_clz((uint32_t)capacity);
}

static size_t slot_mask(const Map *map) {
    return 2 * (size_t)map->capacity - 1;
}

static size_t first_slot(const Map *map, uint32_t hash) {
    return hash >> map->shift;
}

// The slot that a probe reaches at `at`, which wraps around. The map must have a capacity.
static MapSlot *map_slot(const Map *map, size_t at) {
    return &map->slots[at & slot_mask(map)];
}

static char *map_slot_entry(const Map *map, const MapSlot *slot) {
    return map->entries + (slot->entry - map->dropped) * map->entry_size;
}

static void release_entry(Context *context, const char *entry, const Shape *shape) {
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        shape_release(context, entry + part->offset, part->shape);
}

// Moves the arrays back to the start of their room, which brings the dropped gaps back.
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
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        for (int64_t index = 0; part->shape->operations->release && index < map->used; index++)
            if (map_entry(map, index))
                shape_release(context, map_entry(map, index) + part->offset, part->shape);
    if (map->entries) {
        restore_front(map);
        urt_free(context, map->entries, block_size(map, map->capacity));
    }
    urt_free(context, map, sizeof *map);
    nested_leave(context);
}

// Each field's hash is the seed of the next.
static inline uint64_t hash_record(uint64_t hash, const char *record, const Shape *shape) {
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        hash = hash_scalar(hash, record + part->offset, key_kind(part->shape), part->shape);
    return hash;
}

static inline bool equal_records(const char *left, const char *right, const Shape *shape) {
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        if (!equal_scalars(left + part->offset, right + part->offset, key_kind(part->shape),
                           part->shape))
            return false;
    return true;
}

// The lowest bit is set, as 0 stands for a free slot or a gap.
SPECIALISED uint32_t hash_key(const Map *map, const void *key, KeyKind kind,
                              const Shape *key_shape) {
    uint64_t hash = kind == KEY_RECORD ? hash_record(map->seed, key, key_shape)
                                       : hash_scalar(map->seed, key, kind, key_shape);
    return (uint32_t)(hash >> 32) | 1;
}

// The key's slot, or the free one where it belongs. The map must have a capacity.
SPECIALISED MapSlot *probe(const Map *map, const void *key, uint32_t hash, KeyKind kind,
                           const Shape *key_shape) {
    for (size_t at = first_slot(map, hash);; at++) {
        MapSlot *slot = map_slot(map, at);
        if (slot->hash == hash) {
            const char *entry = map_slot_entry(map, slot);
            if (LIKELY(kind == KEY_RECORD ? equal_records(entry, key, key_shape)
                                          : equal_scalars(entry, key, kind, key_shape)))
                return slot;
        } else if (!slot->hash) {
            return slot;
        }
    }
}

// The key's slot, or NULL.
SPECIALISED MapSlot *find_slot(const Map *map, const void *key, KeyKind kind,
                               const Shape *key_shape) {
    if (!map->count)
        return NULL;
    MapSlot *slot = probe(map, key, hash_key(map, key, kind, key_shape), kind, key_shape);
    return slot->hash ? slot : NULL;
}

SPECIALISED char *find(const Map *map, const void *key, KeyKind kind, const Shape *key_shape) {
    const MapSlot *slot = find_slot(map, key, kind, key_shape);
    return slot ? map_slot_entry(map, slot) : NULL;
}

char *urt_map_find_word(const Map *map, int64_t key) {
    return find(map, &key, KEY_WORD, &urt_integer_shape);
}

static __attribute__((noinline)) char *find_any_number(const Map *map, Number key) {
    return find(map, &key, KEY_NUMBER, &urt_number_shape);
}

// A whole key is stored with the scale 0, so this needs no call and saves no register.
char *urt_map_find_number(const Map *map, Number key) {
    if (UNLIKELY(key.scale != 0))
        return find_any_number(map, key);
    char *entry = find(map, &key.coefficient, KEY_WORD, &urt_integer_shape);
    return LIKELY(!entry || ((const Number *)entry)->scale == 0) ? entry
                                                                 : find_any_number(map, key);
}

static __attribute__((noinline)) char *find_long_text(const Map *map, Text key) {
    return find(map, &key, KEY_TEXT, &urt_text_shape);
}

// Known to be short, the key needs no call either.
char *urt_map_find_text(const Map *map, Text key) {
    return key.length > SHORT_KEY_LENGTH ? find_long_text(map, key)
                                         : find(map, &key, KEY_TEXT, &urt_text_shape);
}

char *urt_map_find(const Map *map, const void *key, const Shape *shape) {
    const Shape *key_shape = shape->parts[0].shape;
    return map->key_kind == KEY_RECORD ? find(map, key, KEY_RECORD, key_shape)
                                       : find(map, key, map->key_kind, key_shape);
}

char *urt_map_find_candidate(const Map *map, const void *key, const Shape *shape) {
    if (!map->count)
        return NULL;
    uint32_t hash = hash_key(map, key, map->key_kind, shape->parts[0].shape);
    char *candidate = NULL;
    for (size_t at = first_slot(map, hash); map_slot(map, at)->hash; at++) {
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

static inline MapSlot *free_slot_for(const Map *map, uint32_t hash) {
    size_t at = first_slot(map, hash);
    while (map_slot(map, at)->hash)
        at++;
    return map_slot(map, at);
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

// The hashes follow the entries, so they move while the block is at its larger size.
static void resize(Context *context, Map *map, int64_t capacity) {
    size_t size = (size_t)map->used * sizeof *map->hashes;
    if (capacity < map->capacity)
        memmove(hashes_in(map, map->entries, capacity), map->hashes, size);
    char *block = urt_reallocate(context, map->entries, block_size(map, map->capacity),
                                 block_size(map, capacity));
    if (capacity > map->capacity && size)
        memmove(hashes_in(map, block, capacity), hashes_in(map, block, map->capacity), size);
    set_block(map, block, capacity);
}

// Closes the gaps and gives the map a capacity that holds its entries.
static __attribute__((noinline)) void rebuild(Context *context, Map *map, int64_t capacity) {
    if (capacity > MAX_CAPACITY)
        urt_fail(context, "too many different values: the limit is %d", (int)MAX_CAPACITY);
    close_gaps(map);
    if (capacity != map->capacity)
        resize(context, map, capacity);
    memset(map->slots, 0, slots_size(capacity));
    for (int64_t index = 0; index < map->used; index++) {
        if (index + SLOTS_AHEAD < map->used)
            __builtin_prefetch(map_slot(map, first_slot(map, map->hashes[index + SLOTS_AHEAD])));
        *free_slot_for(map, map->hashes[index]) = (MapSlot){map->hashes[index], (uint32_t)index};
    }
}

// A full map grows, unless closing its gaps frees half of the entries.
static void make_room(Context *context, Map *map) {
    int64_t doubled = map->capacity ? 2 * map->capacity : FIRST_CAPACITY;
    rebuild(context, map, map->count < map->capacity / 2 ? map->capacity : doubled);
}

// A whole Number is stored with the scale 0.
static void store_key(Context *context, char *entry, const void *key, KeyKind kind,
                      const Shape *key_shape) {
    if (kind == KEY_NUMBER) {
        Number *number = (Number *)entry;
        *number = *(const Number *)key;
        if (number->scale && urt_number_to_whole(*number, &number->coefficient))
            number->scale = 0;
    } else if (kind == KEY_TEXT && key_shape == &urt_text_shape) {
        *(Text *)entry = urt_text_keep(context, *(const Text *)key);
    } else {
        bytes_copy(entry, key, (size_t)key_shape->size);
        shape_retain(key, key_shape);
    }
}

// `slot` is the free one for the key, or NULL if there are no slots yet.
static __attribute__((noinline)) char *add_entry(Context *context, Map *map, const void *key,
                                                 uint32_t hash, MapSlot *slot, const Shape *shape) {
    if (!slot || map->dropped + map->used == map->capacity) {
        make_room(context, map);
        slot = free_slot_for(map, hash);
    }
    *slot = (MapSlot){hash, (uint32_t)(map->used + map->dropped)};
    map->hashes[map->used] = hash;
    char *entry = map->entries + map->used++ * map->entry_size;
    map->count++;
    if (shape->part_count > 1)
        memset(entry, 0, (size_t)map->entry_size);
    store_key(context, entry, key, map->key_kind, shape->parts[0].shape);
    return entry;
}

SPECIALISED char *insert(Context *context, Map *map, const void *key, KeyKind kind,
                         const Shape *shape) {
    const Shape *key_shape = shape->parts[0].shape;
    uint32_t hash = hash_key(map, key, kind, key_shape);
    MapSlot *slot = map->capacity ? probe(map, key, hash, kind, key_shape) : NULL;
    return slot && slot->hash ? map_slot_entry(map, slot)
                              : add_entry(context, map, key, hash, slot, shape);
}

char *urt_map_insert(Context *context, Map *map, const void *key, const Shape *shape) {
    switch (map->key_kind) {
    case KEY_WORD:
        return insert(context, map, key, KEY_WORD, shape);
    case KEY_NUMBER:
        return insert(context, map, key, KEY_NUMBER, shape);
    case KEY_TEXT:
        return insert(context, map, key, KEY_TEXT, shape);
    case KEY_RECORD:
        return insert(context, map, key, KEY_RECORD, shape);
    default:
        return insert(context, map, key, KEY_OTHER, shape);
    }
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
        if (((at - first_slot(map, map->slots[at].hash)) & mask) >= ((at - hole) & mask)) {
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
    const MapSlot *slot = find_slot(map, key, map->key_kind, shape->parts[0].shape);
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
        *copy = source;
        copy->references = 1;
        set_block(copy, urt_allocate(context, block_size(&source, source.capacity)),
                  source.capacity);
        memcpy(copy->entries, source.entries, (size_t)(source.used * source.entry_size));
        memcpy(copy->hashes, source.hashes, (size_t)source.used * sizeof *source.hashes);
        memcpy(copy->slots, source.slots, slots_size(source.capacity));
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
