// A Shape tells the generic parts of the runtime (lists, sorting) how to handle values of one type.
// Values carry no tag: the compiler knows each type and passes its shape along. Scalar shapes are
// constants of the runtime; the compiler emits the composite ones.
#ifndef URO_RUNTIME_CORE_SHAPE_H
#define URO_RUNTIME_CORE_SHAPE_H

#include "runtime/core/value.h"

typedef struct Shape Shape;

typedef struct {
    // Both are NULL for a type that never owns memory.
    void (*retain)(const void *value, const Shape *shape);
    void (*release)(Context *context, const void *value, const Shape *shape);
    bool (*equal)(const void *left, const void *right, const Shape *shape);
    // Equal values have equal hashes.
    uint64_t (*hash)(const void *value, uint64_t seed, const Shape *shape);
    // Negative, zero or positive. NULL for a type without an order.
    int (*compare)(const void *left, const void *right, const Shape *shape);
    // Takes `text` over and returns it with the value's text added.
    Text (*append)(Context *context, Text text, const void *value, const Shape *shape);
} Operations;

// A type inside a composite one, such as the element of a list.
typedef struct {
    const Shape *shape;
    const char *name; // NULL where the part has none
    int64_t offset;
} ShapePart;

struct Shape {
    const Operations *operations;
    int64_t size;
    const char *name;
    int64_t part_count;
    const ShapePart *parts;
};

static inline void shape_retain(const void *value, const Shape *shape) {
    if (shape->operations->retain)
        shape->operations->retain(value, shape);
}

static inline void shape_release(Context *context, const void *value, const Shape *shape) {
    if (shape->operations->release)
        shape->operations->release(context, value, shape);
}

extern const Shape urt_logic_shape;   // a bool
extern const Shape urt_integer_shape; // an int64_t
extern const Shape urt_number_shape;
extern const Shape urt_time_shape;
extern const Shape urt_text_shape;

// The operations of `urt_text_shape` that serve any type held in a Text.
void urt_text_shape_retain(const void *value, const Shape *shape);
void urt_text_shape_release(Context *context, const void *value, const Shape *shape);
bool urt_text_shape_equal(const void *left, const void *right, const Shape *shape);
uint64_t urt_text_shape_hash(const void *value, uint64_t seed, const Shape *shape);

// For a `List *` whose shape has one part, the element. Its text is `[1, 2]`.
extern const Operations urt_list_operations;
// For a structure whose parts are its named fields. Its text is `Point(x = 1, y = 2)`.
extern const Operations urt_record_operations;
// For an int64_t tag that picks one of the parts, followed by that part's value. An optional is a
// variant with `urt_none_shape` among its parts.
extern const Operations urt_variant_operations;
extern const Shape urt_none_shape;
// For an int64_t whose parts are the members, each with its value in `offset`. Its text is a name.
extern const Operations urt_enum_operations;

// Whether a value of this shape can hold a reference.
static inline bool shape_owns_memory(const Shape *shape) {
    if (shape->operations != &urt_record_operations && shape->operations != &urt_variant_operations)
        return shape->operations->release != NULL;
    for (int64_t i = 0; i < shape->part_count; i++)
        if (shape_owns_memory(shape->parts[i].shape))
            return true;
    return false;
}

static inline const ShapePart *variant_member(const void *value, const Shape *shape) {
    return &shape->parts[*(const int64_t *)value];
}

#endif
