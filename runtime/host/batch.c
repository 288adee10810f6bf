// The conversions between Arrow's values and Uro's that a kernel does not make in line.
#include "runtime/host/batch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/core/bytes.h"
#include "runtime/number/decimal.h"
#include "runtime/text/utf8.h"

static __attribute__((noreturn)) void fail_on_digits(Context *context, const char *name) {
    urt_fail_at(context, 0, "the value in column `%s` has more than %d digits", name,
                DECIMAL_DIGITS);
}

// Zeros at the end do not count as digits.
static Number exact_number(Context *context, const char *name, Decimal decimal) {
    if (!decimal.magnitude)
        return (Number){0, 0};
    while (decimal.magnitude >= urt_decimal_powers[DECIMAL_DIGITS]) {
        if (decimal.magnitude % 10)
            fail_on_digits(context, name);
        decimal.magnitude /= 10;
        decimal.exponent++;
    }
    return number_checked(context, 0, urt_decimal_pack(decimal));
}

Number urt_batch_read_decimal(Context *context, const char *name, uint64_t low, int64_t high,
                              int64_t scale) {
    Unsigned128 bits = (Unsigned128)(uint64_t)high << 64 | low;
    return exact_number(context, name, (Decimal){high < 0 ? -bits : bits, -scale, high < 0});
}

Number urt_batch_read_decimal256(Context *context, const char *name, const void *cell,
                                 int64_t scale) {
    Unsigned128 halves[2];
    memcpy(halves, cell, sizeof halves);
    bool negative = halves[1] >> 127;
    Unsigned128 low = negative ? -halves[0] : halves[0];
    Unsigned128 high = negative ? ~halves[1] + !low : halves[1];
    for (; high; scale--) { // a long division by 10
        Unsigned128 middle = (high % 10) << 64 | low >> 64;
        Unsigned128 last = (middle % 10) << 64 | (uint64_t)low;
        if (last % 10)
            fail_on_digits(context, name);
        high /= 10;
        low = (middle / 10) << 64 | last / 10;
    }
    return exact_number(context, name, (Decimal){low, -scale, negative});
}

void urt_batch_write_wide(Context *context, Number number, int64_t scale, int64_t *out) {
    Decimal decimal = decimal_of(number);
    int64_t zeros = decimal.exponent + scale;
    Unsigned128 magnitude = decimal.magnitude;
    if (!magnitude || zeros < -DECIMAL_DIGITS) {
        magnitude = 0;
    } else if (zeros < 0) {
        magnitude = (magnitude + urt_decimal_powers[-zeros] / 2) / urt_decimal_powers[-zeros];
    } else if (decimal_length(magnitude) + zeros <= ARROW_DECIMAL_DIGITS) {
        magnitude *= urt_decimal_powers[zeros];
    } else {
        urt_fail_at(context, 0, "the result does not fit decimal128(38, %" PRId64 ")", scale);
    }
    Unsigned128 bits = decimal.negative ? -magnitude : magnitude;
    memcpy(out, &bits, sizeof bits);
}

// Most results are short and ASCII, and looking at them as they are copied costs next to nothing.
static inline bool copy_if_short_ascii(char *to, Text text) {
    enum { LONGEST = 64 };
    uint64_t bits = 0;
    if (text.length > LONGEST)
        return false;
    if (text.length < sizeof(uint32_t)) {
        size_t middle = text.length / 2, end = text.length - 1;
        to[0] = text.bytes[0];
        to[middle] = text.bytes[middle];
        to[end] = text.bytes[end];
        return utf8_is_ascii((char)(to[0] | to[middle] | to[end]));
    }
    if (text.length < sizeof bits) {
        uint32_t head = bytes_load_32(text.bytes),
                 tail = bytes_load_32(text.bytes + text.length - sizeof tail);
        memcpy(to, &head, sizeof head);
        memcpy(to + text.length - sizeof tail, &tail, sizeof tail);
        return !((head | tail) & 0x80808080);
    }
    size_t last = text.length - sizeof bits;
#pragma clang loop unroll(disable) vectorize(disable)
    for (size_t at = 0; at < last; at += sizeof bits) {
        bits |= bytes_load_64(text.bytes + at);
        memcpy(to + at, text.bytes + at, sizeof bits);
    }
    memcpy(to + last, text.bytes + last, sizeof bits);
    return !((bits | bytes_load_64(text.bytes + last)) & UINT64_C(0x8080808080808080));
}

static __attribute__((noinline)) int64_t write_any_text(Context *context, BatchBlock *block,
                                                        Text text) {
    size_t valid = urt_utf8_valid_length(text.bytes, text.length);
    if (valid < text.length)
        urt_fail_at(context, 0, "the result is not valid UTF-8, from its byte %zu", valid);
    size_t length = block->length + text.length;
    if (context->heap.limit && length > context->heap.limit)
        urt_fail_at(context, 0, "the texts of the result pass the memory limit");
    if (length > block->capacity) {
        char *bytes = realloc(block->bytes, 2 * length);
        if (!bytes)
            urt_fail_at(context, 0, "out of memory");
        block->bytes = bytes;
        block->capacity = 2 * length;
    }
    memcpy(block->bytes + block->length, text.bytes, text.length);
    block->length = length;
    return text.length;
}

int64_t urt_batch_write_text(Context *context, BatchBlock *block, Text text) {
    if (!text.length)
        return 0;
    size_t length = block->length + text.length;
    if (length > block->capacity || (context->heap.limit && length > context->heap.limit) ||
        !copy_if_short_ascii(block->bytes + block->length, text))
        return write_any_text(context, block, text);
    block->length = length;
    return text.length;
}
