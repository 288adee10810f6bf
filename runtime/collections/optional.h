// Optionals, as the runtime sees them through a shape: a tag, and then the value if there is one.
#ifndef URO_RUNTIME_COLLECTIONS_OPTIONAL_H
#define URO_RUNTIME_COLLECTIONS_OPTIONAL_H

#include "runtime/core/shape.h"

// The tags of a `T?`.
enum { OPTIONAL_PRESENT, OPTIONAL_MISSING };

// A missing cell of a table says where it was, in the first word of its value. See tables/origin.h.
typedef struct __attribute__((may_alias)) {
    int64_t tag;
    uint64_t origin;
} Missing;

static inline bool shape_is_optional(const Shape *shape) {
    return shape->operations == &urt_variant_operations && shape->part_count == 2 &&
           shape->parts[OPTIONAL_MISSING].shape == &urt_none_shape;
}

// The shape of what an optional holds. Any other is given back.
static inline const Shape *shape_inside(const Shape *shape) {
    return shape_is_optional(shape) ? shape->parts[OPTIONAL_PRESENT].shape : shape;
}

// The value itself, or NULL if it is missing.
static inline const void *value_inside(const void *value, bool is_optional) {
    if (!is_optional)
        return value;
    return *(const int64_t *)value == OPTIONAL_MISSING ? NULL : (const int64_t *)value + 1;
}

// Marks an optional as present, and returns where its value goes.
static inline void *make_present(void *value, bool is_optional) {
    if (!is_optional)
        return value;
    *(int64_t *)value = OPTIONAL_PRESENT;
    return (int64_t *)value + 1;
}

#endif
