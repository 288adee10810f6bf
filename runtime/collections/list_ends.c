// Taking elements out of a list, and putting some in. The front is as cheap as the back: the
// header moves along its block, and leaves a gap before it or uses one up. So the elements always
// follow the header, and code that reads them need not know.
#include <inttypes.h>

#include "runtime/collections/copy.h"
#include "runtime/collections/list_block.h"

// A part that fills less than this share of its block is copied, so that the block can go.
enum { SPARSE_SHARE = 4 };

// The header has to stay aligned.
static bool can_have_gap(const Shape *element) {
    return element->size % (int64_t)_Alignof(List) == 0;
}

// Moves the header forward over `count` elements that are no longer there, or back if negative.
static List *move_header(List *list, int64_t count, const Shape *element) {
    List header = {list->references, list->count - count, list->capacity - count,
                   list->gap + count};
    return memcpy((char *)list + count * element->size, &header, sizeof header);
}

List *urt_list_close_gap(List *list, const Shape *element) {
    if (!list->gap)
        return list;
    list = memmove(block_of(list, element), list, size_for(list->count, element));
    list->capacity += list->gap;
    list->gap = 0;
    return list;
}

// The elements from `from` up to `to` are gone. The shorter side moves over their room.
static List *close_up(List *list, int64_t from, int64_t to, const Shape *element) {
    int64_t after = list->count - to;
    if (from < after && can_have_gap(element)) {
        if (from)
            memmove(list_at(list, to - from, element), list_elements(list),
                    (size_t)(from * element->size));
        return move_header(list, to - from, element);
    }
    memmove(list_at(list, from, element), list_at(list, to, element),
            (size_t)(after * element->size));
    list->count = from + after;
    return list;
}

void urt_list_remove_at(Context *context, List **place, int64_t position, void *removed,
                        const Shape *element) {
    int64_t count = (*place)->count, index = position < 0 ? position + count : position;
    if (index < 0 || index >= count)
        urt_list_fail_index(context, context->site, (Number){position, 0}, count);
    List *list = *place = urt_list_unshare(context, *place, element);
    bytes_copy(removed, list_at(list, index, element), (size_t)element->size);
    *place = close_up(list, index, index + 1, element);
}

// The index of an end of a range, which may be the count itself.
static int64_t boundary_at(Context *context, const List *list, int64_t position) {
    int64_t index = position < 0 ? position + list->count : position;
    if (index < 0 || index > list->count)
        urt_list_fail_index(context, context->site, (Number){position, 0}, list->count);
    return index;
}

void urt_list_insert(Context *context, List **place, int64_t position, const void *value,
                     const Shape *element) {
    int64_t index = boundary_at(context, *place, position);
    List *list = *place;
    if (list->references != 1 || list->count == list->capacity)
        list = *place = urt_list_grow(context, list, element);
    void *added = list_at(list, index, element);
    memmove(list_at(list, index + 1, element), added,
            (size_t)((list->count++ - index) * element->size));
    shape_retain(memcpy(added, value, (size_t)element->size), element);
    urt_value_keep(context, added, element);
}

List *urt_list_remove_range(Context *context, List **place, int64_t from, int64_t to,
                            const Shape *element) {
    int64_t start = boundary_at(context, *place, from), end = boundary_at(context, *place, to);
    if (start > end)
        urt_fail(context, "position %" PRId64 " comes after position %" PRId64 " in this list",
                 from, to);
    List *list = *place = urt_list_unshare(context, *place, element);
    List *removed = urt_list_new(context, end - start, element);
    removed->count = end - start;
    memcpy(list_elements(removed), list_at(list, start, element),
           (size_t)(removed->count * element->size));
    *place = close_up(list, start, end, element);
    return removed;
}

static List *keep_part(Context *context, List *taken, int64_t from, int64_t to,
                       const Shape *element) {
    if (to - from == taken->count)
        return taken;
    if (taken->references != 1 || to - from < (taken->gap + taken->capacity) / SPARSE_SHARE) {
        List *copy = urt_list_new(context, to - from, element);
        copy_elements(copy, taken, from, to - from, element);
        list_release(context, taken, element);
        return copy;
    }
    release_elements(context, taken, 0, from, element);
    release_elements(context, taken, to, taken->count, element);
    taken->count = to;
    return from ? close_up(taken, 0, from, element) : taken;
}

static int64_t cut_to_fit(const List *list, int64_t count) {
    return count < 0 ? 0 : count < list->count ? count : list->count;
}

List *urt_list_drop_front(Context *context, List *taken, int64_t count, const Shape *element) {
    return keep_part(context, taken, cut_to_fit(taken, count), taken->count, element);
}

List *urt_list_keep_front(Context *context, List *taken, int64_t count, const Shape *element) {
    return keep_part(context, taken, 0, cut_to_fit(taken, count), element);
}

List *urt_list_keep_back(Context *context, List *taken, int64_t count, const Shape *element) {
    return urt_list_drop_front(context, taken, taken->count - cut_to_fit(taken, count), element);
}

// A list with one owner is being built, so it gets a gap for more to come. It keeps room at its
// back too, or a list that grows at both ends would be copied for each element.
static List *copy_behind(Context *context, List *taken, const List *front, const Shape *element) {
    int64_t count = front->count + taken->count, gap = 0, spare = 0;
    if (taken->references == 1 && can_have_gap(element) && count < LIST_MAX_COUNT / 4) {
        gap = count / 2;
        spare = taken->capacity - taken->count < count ? taken->capacity - taken->count : count;
    }
    List *copy = urt_list_new(context, gap + count + spare, element);
    copy->count = gap;
    copy = move_header(copy, gap, element);
    copy_elements(copy, front, 0, front->count, element);
    copy_elements(copy, taken, 0, taken->count, element);
    list_release(context, taken, element);
    return copy;
}

List *urt_list_prepend_all(Context *context, List *taken, List *front, const Shape *element) {
    if (taken->references != 1 || taken->gap < front->count)
        return copy_behind(context, taken, front, element);
    int64_t count = taken->count + front->count;
    List *list = move_header(taken, -front->count, element);
    list->count = 0;
    copy_elements(list, front, 0, front->count, element);
    list->count = count;
    return list;
}
