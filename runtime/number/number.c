// Numbers and integers as the generic parts of the runtime see them, and the arithmetic that the
// compiler does without a Context.
#include "runtime/number/number.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "runtime/core/shape.h"
#include "runtime/number/decimal.h"

static bool deliver(Number outcome, Number *result) {
    if (outcome.scale == NUMBER_FAILED)
        return false;
    *result = outcome;
    return true;
}

bool urt_number_try_add(Number left, Number right, Number *result) {
    return deliver(urt_decimal_add(left, right), result);
}

bool urt_number_try_multiply(Number left, Number right, Number *result) {
    return deliver(urt_decimal_multiply(left, right), result);
}

// Trailing zeros are all that tells the encodings of a value apart, and packing leaves none.
static Number canonical(Number number) {
    return number.scale == 0 ? number : urt_decimal_pack(decimal_of(number));
}

bool urt_number_is_whole(Number number) {
    return urt_decimal_trim(decimal_of(number)).exponent >= 0;
}

bool urt_number_to_whole(Number number, int64_t *result) {
    if (!number_is_small(number))
        number = canonical(number);
    if (!number_is_small(number))
        return false;
    uint64_t size = magnitude_of(number.coefficient), whole = drop_small_digits(size, number.scale);
    if (whole * (uint64_t)small_powers[number.scale] != size)
        return false;
    *result = (int64_t)(number.coefficient < 0 ? -whole : whole);
    return true;
}

static bool equal_numbers(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    return urt_number_equal(*(const Number *)left, *(const Number *)right);
}

static uint64_t hash_number(const void *value, uint64_t seed, const Shape *shape) {
    (void)shape;
    Number number = canonical(*(const Number *)value);
    return XXH3_64bits_withSeed(&number, sizeof number, seed);
}

static int compare_numbers(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    Number first = *(const Number *)left, second = *(const Number *)right;
    if (first.scale != second.scale || !number_is_small(first))
        return urt_decimal_compare(first, second);
    return (first.coefficient > second.coefficient) - (first.coefficient < second.coefficient);
}

static Text append_number(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_number_append(context, text, *(const Number *)value);
}

static const Operations number_operations = {
    .equal = equal_numbers,
    .hash = hash_number,
    .compare = compare_numbers,
    .append = append_number,
};

const Shape urt_number_shape = {&number_operations, sizeof(Number), "Number", 0, NULL};

bool urt_integer_shape_equal(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    return *(const int64_t *)left == *(const int64_t *)right;
}

uint64_t urt_integer_shape_hash(const void *value, uint64_t seed, const Shape *shape) {
    (void)shape;
    return XXH3_64bits_withSeed(value, sizeof(int64_t), seed);
}

int urt_integer_shape_compare(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    int64_t first = *(const int64_t *)left, second = *(const int64_t *)right;
    return (first > second) - (first < second);
}

static Text append_integer(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_integer_append(context, text, *(const int64_t *)value);
}

static const Operations integer_operations = {
    .equal = urt_integer_shape_equal,
    .hash = urt_integer_shape_hash,
    .compare = urt_integer_shape_compare,
    .append = append_integer,
};

const Shape urt_integer_shape = {&integer_operations, sizeof(int64_t), "Integer", 0, NULL};
