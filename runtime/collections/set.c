// The operations of a set, each made of a map's.
#include "runtime/collections/set.h"

#include "runtime/collections/list.h"

Map *urt_set_with(Context *context, Map *taken, const void *key, const Shape *shape) {
    if (taken->references != 1 && urt_map_find(taken, key, shape))
        return taken;
    Map *set = urt_map_unshare(context, taken, shape);
    urt_map_insert(context, set, key, shape);
    return set;
}

Map *urt_set_with_all(Context *context, Map *taken, List *keys, const Shape *shape) {
    for (int64_t index = 0; index < keys->count; index++) {
        check_interrupt(context);
        taken = urt_set_with(context, taken, list_at(keys, index, shape->parts[0].shape), shape);
    }
    return taken;
}

Map *urt_map_without_all(Context *context, Map *taken, List *keys, const Shape *shape) {
    for (int64_t index = 0; index < keys->count; index++) {
        check_interrupt(context);
        taken = urt_map_without(context, taken, list_at(keys, index, shape->parts[0].shape), shape);
    }
    return taken;
}

Map *urt_set_intersection(Context *context, Map *first, Map *second, const Shape *shape) {
    Map *both = urt_map_new(context, shape);
    for (int64_t index = 0; index < first->used; index++) {
        check_interrupt(context);
        const char *key = map_entry(first, index);
        if (key && urt_map_find(second, key, shape))
            urt_map_insert(context, both, key, shape);
    }
    return both;
}
