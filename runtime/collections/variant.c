// Variants and optionals as the generic parts of the runtime see them: each operation goes to the
// member that is held.
#include "runtime/collections/nested.h"
#include "runtime/core/stack.h"
#include "runtime/text/text.h"

#define UNUSED __attribute__((unused))

static void retain_variant(const void *value, const Shape *shape) {
    const ShapePart *member = variant_member(value, shape);
    shape_retain((const char *)value + member->offset, member->shape);
}

static void release_variant(Context *context, const void *value, const Shape *shape) {
    const ShapePart *member = variant_member(value, shape);
    shape_release(context, (const char *)value + member->offset, member->shape);
}

static Text append_variant(Context *context, Text text, const void *value, const Shape *shape) {
    urt_check_nesting(context);
    const ShapePart *member = variant_member(value, shape);
    return member->shape->operations->append(context, text, (const char *)value + member->offset,
                                             member->shape);
}

const Operations urt_variant_operations = {
    .retain = retain_variant,
    .release = release_variant,
    .equal = urt_nested_equal,
    .hash = urt_nested_hash,
    .append = append_variant,
};

static bool equal_none(UNUSED const void *left, UNUSED const void *right,
                       UNUSED const Shape *shape) {
    return true;
}

static uint64_t hash_none(UNUSED const void *value, uint64_t seed, UNUSED const Shape *shape) {
    return seed;
}

static Text append_none(Context *context, Text text, UNUSED const void *value,
                        UNUSED const Shape *shape) {
    return text_append_string(context, text, "none");
}

static const Operations none_operations = {
    .equal = equal_none,
    .hash = hash_none,
    .append = append_none,
};

const Shape urt_none_shape = {.operations = &none_operations, .size = 1, .name = "none"};
