// Hashing and comparing the values that keys are mostly made of, without a call through a shape.
// The upper half of a hash is the part to use.
#ifndef URO_RUNTIME_COLLECTIONS_KEY_H
#define URO_RUNTIME_COLLECTIONS_KEY_H

#include "runtime/collections/map.h"
#include "runtime/number/number.h"
#include "runtime/text/text.h"

enum { SHORT_KEY_LENGTH = 16 };

static inline uint64_t folded_product(uint64_t one, uint64_t other) {
    __extension__ unsigned __int128 product = (unsigned __int128)one * other;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

// The golden ratio spreads neighbours evenly, so keys that count upward seldom share a slot. That
// order holds within a run of 65,536 words, too few to crowd more than a small table, and the seed
// decides where each run lies.
static inline uint64_t hash_word(uint64_t seed, int64_t word) {
    uint64_t run = folded_product((uint64_t)word >> 16 ^ seed, 0xbf58476d1ce4e5b9);
    return (run + (uint64_t)word) * GOLDEN_RATIO;
}

// All the bytes of a short text, some of them twice. Texts of one length are equal if these are.
typedef struct {
    uint64_t head, tail;
} ShortKey;

// Lengths from 4 to 16 go one way, since a branch on the length of a word is hard to predict.
static inline ShortKey short_key(const char *bytes, size_t length) {
    if (length < 4) {
        const unsigned char *few = (const unsigned char *)bytes;
        return (ShortKey){
            length ? (uint64_t)few[0] << 16 | (uint64_t)few[length / 2] << 8 | few[length - 1] : 0,
            0};
    }
    size_t inward = length / 8 * 4;
    const char *last = bytes + length - 4;
    return (ShortKey){(uint64_t)bytes_load_32(bytes) << 32 | bytes_load_32(bytes + inward),
                      (uint64_t)bytes_load_32(last) << 32 | bytes_load_32(last - inward)};
}

static inline uint64_t hash_text(uint64_t seed, Text text) {
    if (text.length > SHORT_KEY_LENGTH)
        return urt_text_shape_hash(&(Text){text.bytes, text.length, 0}, seed, NULL);
    ShortKey key = short_key(text.bytes, text.length);
    return (folded_product(key.head ^ seed, key.tail ^ seed * GOLDEN_RATIO) + text.length) *
           GOLDEN_RATIO;
}

static inline bool equal_text_keys(Text left, Text right) {
    if (left.length != right.length)
        return false;
    if (right.length > SHORT_KEY_LENGTH)
        return urt_text_shape_equal(&(Text){left.bytes, right.length, 0},
                                    &(Text){right.bytes, right.length, 0}, NULL);
    ShortKey one = short_key(left.bytes, right.length),
             other = short_key(right.bytes, right.length);
    return ((one.head ^ other.head) | (one.tail ^ other.tail)) == 0;
}

static inline uint64_t hash_number(uint64_t seed, const Number *number) {
    int64_t whole;
    if (LIKELY(number->scale == 0))
        return hash_word(seed, number->coefficient);
    return urt_number_to_whole(*number, &whole)
               ? hash_word(seed, whole)
               : urt_number_shape.operations->hash(number, seed, &urt_number_shape);
}

static inline bool equal_number_keys(Number left, Number right) {
    return LIKELY((left.scale | right.scale) == 0) ? left.coefficient == right.coefficient
                                                   : urt_number_equal(left, right);
}

static inline KeyKind key_kind(const Shape *shape) {
    if (shape == &urt_number_shape)
        return KEY_NUMBER;
    if (shape->operations->hash == urt_text_shape_hash)
        return KEY_TEXT;
    return shape->operations->hash == urt_integer_shape_hash ? KEY_WORD : KEY_OTHER;
}

ALWAYS_INLINE uint64_t hash_scalar(uint64_t seed, const void *value, KeyKind kind,
                                   const Shape *shape) {
    switch (kind) {
    case KEY_WORD:
        return hash_word(seed, *(const int64_t *)value);
    case KEY_NUMBER:
        return hash_number(seed, value);
    case KEY_TEXT:
        return hash_text(seed, *(const Text *)value);
    default:
        return hash_mix(shape->operations->hash(value, seed, shape));
    }
}

ALWAYS_INLINE bool equal_scalars(const void *left, const void *right, KeyKind kind,
                                 const Shape *shape) {
    switch (kind) {
    case KEY_WORD:
        return *(const int64_t *)left == *(const int64_t *)right;
    case KEY_NUMBER:
        return equal_number_keys(*(const Number *)left, *(const Number *)right);
    case KEY_TEXT:
        return equal_text_keys(*(const Text *)left, *(const Text *)right);
    default:
        return shape->operations->equal(left, right, shape);
    }
}

#endif
