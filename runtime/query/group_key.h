// A group's key, packed into two words for each of its parts. Short texts and most numbers fit
// whole, so a probe compares words and follows no pointer. Any other value is boxed: the words are
// then its address and its hash.
#ifndef URO_RUNTIME_QUERY_GROUP_KEY_H
#define URO_RUNTIME_QUERY_GROUP_KEY_H

#include "runtime/core/shape.h"

typedef struct {
    union {
        uint64_t low;
        const void *box;
    };
    uint64_t high; // its top bit is set if the value is boxed
} PackedKey;

typedef struct {
    const ShapePart *field; // of an input
    bool is_optional;
    enum { PACKS_TEXT, PACKS_NUMBER, PACKS_REAL, PACKS_BYTES, PACKS_NOTHING } packing;
} KeyPlan;

static inline bool key_is_boxed(PackedKey key) {
    return key.high >> 63;
}

static inline bool keys_are_equal(PackedKey one, PackedKey other, const KeyPlan *plan) {
    if (one.high != other.high)
        return false;
    const Shape *shape = plan->field->shape;
    return LIKELY(one.low == other.low) ||
           (key_is_boxed(one) && shape->operations->equal(one.box, other.box, shape));
}

KeyPlan urt_plan_key(const ShapePart *field);

// Packs one part of the keys of `count` inputs into every `key_count`th of `keys`. A box is the
// value where it lies in the input.
void urt_pack_keys(const KeyPlan *plan, uint64_t seed, const char *inputs, int64_t stride,
                   int64_t count, PackedKey *keys, int64_t key_count);

// Gives a key a box of its own, if it has one. `is_foreign` says that another Context owns that.
void urt_keep_key(Context *context, const KeyPlan *plan, PackedKey *key, bool is_foreign);
// Moves the value out of a key that was kept.
void urt_unpack_key(Context *context, const KeyPlan *plan, PackedKey key, void *value);
void urt_free_key(Context *context, const KeyPlan *plan, PackedKey key);

#endif
