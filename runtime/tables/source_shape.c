#include "runtime/tables/columns_plan.h"

#define UNUSED __attribute__((unused))

static bool are_equal(UNUSED const void *left, UNUSED const void *right,
                      UNUSED const Shape *shape) {
    return true;
}

static uint64_t hash_nothing(UNUSED const void *value, uint64_t seed, UNUSED const Shape *shape) {
    return seed;
}

static const Operations operations = {
    .retain = urt_text_shape_retain,
    .release = urt_text_shape_release,
    .equal = are_equal,
    .hash = hash_nothing,
};

const Shape urt_source_shape = {.operations = &operations, .size = sizeof(Text), .name = "source"};
