// `listof`. A list of lists is nearly always a table that is about to be written, so each row gets
// memory of its own at once, and no write has to stop for a copy.
#include <string.h>
#include <unistd.h>

#include "runtime/collections/list.h"

enum {
    FILL_BLOCK = 16 << 10, // bytes that are copied over and over, and so stay in the cache
    SURELY_FITS = 64 << 20,
};

static bool is_list(const Shape *shape) {
    return shape->operations == &urt_list_operations;
}

// The bytes that `copy_rows` takes. A double cannot overflow.
static double size_of_rows(Context *context, const List *list, const Shape *element) {
    double size = (double)sizeof *list + (double)(list->count * element->size);
    for (int64_t index = 0; is_list(element) && index < list->count; index++) {
        check_interrupt(context);
        size +=
            size_of_rows(context, *(List **)list_at(list, index, element), element->parts[0].shape);
    }
    return size;
}

static List *copy_rows(Context *context, List *list, const Shape *element) {
    check_interrupt(context);
    List *copy = urt_list_new(context, list->count, element);
    if (!is_list(element))
        return urt_list_append_all(context, copy, list, element);
    List **rows = list_elements(list), **copies = list_elements(copy);
    for (; copy->count < list->count; copy->count++)
        copies[copy->count] = copy_rows(context, rows[copy->count], element->parts[0].shape);
    return copy;
}

// The system hands out more memory than it has, and would end the process part of the way through.
static void refuse_if_too_large(Context *context, const void *value, int64_t count,
                                const Shape *element) {
    double size = (double)element->size;
    if (is_list(element))
        size += size_of_rows(context, *(List *const *)value, element->parts[0].shape);
    size *= (double)count;
    if (size > SURELY_FITS && size > (double)sysconf(_SC_PHYS_PAGES) * (double)getpagesize())
        urt_fail(context, "out of memory: this list would take %.0f GB", size / (1 << 30));
}

static void fill(char *bytes, size_t size, const void *value, size_t value_size) {
    memcpy(bytes, value, value_size);
    for (size_t done = value_size, block = value_size; done < size;) {
        size_t step = block < size - done ? block : size - done;
        memcpy(bytes + done, bytes, step);
        done += step;
        if (block < FILL_BLOCK)
            block = done;
    }
}

List *urt_list_of(Context *context, const void *value, int64_t count, const Shape *element) {
    if (count <= 0)
        return urt_list_new(context, 0, element);
    if (count <= LIST_MAX_COUNT)
        refuse_if_too_large(context, value, count, element);
    List *list = urt_list_new(context, count, element);
    list->count = count;
    if (is_list(element)) {
        List **rows = list_elements(list);
        for (int64_t index = 0; index < count; index++)
            rows[index] = copy_rows(context, *(List *const *)value, element->parts[0].shape);
        return list;
    }
    fill(list_elements(list), (size_t)(count * element->size), value, (size_t)element->size);
    for (int64_t index = 0; element->operations->retain && index < count; index++)
        element->operations->retain(value, element);
    return list;
}
