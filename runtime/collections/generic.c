// Functions for compiled code that only pass on to a Shape or to another part of the runtime.
#include "runtime/collections/generic.h"

#include "runtime/collections/list.h"

bool urt_values_equal(const void *left, const void *right, const Shape *shape) {
    return shape->operations->equal(left, right, shape);
}

int urt_values_compare(const void *left, const void *right, const Shape *shape) {
    return shape->operations->compare(left, right, shape);
}

void urt_value_retain(const void *value, const Shape *shape) {
    shape_retain(value, shape);
}

void urt_value_release(Context *context, const void *value, const Shape *shape) {
    shape_release(context, value, shape);
}

Text urt_value_append(Context *context, Text taken, const void *value, const Shape *shape) {
    return shape->operations->append(context, taken, value, shape);
}

Map *urt_set_of(Context *context, List *list, const Shape *shape) {
    Map *set = urt_map_new(context, shape);
    for (int64_t i = 0; i < list->count; i++) {
        check_interrupt(context);
        urt_map_add_key(context, set, list_at(list, i, shape->parts[0].shape), shape);
    }
    return set;
}

void urt_fail_with(Context *context, Site site, const char *message) {
    urt_fail_at(context, site, "%s", message);
}

void urt_fail_text(Context *context, Text message) {
    urt_fail(context, "%.*s", (int)message.length, message.length ? message.bytes : "");
}
