// Sorts by optional keys. Each becomes two plain ones: whether it is missing, and its value.
#include "runtime/collections/list.h"
#include "runtime/collections/optional.h"
#include "runtime/core/bytes.h"
#include "runtime/core/heap.h"

// The values are borrowed. A missing one gets that of another element, so all of those tie.
static SortKey *split_key(Context *context, const List *values, SortKey key, SortKey *next) {
    const Shape *inner = shape_inside(key.shape);
    List *flags = urt_list_new(context, values->count, &urt_logic_shape);
    const void *stand_in = NULL;
    for (; flags->count < values->count; flags->count++) {
        const void *value = value_inside(list_at(values, flags->count, key.shape), true);
        ((bool *)list_elements(flags))[flags->count] = !value;
        stand_in = value ? value : stand_in;
    }
    *next++ = (SortKey){flags, &urt_logic_shape, false};
    if (!stand_in)
        return next;
    List *plain = urt_list_new(context, values->count, inner);
    for (; plain->count < values->count; plain->count++) {
        const void *value = value_inside(list_at(values, plain->count, key.shape), true);
        bytes_copy(list_at(plain, plain->count, inner), value ? value : stand_in,
                   (size_t)inner->size);
    }
    *next++ = (SortKey){plain, inner, key.descending};
    return next;
}

static bool is_among(const List *values, const SortKey *keys, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        if (keys[i].values == values)
            return true;
    return !values;
}

List *urt_list_sort_missing_last(Context *context, List *taken, const Shape *element,
                                 int64_t key_count, const SortKey *keys, int64_t wanted) {
    size_t size = 2 * (size_t)key_count * sizeof(SortKey);
    SortKey *plain = urt_allocate(context, size), *end = plain;
    for (const SortKey *key = keys; key < keys + key_count; key++) {
        if (shape_is_optional(key->shape))
            end = split_key(context, key->values ? key->values : taken, *key, end);
        else
            *end++ = *key;
    }
    List *list = urt_list_sort_first(context, taken, element, end - plain, plain, wanted);
    for (SortKey *key = plain; key < end; key++) {
        if (!is_among(key->values, keys, key_count)) {
            key->values->count = 0;
            urt_list_free(context, key->values, key->shape);
        }
    }
    urt_free(context, plain, size);
    return list;
}
