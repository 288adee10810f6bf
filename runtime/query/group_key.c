#include "runtime/query/group_key.h"

#include <emmintrin.h>
#include <math.h>

#include "runtime/collections/copy.h"
#include "runtime/collections/optional.h"
#include "runtime/core/heap.h"
#include "runtime/number/number.h"
#include "runtime/number/real.h"
#include "runtime/text/text.h"

enum { LONGEST_PACKED = sizeof(PackedKey) - 1, LENGTH_SHIFT = 56, PAGE_SIZE = 4096 };

KeyPlan urt_plan_key(const ShapePart *field) {
    const Shape *shape = shape_inside(field->shape);
    KeyPlan plan = {field, shape != field->shape, PACKS_NOTHING};
    if (shape == &urt_text_shape)
        plan.packing = PACKS_TEXT;
    else if (shape == &urt_number_shape)
        plan.packing = PACKS_NUMBER;
    else if (shape == &urt_real_shape)
        plan.packing = PACKS_REAL;
    else if (shape == &urt_logic_shape || shape->operations->hash == urt_integer_shape_hash)
        plan.packing = PACKS_BYTES;
    return plan;
}

// The load may go past the text, though never into another page, and a mask drops what it found
// there. Any other way branches on the length, which no processor can predict.
static inline __attribute__((no_sanitize("address", "thread"))) PackedKey pack_text(Text text) {
    static const char masks[2 * sizeof(PackedKey)] = {-1, -1, -1, -1, -1, -1, -1, -1,
                                                      -1, -1, -1, -1, -1, -1, -1, -1};
    PackedKey key = {0};
    if (UNLIKELY(((uintptr_t)text.bytes - 1) % PAGE_SIZE >= PAGE_SIZE - sizeof key ||
                 !text.length)) {
        bytes_copy((char *)&key, text.bytes, text.length);
    } else {
        __m128i bytes =
            *(const __m128i_u *)text.bytes & *(const __m128i_u *)(masks + sizeof key - text.length);
        key = (PackedKey){{(uint64_t)bytes[0]}, (uint64_t)bytes[1]};
    }
    key.high |= (uint64_t)text.length << LENGTH_SHIFT;
    return key;
}

static inline PackedKey pack_number(Number number) {
    for (; number.scale && number.coefficient % 10 == 0; number.scale--)
        number.coefficient /= 10;
    return (PackedKey){{(uint64_t)number.coefficient}, number.scale};
}

// Both zeros are one key, and so are all that are no number.
static inline PackedKey pack_real(double real) {
    real = isnan(real) ? NAN : real + 0.0;
    return (PackedKey){{bytes_load_64((const char *)&real)}, 0};
}

// A missing value is boxed too, and so still knows where it was.
ALWAYS_INLINE PackedKey pack(const KeyPlan *plan, uint64_t seed, const void *field, int packing) {
    const Shape *shape = plan->field->shape;
    const void *value = value_inside(field, plan->is_optional);
    if (value && packing == PACKS_TEXT && ((const Text *)value)->length <= LONGEST_PACKED)
        return pack_text(*(const Text *)value);
    if (value && packing == PACKS_NUMBER && number_is_small(*(const Number *)value))
        return pack_number(*(const Number *)value);
    if (value && packing == PACKS_REAL)
        return pack_real(*(const double *)value);
    if (value && packing == PACKS_BYTES) {
        PackedKey key = {0};
        bytes_copy((char *)&key, value, (size_t)shape_inside(shape)->size);
        return key;
    }
    const Shape *inner = shape_inside(shape);
    uint64_t hash = value ? inner->operations->hash(value, seed, inner) : 0;
    return (PackedKey){.box = field, .high = hash | UINT64_C(1) << 63};
}

void urt_pack_keys(const KeyPlan *plan, uint64_t seed, const char *inputs, int64_t stride,
                   int64_t count, PackedKey *keys, int64_t key_count) {
    const KeyPlan own = *plan;
    inputs += own.field->offset;
    if (own.packing == PACKS_TEXT) {
        for (int64_t i = 0; i < count; i++)
            keys[i * key_count] = pack(&own, seed, inputs + i * stride, PACKS_TEXT);
    } else {
        for (int64_t i = 0; i < count; i++)
            keys[i * key_count] = pack(&own, seed, inputs + i * stride, (int)own.packing);
    }
}

void urt_keep_key(Context *context, const KeyPlan *plan, PackedKey *key, bool is_foreign) {
    if (!key_is_boxed(*key))
        return;
    const Shape *shape = plan->field->shape;
    void *box = memcpy(urt_allocate(context, (size_t)shape->size), key->box, (size_t)shape->size);
    key->box = box;
    if (is_foreign) {
        urt_value_adopt(context, box, shape);
    } else {
        shape_retain(box, shape);
        urt_value_keep(context, box, shape);
    }
}

void urt_unpack_key(Context *context, const KeyPlan *plan, PackedKey key, void *value) {
    const Shape *shape = plan->field->shape;
    if (key_is_boxed(key)) {
        memcpy(value, key.box, (size_t)shape->size);
        urt_free(context, (void *)key.box, (size_t)shape->size);
        return;
    }
    value = make_present(value, plan->is_optional);
    if (plan->packing == PACKS_TEXT)
        *(Text *)value = urt_text_from_bytes(context, (const char *)&key, key.high >> LENGTH_SHIFT);
    else
        bytes_copy(value, (const char *)&key, (size_t)shape_inside(shape)->size);
}

void urt_free_key(Context *context, const KeyPlan *plan, PackedKey key) {
    if (!key_is_boxed(key))
        return;
    shape_release(context, key.box, plan->field->shape);
    urt_free(context, (void *)key.box, (size_t)plan->field->shape->size);
}
