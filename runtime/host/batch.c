// The conversions between Arrow's values and Uro's that a kernel does not make in line.
#include "runtime/host/batch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/number/decimal.h"

Number urt_batch_read_decimal(Context *context, const char *name, uint64_t low, int64_t high,
                              int64_t scale) {
    Unsigned128 bits = (Unsigned128)(uint64_t)high << 64 | low;
    if (!bits)
        return (Number){0, 0};
    Decimal decimal = {high < 0 ? -bits : bits, -scale, high < 0};
    while (decimal.magnitude >= urt_decimal_powers[DECIMAL_DIGITS]) {
        if (decimal.magnitude % 10)
            urt_fail_at(context, 0, "the value in column `%s` has more than %d digits", name,
                        DECIMAL_DIGITS);
        decimal.magnitude /= 10;
        decimal.exponent++;
    }
    return number_checked(context, 0, urt_decimal_pack(decimal));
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

int64_t urt_batch_write_text(Context *context, BatchBlock *block, Text text) {
    if (!text.length)
        return 0;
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
