// A stable sort that seldom compares. Each element is stood for by its index and a 64-bit prefix
// of its key, chosen so that a smaller prefix means a smaller key, and those items are sorted by
// radix. Only runs of equal prefixes need more: the next bytes of a text, the next key, or at last
// a merge sort that compares the keys themselves.
#include "runtime/collections/list.h"
#include "runtime/collections/sort_prefix.h"
#include "runtime/core/heap.h"
#include "runtime/text/text.h"

enum {
    RADIX_BITS = 8,
    BUCKETS = 1 << RADIX_BITS,
    INSERTION_LIMIT = 32,  // fewer items than this are not worth a pass by radix
    COMPARISON_LIMIT = 4,  // nor this many another prefix
    DEEPEST_PREFIX = 256,  // in bytes; each prefix of a text costs more than the one before
    PREFETCH_DISTANCE = 8, // in items
};

typedef struct {
    Context *context;
    const List *list;
    const SortKey *keys_end;
    SortItem *spare;            // as many as there are items
    const SortItem *wanted_end; // the order of the items from here on does not matter
} Sorter;

static const List *values_of(const Sorter *sorter, const SortKey *key) {
    return key->values ? key->values : sorter->list;
}

static void insert_by_prefix(SortItem *items, size_t count) {
    for (size_t next = 1; next < count; next++) {
        SortItem item = items[next];
        size_t at = next;
        for (; at > 0 && items[at - 1].prefix > item.prefix; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

// Splits by the highest bits in which the prefixes differ, then sorts each bucket.
static void sort_by_prefix(const Sorter *sorter, SortItem *items, size_t count) {
    SortItem *spare = sorter->spare;
    if (count < INSERTION_LIMIT) {
        insert_by_prefix(items, count);
        return;
    }
    check_interrupt(sorter->context);
    uint64_t differing = 0;
    bool is_sorted = true;
    for (size_t at = 1; at < count; at++) {
        differing |= items[at].prefix ^ items[0].prefix;
        is_sorted &= items[at - 1].prefix <= items[at].prefix;
    }
    if (is_sorted)
        return;
    int shift = differing < BUCKETS ? 0 : 64 - RADIX_BITS - __builtin_clzll(differing);
    size_t places[BUCKETS + 1] = {0};
    for (size_t at = 0; at < count; at++)
        places[(items[at].prefix >> shift) % BUCKETS + 1]++;
    for (int bucket = 1; bucket < BUCKETS; bucket++)
        places[bucket] += places[bucket - 1];
    for (size_t at = 0; at < count; at++)
        spare[places[(items[at].prefix >> shift) % BUCKETS]++] = items[at];
    memcpy(items, spare, count * sizeof *items);
    for (size_t bucket = 0, start = 0; shift > 0 && bucket < BUCKETS; start = places[bucket++])
        if (places[bucket] - start > 1 && items + start < sorter->wanted_end)
            sort_by_prefix(sorter, items + start, places[bucket] - start);
}

static int compare_by_key(const Sorter *sorter, const SortKey *key, SortItem left, SortItem right) {
    const List *values = values_of(sorter, key);
    const Shape *shape = key->shape;
    const void *one = list_at(values, left.index, shape);
    const void *other = list_at(values, right.index, shape);
    return key->descending ? shape->operations->compare(other, one, shape)
                           : shape->operations->compare(one, other, shape);
}

// By `key` and all that follow it.
static bool is_in_order(const Sorter *sorter, const SortKey *key, SortItem left, SortItem right) {
    check_interrupt(sorter->context);
    for (; key < sorter->keys_end; key++) {
        int order = compare_by_key(sorter, key, left, right);
        if (order)
            return order < 0;
    }
    return true;
}

static void merge_sort(const Sorter *sorter, const SortKey *key, SortItem *items, size_t count) {
    if (count < 2)
        return;
    size_t half = count / 2;
    merge_sort(sorter, key, items, half);
    merge_sort(sorter, key, items + half, count - half);
    if (is_in_order(sorter, key, items[half - 1], items[half]))
        return;
    const SortItem *lower = memcpy(sorter->spare, items, half * sizeof *items);
    for (size_t left = 0, right = half, to = 0; left < half; to++) {
        bool takes_left = right == count || is_in_order(sorter, key, lower[left], items[right]);
        items[to] = takes_left ? lower[left++] : items[right++];
    }
}

static bool are_all_tied(const Sorter *sorter, const SortKey *key, const SortItem *items,
                         size_t count) {
    for (size_t at = 1; at < count; at++) {
        check_interrupt(sorter->context);
        if (compare_by_key(sorter, key, items[0], items[at]) != 0)
            return false;
    }
    return true;
}

// `depth` bytes of a Text key are the same in all of the items.
static void sort_items(const Sorter *sorter, const SortKey *key, size_t depth, SortItem *items,
                       size_t count) {
    if (key == sorter->keys_end)
        return;
    if (count <= COMPARISON_LIMIT) {
        merge_sort(sorter, key, items, count);
        return;
    }
    check_interrupt(sorter->context);
    bool is_exact = urt_sort_prefixes(items, count, values_of(sorter, key), key->shape, depth);
    uint64_t flip = key->descending ? UINT64_MAX : 0;
    for (size_t at = 0; flip && at < count; at++)
        items[at].prefix ^= flip;
    sort_by_prefix(sorter, items, count);

    for (size_t start = 0, end = 0; start < count && items + start < sorter->wanted_end;
         start = end) {
        uint64_t prefix = items[start].prefix;
        while (end < count && items[end].prefix == prefix)
            end++;
        if (end - start == 1)
            continue;
        bool text_goes_on = key->shape == &urt_text_shape && (uint8_t)(prefix ^ flip) != 0;
        if (text_goes_on && depth < DEEPEST_PREFIX)
            sort_items(sorter, key, depth + sizeof prefix, items + start, end - start);
        else if (is_exact || are_all_tied(sorter, key, items + start, end - start))
            sort_items(sorter, key + 1, 0, items + start, end - start);
        else
            merge_sort(sorter, key, items + start, end - start);
    }
}

// Puts the elements in the order of the items, by way of `spare`.
static void arrange(List *list, const Shape *element, const SortItem *items, char *spare) {
    size_t count = (size_t)list->count, size = (size_t)element->size;
    for (size_t at = 0; at < count; at++) {
        if (at + PREFETCH_DISTANCE < count)
            __builtin_prefetch(list_at(list, items[at + PREFETCH_DISTANCE].index, element));
        bytes_copy(spare + at * size, list_at(list, items[at].index, element), size);
    }
    memcpy(list_elements(list), spare, count * size);
}

// A new list of the elements that the first `count` items stand for.
static List *pick(Context *context, List *taken, const Shape *element, const SortItem *items,
                  int64_t count) {
    List *list = urt_list_new(context, count, element);
    for (int64_t at = 0; at < count; at++) {
        const void *value = list_at(taken, items[at].index, element);
        bytes_copy(list_at(list, at, element), value, (size_t)element->size);
        shape_retain(value, element);
    }
    list->count = count;
    list_release(context, taken, element);
    return list;
}

List *urt_list_sort_first(Context *context, List *taken, const Shape *element, int64_t key_count,
                          const SortKey *keys, int64_t wanted) {
    if (wanted <= 0)
        return pick(context, taken, element, NULL, 0);
    size_t count = (size_t)taken->count;
    if (count < 2)
        return taken;
    size_t items_size = count * sizeof(SortItem), spare_size = count * (size_t)element->size;
    if (spare_size < items_size)
        spare_size = items_size;
    SortItem *items = urt_allocate(context, items_size);
    void *spare = urt_allocate(context, spare_size);
    for (size_t at = 0; at < count; at++)
        items[at] = (SortItem){.index = (int64_t)at};
    bool wants_all = wanted >= taken->count;
    Sorter sorter = {context, taken, keys + key_count, spare,
                     items + (wants_all ? taken->count : wanted)};
    sort_items(&sorter, keys, 0, items, count);
    List *list = wants_all ? urt_list_unshare(context, taken, element)
                           : pick(context, taken, element, items, wanted);
    if (wants_all)
        arrange(list, element, items, spare);
    urt_free(context, spare, spare_size);
    urt_free(context, items, items_size);
    return list;
}
