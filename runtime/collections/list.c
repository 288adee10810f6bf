// Lists of any element type: their memory, the changes made to them as a whole, and their shape.
#include "runtime/collections/list.h"

#include <inttypes.h>

#include "runtime/collections/key.h"
#include "runtime/collections/list_block.h"
#include "runtime/collections/nested.h"
#include "runtime/core/heap.h"
#include "runtime/core/watched.h"
#include "runtime/number/number.h"
#include "runtime/text/text.h"

enum {
    FIRST_CAPACITY = 4,
    LINEAR_SEARCH_LIMIT = 8, // beyond this many, hashing the unwanted elements pays
};

static __attribute__((noreturn, cold)) void fail_too_long(Context *context) {
    urt_fail(context, "this list would be too long: the limit is %" PRId64 " elements",
             LIST_MAX_COUNT);
}

List *urt_list_new(Context *context, int64_t capacity, const Shape *element) {
    if (UNLIKELY(capacity > LIST_MAX_COUNT))
        fail_too_long(context);
    if (capacity < 0)
        capacity = 0;
    List *list = urt_allocate(context, size_for(capacity, element));
    *list = (List){.references = 1, .capacity = capacity};
    return list;
}

void urt_list_free(Context *context, List *list, const Shape *element) {
    if (nested_is_too_deep(context)) {
        urt_nested_postpone_list(context, urt_list_close_gap(list, element), element);
        return;
    }
    nested_enter(context);
    release_elements(context, list, 0, list->count, element);
    urt_free(context, block_of(list, element), size_for(list->gap + list->capacity, element));
    nested_leave(context);
}

List *urt_list_make_room(Context *context, List *taken, int64_t extra, const Shape *element) {
    if (extra > LIST_MAX_COUNT - taken->count)
        fail_too_long(context);
    int64_t needed = taken->count + extra;
    if (extra > 0 && needed < FIRST_CAPACITY)
        needed = FIRST_CAPACITY;
    if (taken->references != 1) {
        List *copy = urt_list_new(context, needed, element);
        copy_elements(copy, taken, 0, taken->count, element);
        list_release(context, taken, element);
        return copy;
    }
    if (taken->count + extra <= taken->capacity)
        return taken;
    // A small gap would be used up again before it had paid for moving the elements.
    bool is_gap_enough = taken->gap >= extra && taken->gap >= taken->count / 2;
    taken = urt_list_close_gap(taken, element);
    if (is_gap_enough)
        return taken;
    int64_t doubled = taken->capacity < LIST_MAX_COUNT / 2 ? taken->capacity * 2 : LIST_MAX_COUNT;
    int64_t capacity = needed > doubled ? needed : doubled;
    taken = urt_reallocate(context, taken, size_for(taken->capacity, element),
                           size_for(capacity, element));
    taken->capacity = capacity;
    return taken;
}

List *urt_list_unshare(Context *context, List *taken, const Shape *element) {
    return urt_list_make_room(context, taken, 0, element);
}

List *urt_list_grow(Context *context, List *taken, const Shape *element) {
    return urt_list_make_room(context, taken, 1, element);
}

void urt_list_fail_index(Context *context, Site site, Number position, int64_t count) {
    context->site = site;
    Text digits = urt_number_append(context, TEXT_LITERAL(""), position);
    if (count == 0)
        urt_fail(context, "position %.*s is outside the list, which is empty", (int)digits.length,
                 digits.bytes);
    urt_fail(context, "position %.*s is outside the list, which has %" PRId64 " element%s",
             (int)digits.length, digits.bytes, count, count == 1 ? "" : "s");
}

List *urt_list_append_all(Context *context, List *taken, List *more, const Shape *element) {
    int64_t count = more->count;
    if (count == 0)
        return taken;
    bool is_itself = more == taken;
    taken = urt_list_make_room(context, taken, count, element);
    copy_elements(taken, is_itself ? taken : more, 0, count, element);
    return taken;
}

static inline bool has_between(List *list, size_t from, size_t to, const void *value,
                               const Shape *element) {
    if (element == &urt_text_shape && ((const Text *)value)->length < BYTES_TO_NOTICE) {
        const Text *texts = list_elements(list);
        for (size_t index = from; index < to; index++)
            if (text_equal(texts[index], *(const Text *)value))
                return true;
        return false;
    }
    KeyKind kind = key_kind(element);
    for (size_t index = from; index < to; index++)
        if (equal_scalars(list_at(list, (int64_t)index, element), value, kind, element))
            return true;
    return false;
}

bool urt_list_contains(List *list, const void *value, const Shape *element) {
    for (size_t at = 0, stop; at < (size_t)list->count; at = stop) {
        stop = next_stop(at, (size_t)list->count, STEPS_TO_NOTICE);
        if (has_between(list, at, stop, value, element))
            return true;
    }
    return false;
}

List *urt_list_remove_all(Context *context, List *taken, List *unwanted, const Shape *element) {
    // The reference keeps `unwanted` as it is, should it be the list that changes.
    list_retained(unwanted);
    List *list = urt_list_unshare(context, taken, element);
    const Shape set_shape = {.part_count = 1, .parts = &(ShapePart){.shape = element}};
    Map *set = NULL;
    if (unwanted->count > LINEAR_SEARCH_LIMIT && list->count > LINEAR_SEARCH_LIMIT) {
        set = urt_map_new(context, &set_shape);
        for (int64_t index = 0; index < unwanted->count; index++) {
            check_interrupt(context);
            urt_map_add_key(context, set, list_at(unwanted, index, element), &set_shape);
        }
    }
    int64_t kept = 0;
    for (int64_t index = 0; index < list->count; index++) {
        check_interrupt(context);
        const void *value = list_at(list, index, element);
        bool is_unwanted =
            set ? urt_map_has(set, value, &set_shape) : urt_list_contains(unwanted, value, element);
        if (!is_unwanted)
            bytes_copy(list_at(list, kept++, element), value, (size_t)element->size);
        else if (element->operations->release)
            element->operations->release(context, value, element);
    }
    list->count = kept;
    if (set)
        urt_map_free(context, set, &set_shape);
    list_release(context, unwanted, element);
    return list;
}

static void swap_bytes(char *one, char *other, int64_t size) {
    for (; size > 0; size -= 16, one += 16, other += 16) {
        char spare[16];
        size_t step = size < 16 ? (size_t)size : 16;
        bytes_copy(spare, one, step);
        bytes_copy(one, other, step);
        bytes_copy(other, spare, step);
    }
}

List *urt_list_reverse(Context *context, List *taken, const Shape *element) {
    List *list = urt_list_unshare(context, taken, element);
    for (int64_t low = 0, high = list->count - 1; low < high; low++, high--) {
        check_interrupt(context);
        swap_bytes(list_at(list, low, element), list_at(list, high, element), element->size);
    }
    return list;
}

static List *list_of(const void *value) {
    return *(List *const *)value;
}

static void retain_list(const void *value, __attribute__((unused)) const Shape *shape) {
    list_retained(list_of(value));
}

static void release_list(Context *context, const void *value, const Shape *shape) {
    list_release(context, list_of(value), shape->parts[0].shape);
}

// Lists are ordered by their lengths alone, as `<` orders them.
static int compare_lists(const void *left, const void *right,
                         __attribute__((unused)) const Shape *shape) {
    int64_t one = list_of(left)->count, other = list_of(right)->count;
    return (one > other) - (one < other);
}

static Text append_list(Context *context, Text text, const void *value, const Shape *shape) {
    const Shape *element = shape->parts[0].shape;
    const List *list = list_of(value);
    text = text_append_string(context, text, "[");
    for (int64_t index = 0; index < list->count; index++) {
        check_interrupt(context);
        if (index > 0)
            text = text_append_string(context, text, ", ");
        text = element->operations->append(context, text, list_at(list, index, element), element);
    }
    return text_append_string(context, text, "]");
}

const Operations urt_list_operations = {
    .retain = retain_list,
    .release = release_list,
    .equal = urt_nested_equal,
    .hash = urt_nested_hash,
    .compare = compare_lists,
    .append = append_list,
};

int64_t urt_list_index_of(Context *context, List *list, const void *value, const Shape *element) {
    for (int64_t index = 0; index < list->count; index++) {
        check_interrupt(context);
        if (element->operations->equal(list_at(list, index, element), value, element))
            return index;
    }
    return -1;
}
