// The shapes of Text and Logic.
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "runtime/core/shape.h"
#include "runtime/core/watched.h"
#include "runtime/text/text.h"

#define UNUSED __attribute__((unused))

void urt_text_shape_retain(const void *value, UNUSED const Shape *shape) {
    text_retained(*(const Text *)value);
}

void urt_text_shape_release(Context *context, const void *value, UNUSED const Shape *shape) {
    text_release(context, *(const Text *)value);
}

bool urt_text_shape_equal(const void *left, const void *right, UNUSED const Shape *shape) {
    notice_time_for(((const Text *)right)->length);
    return text_equal(*(const Text *)left, *(const Text *)right);
}

uint64_t urt_text_shape_hash(const void *value, uint64_t seed, UNUSED const Shape *shape) {
    const Text *text = value;
    notice_time_for(text->length);
    return XXH3_64bits_withSeed(text->bytes, text->length, seed);
}

static int compare_texts(const void *left, const void *right, UNUSED const Shape *shape) {
    return urt_text_compare(*(const Text *)left, *(const Text *)right);
}

static Text append_text(Context *context, Text text, const void *value, UNUSED const Shape *shape) {
    return urt_text_append(context, text, *(const Text *)value);
}

static const Operations text_operations = {
    .retain = urt_text_shape_retain,
    .release = urt_text_shape_release,
    .equal = urt_text_shape_equal,
    .hash = urt_text_shape_hash,
    .compare = compare_texts,
    .append = append_text,
};

const Shape urt_text_shape = {.operations = &text_operations, .size = sizeof(Text), .name = "Text"};

static bool equal_logic(const void *left, const void *right, UNUSED const Shape *shape) {
    return *(const bool *)left == *(const bool *)right;
}

static uint64_t hash_logic(const void *value, uint64_t seed, UNUSED const Shape *shape) {
    return XXH3_64bits_withSeed(value, sizeof(bool), seed);
}

static int compare_logic(const void *left, const void *right, UNUSED const Shape *shape) {
    return *(const bool *)left - *(const bool *)right;
}

static Text append_logic(Context *context, Text text, const void *value,
                         UNUSED const Shape *shape) {
    return text_append_bytes(context, text, *(const bool *)value ? "1" : "0", 1);
}

static const Operations logic_operations = {
    .equal = equal_logic,
    .hash = hash_logic,
    .compare = compare_logic,
    .append = append_logic,
};

const Shape urt_logic_shape = {
    .operations = &logic_operations, .size = sizeof(bool), .name = "Logic"};
