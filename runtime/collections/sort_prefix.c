// The prefixes of each type that has one.
#include "runtime/collections/sort_prefix.h"

#include "runtime/collections/list.h"
#include "runtime/core/watched.h"
#include "runtime/number/real.h"
#include "runtime/text/text.h"
#include "runtime/time/duration.h"
#include "runtime/time/instant.h"

enum { PREFETCH_DISTANCE = 8 };

#define SIGN_BIT (UINT64_C(1) << 63)

static void text_prefixes(SortItem *items, size_t count, const Text *texts, size_t depth) {
    for (size_t at = 0; at < count; at++) {
        notice_time_at(at);
        if (at + PREFETCH_DISTANCE < count)
            __builtin_prefetch(&texts[items[at + PREFETCH_DISTANCE].index]);
        if (at + PREFETCH_DISTANCE / 2 < count)
            __builtin_prefetch(texts[items[at + PREFETCH_DISTANCE / 2].index].bytes);
        items[at].prefix = urt_text_sort_prefix(texts[items[at].index], depth);
    }
}

// The coefficients at one common scale. False if they do not all fit in 64 bits at it.
static bool exact_number_prefixes(SortItem *items, size_t count, const Number *numbers) {
    uint64_t scale = 0;
    for (size_t at = 0; at < count; at++)
        if (scale < numbers[items[at].index].scale)
            scale = numbers[items[at].index].scale;
    if (scale > NUMBER_MAX_SCALE)
        return false;
    for (size_t at = 0; at < count; at++) {
        Number number = numbers[items[at].index];
        for (; number.scale < scale; number.scale++)
            if (__builtin_mul_overflow(number.coefficient, 10, &number.coefficient))
                return false;
        items[at].prefix = (uint64_t)number.coefficient ^ SIGN_BIT;
    }
    return true;
}

// The sign, the exponent and the first 14 digits, laid out as in a floating-point number.
static uint64_t rough_number_prefix(Number number) {
    enum { BID_BIAS = 6176, BID_HIGH_DIGIT_BITS = 49, BID_EXPONENT_MASK = 0x3fff, DIGIT_BITS = 47 };
    const uint64_t least_digits = 10000000000000, low = (uint64_t)number.coefficient;
    bool is_negative = number.coefficient < 0;
    unsigned __int128 digits = is_negative ? -low : low;
    uint64_t exponent = BID_BIAS - number.scale;
    if (number.scale > NUMBER_MAX_SCALE) {
        is_negative = number.scale & SIGN_BIT;
        digits =
            (unsigned __int128)(number.scale % (UINT64_C(1) << BID_HIGH_DIGIT_BITS)) << 64 | low;
        exponent = number.scale >> BID_HIGH_DIGIT_BITS & BID_EXPONENT_MASK;
    }
    if (digits == 0)
        return SIGN_BIT;
    for (; digits > UINT64_MAX; exponent += 5)
        digits /= 100000;
    uint64_t leading = (uint64_t)digits;
    for (; leading >= 10 * least_digits; exponent++)
        leading /= 10;
    for (; leading < least_digits; exponent--)
        leading *= 10;
    uint64_t magnitude = exponent << DIGIT_BITS | leading;
    return is_negative ? SIGN_BIT - magnitude : SIGN_BIT + magnitude;
}

// Microseconds fit a word in all years. Returns whether no key has more.
static bool instant_prefixes(SortItem *items, size_t count, const Instant *keys) {
    bool is_exact = true;
    for (size_t at = 0; at < count; at++) {
        Instant key = keys[items[at].index];
        int64_t nanoseconds = instant_nanoseconds(key);
        items[at].prefix = (uint64_t)(key.timestamp * 1000000 + nanoseconds / 1000) ^ SIGN_BIT;
        is_exact &= nanoseconds % 1000 == 0;
    }
    return is_exact;
}

bool urt_sort_prefixes(SortItem *items, size_t count, const List *values, const Shape *shape,
                       size_t depth) {
    const void *keys = list_elements(values);
    if (shape == &urt_text_shape) {
        text_prefixes(items, count, keys, depth);
        return false;
    }
    if (shape == &urt_number_shape) {
        if (exact_number_prefixes(items, count, keys))
            return true;
        for (size_t at = 0; at < count; at++)
            items[at].prefix = rough_number_prefix(((const Number *)keys)[items[at].index]);
        return false;
    }
    if (shape == &urt_integer_shape || shape == &urt_time_shape || shape == &urt_duration_shape) {
        for (size_t at = 0; at < count; at++)
            items[at].prefix = ((const uint64_t *)keys)[items[at].index] ^ SIGN_BIT;
        return true;
    }
    if (shape == &urt_instant_shape)
        return instant_prefixes(items, count, keys);
    if (shape == &urt_real_shape) {
        for (size_t at = 0; at < count; at++)
            items[at].prefix = real_order_key(((const double *)keys)[items[at].index]);
        return true;
    }
    bool is_logic = shape == &urt_logic_shape;
    for (size_t at = 0; at < count; at++)
        items[at].prefix = is_logic && ((const bool *)keys)[items[at].index];
    return is_logic;
}
