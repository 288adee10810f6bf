// `group by`. Groups lie in one array, and a table of slots, probed linearly, leads to them. An
// entry has the packed key, the position of the group's first element, and the states of its
// totals.
//
// A batch goes through each step as a whole: pack, hash, probe, add up. A table that has outgrown
// the caches is fetched ahead in between, so that many rows wait for memory at once.
#include <stdlib.h>

#include "runtime/collections/key.h"
#include "runtime/core/heap.h"
#include "runtime/query/group_key.h"
#include "runtime/query/summary.h"
#include "runtime/query/totals.h"

enum {
    STEP = 256, // inputs at a time
    FIRST_SLOTS = 64,
    CACHED_GROUPS = 4096,
    SPARSE_SLOTS = 1 << 14, // up to here an eighth of them is used, so probes seldom go on
    CACHE_LINE = 64,
};

typedef struct {
    Summary summary;
    const Shape *output;
    int64_t key_count, total_count;
    KeyPlan *keys;
    TotalPlan *totals;
    List *plan; // a copy

    uint64_t seed;
    int64_t entry_size, count, capacity;
    char *memory, *entries; // the second is where a line of the cache begins in the first
    MapSlot *slots;
    int64_t slot_count;
    int shift; // that leaves of a hash its first slot

    // For the inputs in hand.
    PackedKey *packed;
    uint32_t hashes[STEP];
    char *found[STEP];
} Groups;

static char *entry_at(const Groups *groups, int64_t index) {
    return groups->entries + index * groups->entry_size;
}

static int64_t *first_position(const Groups *groups, const char *entry) {
    return (int64_t *)((PackedKey *)entry + groups->key_count);
}

// Never 0, which marks a free slot.
static inline uint32_t hash_of(uint64_t seed, const PackedKey *keys, int64_t count) {
    uint64_t hash = seed;
    for (int64_t i = 0; i < count; i++)
        hash = folded_product((key_is_boxed(keys[i]) ? 0 : keys[i].low) ^ hash,
                              keys[i].high ^ seed * GOLDEN_RATIO);
    return (uint32_t)(hash * GOLDEN_RATIO >> 32) | 1;
}

static void resize_slots(Context *context, Groups *groups, int64_t count) {
    MapSlot *old = groups->slots;
    size_t size = (size_t)count * sizeof(MapSlot);
    MapSlot *slots = memset(urt_allocate(context, size), 0, size);
    groups->shift = 32 - __builtin_ctzll((uint64_t)count);
    for (int64_t i = 0; i < groups->slot_count; i++) {
        int64_t at = old[i].hash >> groups->shift;
        while (old[i].hash && slots[at].hash)
            at = (at + 1) & (count - 1);
        if (old[i].hash)
            slots[at] = old[i];
    }
    if (old)
        urt_free(context, old, (size_t)groups->slot_count * sizeof(MapSlot));
    groups->slots = slots;
    groups->slot_count = count;
}

static size_t memory_size(const Groups *groups, int64_t capacity) {
    return capacity ? (size_t)(capacity * groups->entry_size) + CACHE_LINE : 0;
}

static void resize_entries(Context *context, Groups *groups, int64_t capacity) {
    ptrdiff_t lead = groups->memory ? groups->entries - groups->memory : 0;
    groups->memory = urt_reallocate(context, groups->memory, memory_size(groups, groups->capacity),
                                    memory_size(groups, capacity));
    groups->entries = __builtin_align_up(groups->memory, CACHE_LINE);
    if (groups->entries != groups->memory + lead)
        memmove(groups->entries, groups->memory + lead,
                (size_t)(groups->count * groups->entry_size));
    groups->capacity = capacity;
}

// No entry moves while these many more are added.
static void make_room(Context *context, Groups *groups, int64_t more) {
    int64_t needed = groups->count + more, slots = groups->slot_count;
    if (needed > INT32_MAX / 2)
        urt_fail(context, "there are too many groups: the limit is %d", INT32_MAX / 2);
    if (needed > groups->capacity)
        resize_entries(context, groups,
                       needed > 2 * groups->capacity ? needed : 2 * groups->capacity);
    while (slots < (slots < SPARSE_SLOTS ? 8 : 2) * needed)
        slots *= 2;
    if (slots > groups->slot_count)
        resize_slots(context, groups, slots);
}

static __attribute__((noinline)) char *add_group(Context *context, Groups *groups,
                                                 const PackedKey *keys, int64_t position,
                                                 bool is_foreign) {
    char *entry = memset(entry_at(groups, groups->count++), 0, (size_t)groups->entry_size);
    for (int64_t i = 0; i < groups->key_count; i++) {
        ((PackedKey *)entry)[i] = keys[i];
        urt_keep_key(context, &groups->keys[i], (PackedKey *)entry + i, is_foreign);
    }
    *first_position(groups, entry) = position;
    return entry;
}

ALWAYS_INLINE char *find(Context *context, Groups *groups, const PackedKey *keys, int64_t key_count,
                         uint32_t hash, int64_t position, bool is_foreign) {
    for (int64_t at = hash >> groups->shift;; at = (at + 1) & (groups->slot_count - 1)) {
        MapSlot slot = groups->slots[at];
        if (LIKELY(slot.hash == hash)) {
            char *entry = entry_at(groups, slot.entry);
            int64_t same = 0;
            while (same < key_count &&
                   keys_are_equal(((PackedKey *)entry)[same], keys[same], &groups->keys[same]))
                same++;
            if (LIKELY(same == key_count))
                return entry;
        } else if (!slot.hash) {
            groups->slots[at] = (MapSlot){hash, (uint32_t)groups->count};
            return add_group(context, groups, keys, position, is_foreign);
        }
    }
}

// It tries three slots, and has no branch on what it finds, so no fetch waits for another.
static void fetch_ahead(const Groups *groups, int64_t count) {
    const MapSlot *slots = groups->slots;
    const int64_t size = groups->entry_size, last = groups->slot_count - 1;
    for (int64_t i = 0; i < count; i++)
        __builtin_prefetch(&slots[groups->hashes[i] >> groups->shift]);
    for (int64_t i = 0; i < count; i++) {
        uint32_t hash = groups->hashes[i];
        int64_t at = hash >> groups->shift;
        at = (at + (slots[at].hash != hash)) & last;
        at = (at + (slots[at].hash != hash)) & last;
        const char *entry = entry_at(groups, slots[at].entry);
        __builtin_prefetch(entry, 1);
        for (int64_t byte = size - 1; size != CACHE_LINE && byte > 0; byte -= CACHE_LINE)
            __builtin_prefetch(entry + byte, 1);
    }
}

// The usual case, in which the key is in the first slot that is tried, is kept in registers.
ALWAYS_INLINE void find_all(Context *context, Groups *groups, int64_t key_count, int64_t count,
                            int64_t position) {
    const PackedKey *keys = groups->packed;
    const uint64_t seed = groups->seed;
    for (int64_t i = 0; i < count; i++)
        groups->hashes[i] = hash_of(seed, keys + i * key_count, key_count);
    if (groups->count > CACHED_GROUPS)
        fetch_ahead(groups, count);
    const MapSlot *slots = groups->slots;
    char *entries = groups->entries;
    const int64_t entry_size = groups->entry_size;
    const int shift = groups->shift;
    for (int64_t i = 0; i < count; i++, keys += key_count) {
        uint32_t hash = groups->hashes[i];
        MapSlot slot = slots[hash >> shift];
        char *entry = entries + slot.entry * entry_size;
        if (UNLIKELY(slot.hash != hash ||
                     memcmp(entry, keys, (size_t)key_count * sizeof *keys) != 0))
            entry = find(context, groups, keys, key_count, hash, position + i, false);
        groups->found[i] = entry;
    }
}

static void find_groups(Context *context, Groups *groups, const char *inputs, int64_t count,
                        int64_t position) {
    int64_t key_count = groups->key_count;
    make_room(context, groups, count);
    for (int64_t i = 0; i < key_count; i++)
        urt_pack_keys(&groups->keys[i], groups->seed, inputs, groups->summary.input->size, count,
                      groups->packed + i, key_count);
    if (key_count == 1)
        find_all(context, groups, 1, count, position);
    else if (key_count == 2)
        find_all(context, groups, 2, count, position);
    else
        find_all(context, groups, key_count, count, position);
}

static void take(Context *context, Summary *summary, const List *batch, int64_t position) {
    Groups *groups = (Groups *)summary;
    for (int64_t done = 0; done < batch->count; done += STEP) {
        int64_t count = batch->count - done < STEP ? batch->count - done : STEP;
        const char *inputs = list_at(batch, done, summary->input);
        if (groups->key_count)
            find_groups(context, groups, inputs, count, position + done);
        for (const TotalPlan *total = groups->totals; total < groups->totals + groups->total_count;
             total++)
            if (total->has_own_state)
                urt_total_take(context, total, groups->found, inputs, summary->input->size, count);
    }
}

// Equal keys may be written differently, and the one that came first is shown.
static void merge_entry(Context *context, Groups *groups, char *entry, const char *other) {
    if (*first_position(groups, other) < *first_position(groups, entry)) {
        *first_position(groups, entry) = *first_position(groups, other);
        for (int64_t i = 0; i < groups->key_count; i++) {
            PackedKey *key = (PackedKey *)entry + i;
            urt_free_key(context, &groups->keys[i], *key);
            *key = ((const PackedKey *)other)[i];
            urt_keep_key(context, &groups->keys[i], key, true);
        }
    }
    for (int64_t i = 0; i < groups->total_count; i++)
        if (groups->totals[i].has_own_state)
            urt_total_merge(context, &groups->totals[i], entry, other);
}

static void merge(Context *context, Summary *summary, const Summary *other) {
    Groups *groups = (Groups *)summary;
    const Groups *more = (const Groups *)other;
    int64_t key_count = groups->key_count;
    if (!key_count) {
        merge_entry(context, groups, groups->entries, more->entries);
        return;
    }
    for (int64_t done = 0; done < more->count; done += STEP) {
        check_interrupt(context);
        int64_t count = more->count - done < STEP ? more->count - done : STEP;
        make_room(context, groups, count);
        for (int64_t i = 0; i < count; i++)
            groups->hashes[i] =
                hash_of(groups->seed, (const PackedKey *)entry_at(more, done + i), key_count);
        fetch_ahead(groups, count);
        for (int64_t i = 0; i < count; i++) {
            const char *theirs = entry_at(more, done + i);
            char *entry = find(context, groups, (const PackedKey *)theirs, key_count,
                               groups->hashes[i], *first_position(more, theirs), true);
            merge_entry(context, groups, entry, theirs);
        }
    }
}

// The numbers of the groups, in the order of their first elements.
static List *order_of_groups(Context *context, const Groups *groups) {
    const Shape *word = &urt_integer_shape;
    List *order = urt_list_new(context, groups->count, word);
    List *positions = urt_list_new(context, groups->count, word);
    for (int64_t i = 0; i < groups->count; i++) {
        ((int64_t *)list_elements(order))[i] = i;
        ((int64_t *)list_elements(positions))[i] = *first_position(groups, entry_at(groups, i));
    }
    order->count = positions->count = groups->count;
    order =
        urt_list_sort_first(context, order, word, 1, &(SortKey){positions, word, false}, INT64_MAX);
    list_release(context, positions, word);
    return order;
}

static size_t packed_size(const Groups *groups) {
    return STEP * (size_t)groups->key_count * sizeof(PackedKey);
}

static void free_groups(Context *context, Groups *groups) {
    if (groups->memory)
        urt_free(context, groups->memory, memory_size(groups, groups->capacity));
    urt_free(context, groups->slots, (size_t)groups->slot_count * sizeof(MapSlot));
    urt_free(context, groups->packed, packed_size(groups));
    urt_free(context, groups->keys, (size_t)groups->key_count * sizeof(KeyPlan));
    urt_free(context, groups->totals, (size_t)groups->total_count * sizeof(TotalPlan));
    list_release(context, groups->plan, &urt_integer_shape);
    urt_free(context, groups, sizeof *groups);
}

static List *finish(Context *context, Summary *summary) {
    enum { AHEAD = 8 };
    Groups *groups = (Groups *)summary;
    const Shape *output = groups->output;
    List *order = order_of_groups(context, groups);
    const int64_t *numbers = list_elements(order);
    List *list = urt_list_new(context, groups->count, output);
    for (; list->count < groups->count; list->count++) {
        check_interrupt(context);
        if (list->count + AHEAD < groups->count)
            __builtin_prefetch(entry_at(groups, numbers[list->count + AHEAD]));
        char *entry = entry_at(groups, numbers[list->count]);
        char *row = memset(list_at(list, list->count, output), 0, (size_t)output->size);
        for (int64_t i = 0; i < groups->key_count; i++)
            urt_unpack_key(context, &groups->keys[i], ((PackedKey *)entry)[i],
                           row + output->parts[i].offset);
        for (int64_t i = 0; i < groups->total_count; i++)
            urt_total_finish(context, &groups->totals[i], entry, row);
    }
    list_release(context, order, &urt_integer_shape);
    free_groups(context, groups);
    return list;
}

static Summary *clone(Context *context, const Summary *summary) {
    const Groups *groups = (const Groups *)summary;
    Summary *empty = urt_groups_open(context, groups->plan, summary->input, groups->output);
    ((Groups *)empty)->seed = groups->seed;
    return empty;
}

static void plan_entries(Context *context, Groups *groups, const int64_t *plan) {
    const ShapePart *fields = groups->summary.input->parts;
    groups->keys = urt_allocate(context, (size_t)groups->key_count * sizeof(KeyPlan));
    for (int64_t i = 0; i < groups->key_count; i++)
        groups->keys[i] = urt_plan_key(&fields[i]);
    groups->entry_size = groups->key_count * (int64_t)sizeof(PackedKey) + (int64_t)sizeof(int64_t);
    groups->totals = urt_allocate(context, (size_t)groups->total_count * sizeof(TotalPlan));
    for (int64_t i = 0; i < groups->total_count; i++)
        groups->entry_size =
            urt_plan_total(groups->totals, i, (Total)plan[2 * i], &fields[plan[2 * i + 1]],
                           &groups->output->parts[groups->key_count + i], groups->entry_size);
}

Summary *urt_groups_open(Context *context, List *plan, const Shape *input, const Shape *output) {
    const Shape *word = &urt_integer_shape;
    const int64_t *words = list_elements(plan);
    Groups *groups = urt_allocate(context, sizeof *groups);
    *groups = (Groups){.summary = {take, clone, merge, finish, input, 0},
                       .output = output,
                       .key_count = words[0],
                       .total_count = plan->count / 2,
                       .seed = urt_hash_seed(context)};
    groups->plan = urt_list_append_all(context, urt_list_new(context, 0, word), plan, word);
    groups->packed = urt_allocate(context, packed_size(groups));
    plan_entries(context, groups, words + 1);
    resize_slots(context, groups, FIRST_SLOTS);
    if (!groups->key_count) {
        make_room(context, groups, 1);
        char *only = add_group(context, groups, groups->packed, 0, false);
        for (int i = 0; i < STEP; i++)
            groups->found[i] = only;
    }
    return &groups->summary;
}
