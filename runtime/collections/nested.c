// The walks of nested.h. They tell the composite shapes by their operations, and hand all other
// values to their shape.
#include "runtime/collections/nested.h"

#include "runtime/collections/freeing.h"
#include "runtime/collections/key.h"
#include "runtime/collections/list.h"
#include "runtime/core/watched.h"

// Freeing. What waits is chained through two fields that it no longer needs.

void urt_nested_postpone_list(Context *context, List *list, const Shape *element) {
    list->references = (intptr_t)freeing_of(context)->lists;
    list->gap = (intptr_t)element;
    freeing_of(context)->lists = list;
}

void urt_nested_postpone_map(Context *context, Map *map, const Shape *shape) {
    map->references = (intptr_t)freeing_of(context)->maps;
    map->seed = (uintptr_t)shape;
    freeing_of(context)->maps = map;
}

// NOLINTBEGIN(performance-no-int-to-ptr)
void urt_nested_free_postponed(Context *context) {
    Freeing *freeing = freeing_of(context);
    while (freeing->lists || freeing->maps) {
        if (freeing->lists) {
            List *list = freeing->lists;
            freeing->lists = (void *)list->references;
            const Shape *element = (const Shape *)list->gap;
            list->gap = 0;
            urt_list_free(context, list, element);
        } else {
            Map *map = freeing->maps;
            freeing->maps = (void *)map->references;
            urt_map_free(context, map, (const Shape *)map->seed);
        }
    }
}
// NOLINTEND(performance-no-int-to-ptr)

// Comparing

// Two lists or two maps of one count, which are equal before `next`.
typedef struct {
    const void *left;
    const void *right;
    const Shape *shape;
    int64_t next;
} Pair;

// Parts that are shared are met again and again, so a small value can take any number of steps.
typedef struct {
    uint64_t steps;
    Pair *pairs; // a stack of those that are too deep for recursion
    size_t count, capacity;
} Walk;

static inline void take_steps(Walk *walk, int64_t steps) {
    notice_time_between(walk->steps, walk->steps + (uint64_t)steps);
    walk->steps += (uint64_t)steps;
}

static bool equal(Walk *walk, int depth, const char *left, const char *right, const Shape *shape);

static bool equal_parts(Walk *walk, int depth, const char *left, const char *right,
                        const Shape *shape) {
    take_steps(walk, shape->part_count);
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        if (!equal(walk, depth, left + part->offset, right + part->offset, part->shape))
            return false;
    return true;
}

ALWAYS_INLINE bool equal_elements(Walk *walk, int depth, Pair pair, int64_t end) {
    const Shape *element = pair.shape->parts[0].shape;
    KeyKind kind = key_kind(element);
    for (int64_t index = pair.next; index < end; index++) {
        const char *one = list_at(pair.left, index, element);
        const char *other = list_at(pair.right, index, element);
        if (!(kind == KEY_OTHER ? equal(walk, depth, one, other, element)
                                : equal_scalars(one, other, kind, element)))
            return false;
    }
    return true;
}

ALWAYS_INLINE bool equal_entries(Walk *walk, int depth, Pair pair, int64_t end) {
    for (int64_t index = pair.next; index < end; index++) {
        const char *entry = map_entry(pair.left, index);
        if (!entry)
            continue;
        const char *other = urt_map_find_candidate(pair.right, entry, pair.shape);
        if (!other || !equal_parts(walk, depth, entry, other, pair.shape))
            return false;
    }
    return true;
}

static inline bool is_of_lists(Pair pair) {
    return pair.shape->operations == &urt_list_operations;
}

static inline int64_t end_of(Pair pair) {
    return is_of_lists(pair) ? ((const List *)pair.left)->count : ((const Map *)pair.left)->used;
}

ALWAYS_INLINE bool equal_up_to(Walk *walk, int depth, Pair pair, int64_t end) {
    take_steps(walk, end - pair.next);
    return is_of_lists(pair) ? equal_elements(walk, depth, pair, end)
                             : equal_entries(walk, depth, pair, end);
}

static __attribute__((cold)) bool push_pair(Walk *walk, const void *left, const void *right,
                                            const Shape *shape) {
    Pair pair = {left, right, shape, 0};
    if (walk->count == walk->capacity) {
        size_t capacity = walk->capacity ? 2 * walk->capacity : NESTED_DEPTH_LIMIT;
        Pair *pairs =
            urt_resize_scratch(walk->pairs, walk->capacity * sizeof pair, capacity * sizeof pair);
        if (!pairs)
            return false;
        walk->pairs = pairs;
        walk->capacity = capacity;
    }
    walk->pairs[walk->count++] = pair;
    return true;
}

// Goes on one element at a time, so the stack holds only what lies along one way down.
static __attribute__((cold)) bool equal_without_recursion(Walk *walk) {
    while (walk->count) {
        Pair pair = walk->pairs[walk->count - 1];
        if (++walk->pairs[walk->count - 1].next == end_of(pair))
            walk->count--;
        if (!equal_up_to(walk, NESTED_DEPTH_LIMIT + 1, pair, pair.next + 1))
            return false;
    }
    return true;
}

// Beyond the limit of depth: whether they are equal, provided that the pairs which this pushes are.
ALWAYS_INLINE bool equal_collections(Walk *walk, int depth, Pair pair) {
    if (is_of_lists(pair) ? ((const List *)pair.left)->count != ((const List *)pair.right)->count
                          : ((const Map *)pair.left)->count != ((const Map *)pair.right)->count)
        return false;
    int64_t end = end_of(pair);
    // Without memory for a pair, the thread's stack is the only room left.
    if (UNLIKELY(depth >= NESTED_DEPTH_LIMIT) && end &&
        push_pair(walk, pair.left, pair.right, pair.shape))
        return depth > NESTED_DEPTH_LIMIT || equal_without_recursion(walk);
    while (pair.next < end) {
        int64_t stop = end - pair.next > STEPS_TO_NOTICE ? pair.next + STEPS_TO_NOTICE : end;
        if (!equal_up_to(walk, depth, pair, stop))
            return false;
        pair.next = stop;
    }
    return true;
}

// `depth` counts up to the limit, and is beyond it only under `equal_without_recursion`.
static bool equal(Walk *walk, int depth, const char *left, const char *right, const Shape *shape) {
    const Operations *operations = shape->operations;
    if (operations->equal != urt_nested_equal)
        return operations->equal(left, right, shape);
    depth += depth < NESTED_DEPTH_LIMIT;
    if (operations == &urt_list_operations || operations == &urt_map_operations)
        return equal_collections(
            walk, depth, (Pair){*(const void *const *)left, *(const void *const *)right, shape, 0});
    if (operations == &urt_record_operations)
        return equal_parts(walk, depth, left, right, shape);
    const ShapePart *member = variant_member(left, shape);
    return member == variant_member(right, shape) &&
           equal(walk, depth, left + member->offset, right + member->offset, member->shape);
}

bool urt_nested_equal(const void *left, const void *right, const Shape *shape) {
    Walk walk = {0};
    bool are_equal = equal(&walk, 0, left, right, shape);
    if (UNLIKELY(walk.pairs))
        urt_resize_scratch(walk.pairs, walk.capacity * sizeof *walk.pairs, 0);
    return are_equal;
}

// Hashing

typedef struct {
    uint64_t seed;
    uint64_t steps;
} Hasher;

static uint64_t hash(Hasher *hasher, int depth, const char *value, const Shape *shape);

static uint64_t hash_parts(Hasher *hasher, int depth, const char *value, const Shape *shape) {
    uint64_t result = hasher->seed;
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        result = hash_mix(result + hash(hasher, depth, value + part->offset, part->shape));
    return result;
}

static uint64_t hash_list(Hasher *hasher, int depth, const List *list, const Shape *element) {
    uint64_t seed = hasher->seed, result = seed + (uint64_t)list->count;
    KeyKind kind = key_kind(element);
    for (int64_t index = 0; index < list->count; index++) {
        notice_time_at(hasher->steps++);
        const char *value = list_at(list, index, element);
        result = hash_mix(result) + (kind == KEY_OTHER ? hash(hasher, depth, value, element)
                                                       : hash_scalar(seed, value, kind, element));
    }
    return result;
}

// A sum, so that the order of the entries does not count.
static uint64_t hash_map(Hasher *hasher, int depth, const Map *map, const Shape *shape) {
    uint64_t sum = hasher->seed;
    for (int64_t index = 0; index < map->used; index++) {
        notice_time_at(hasher->steps++);
        if (map_entry(map, index))
            sum += hash_parts(hasher, depth, map_entry(map, index), shape);
    }
    return sum;
}

static uint64_t hash(Hasher *hasher, int depth, const char *value, const Shape *shape) {
    const Operations *operations = shape->operations;
    if (operations->hash != urt_nested_hash)
        return operations->hash(value, hasher->seed, shape);
    notice_time_at(hasher->steps++);
    if (++depth > NESTED_DEPTH_LIMIT)
        return hasher->seed;
    if (operations == &urt_list_operations)
        return hash_list(hasher, depth, *(List *const *)value, shape->parts[0].shape);
    if (operations == &urt_map_operations)
        return hash_map(hasher, depth, *(Map *const *)value, shape);
    if (operations == &urt_record_operations)
        return hash_parts(hasher, depth, value, shape);
    const ShapePart *member = variant_member(value, shape);
    return hash_mix(hash(hasher, depth, value + member->offset, member->shape) +
                    (uint64_t)(member - shape->parts));
}

uint64_t urt_nested_hash(const void *value, uint64_t seed, const Shape *shape) {
    return hash(&(Hasher){.seed = seed}, 0, value, shape);
}
