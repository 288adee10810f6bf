// The walks of nested.h. They tell the composite shapes by their operations, and hand all other
// values to their shape.
#include "runtime/collections/nested.h"

#include <stdlib.h>

#include "runtime/collections/freeing.h"
#include "runtime/collections/key.h"
#include "runtime/collections/list.h"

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

typedef struct Pair Pair;
struct Pair {
    const void *left;
    const void *right;
    const Shape *shape;
    Pair *next;
};

static bool equal(Pair **later, int depth, const char *left, const char *right, const Shape *shape);

static bool equal_parts(Pair **later, int depth, const char *left, const char *right,
                        const Shape *shape) {
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        if (!equal(later, depth, left + part->offset, right + part->offset, part->shape))
            return false;
    return true;
}

static bool equal_lists(Pair **later, int depth, const List *left, const List *right,
                        const Shape *element) {
    if (left->count != right->count)
        return false;
    KeyKind kind = key_kind(element);
    for (int64_t index = 0; index < left->count; index++) {
        const char *one = list_at(left, index, element), *other = list_at(right, index, element);
        if (!(kind == KEY_OTHER ? equal(later, depth, one, other, element)
                                : equal_scalars(one, other, kind, element)))
            return false;
    }
    return true;
}

static bool equal_maps(Pair **later, int depth, const Map *left, const Map *right,
                       const Shape *shape) {
    if (left->count != right->count)
        return false;
    for (int64_t index = 0; index < left->used; index++) {
        const char *entry = map_entry(left, index);
        if (!entry)
            continue;
        const char *other = urt_map_find_candidate(right, entry, shape);
        if (!other || !equal_parts(later, depth, entry, other, shape))
            return false;
    }
    return true;
}

// Whether the values are equal, provided that the pairs which this adds to `later` are too.
static bool equal(Pair **later, int depth, const char *left, const char *right,
                  const Shape *shape) {
    const Operations *operations = shape->operations;
    if (operations->equal != urt_nested_equal)
        return operations->equal(left, right, shape);
    // Without memory for a pair, the stack is the only room left.
    Pair *pair = ++depth > NESTED_DEPTH_LIMIT ? malloc(sizeof *pair) : NULL;
    if (pair) {
        *pair = (Pair){left, right, shape, *later};
        *later = pair;
        return true;
    }
    if (operations == &urt_list_operations)
        return equal_lists(later, depth, *(List *const *)left, *(List *const *)right,
                           shape->parts[0].shape);
    if (operations == &urt_map_operations)
        return equal_maps(later, depth, *(Map *const *)left, *(Map *const *)right, shape);
    if (operations == &urt_record_operations)
        return equal_parts(later, depth, left, right, shape);
    const ShapePart *member = variant_member(left, shape);
    return member == variant_member(right, shape) &&
           equal(later, depth, left + member->offset, right + member->offset, member->shape);
}

bool urt_nested_equal(const void *left, const void *right, const Shape *shape) {
    Pair *later = NULL;
    bool are_equal = equal(&later, 0, left, right, shape);
    while (later) {
        Pair *pair = later;
        later = pair->next;
        are_equal = are_equal && equal(&later, 0, pair->left, pair->right, pair->shape);
        free(pair);
    }
    return are_equal;
}

// Hashing

static uint64_t hash(uint64_t seed, int depth, const char *value, const Shape *shape);

static uint64_t hash_parts(uint64_t seed, int depth, const char *value, const Shape *shape) {
    uint64_t result = seed;
    for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
        result = hash_mix(result + hash(seed, depth, value + part->offset, part->shape));
    return result;
}

static uint64_t hash_list(uint64_t seed, int depth, const List *list, const Shape *element) {
    uint64_t result = seed + (uint64_t)list->count;
    KeyKind kind = key_kind(element);
    for (int64_t index = 0; index < list->count; index++) {
        const char *value = list_at(list, index, element);
        result = hash_mix(result) + (kind == KEY_OTHER ? hash(seed, depth, value, element)
                                                       : hash_scalar(seed, value, kind, element));
    }
    return result;
}

// A sum, so that the order of the entries does not count.
static uint64_t hash_map(uint64_t seed, int depth, const Map *map, const Shape *shape) {
    uint64_t sum = seed;
    for (int64_t index = 0; index < map->used; index++)
        if (map_entry(map, index))
            sum += hash_parts(seed, depth, map_entry(map, index), shape);
    return sum;
}

static uint64_t hash(uint64_t seed, int depth, const char *value, const Shape *shape) {
    const Operations *operations = shape->operations;
    if (operations->hash != urt_nested_hash)
        return operations->hash(value, seed, shape);
    if (++depth > NESTED_DEPTH_LIMIT)
        return seed;
    if (operations == &urt_list_operations)
        return hash_list(seed, depth, *(List *const *)value, shape->parts[0].shape);
    if (operations == &urt_map_operations)
        return hash_map(seed, depth, *(Map *const *)value, shape);
    if (operations == &urt_record_operations)
        return hash_parts(seed, depth, value, shape);
    const ShapePart *member = variant_member(value, shape);
    return hash_mix(hash(seed, depth, value + member->offset, member->shape) +
                    (uint64_t)(member - shape->parts));
}

uint64_t urt_nested_hash(const void *value, uint64_t seed, const Shape *shape) {
    return hash(seed, 0, value, shape);
}
