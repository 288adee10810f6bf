// The Integer functions, which LLVM inlines into a script. Most become one instruction, and their
// checks fold away where an operand is constant.
#include "runtime/number/integer.h"

#include "runtime/number/decimal.h"

int64_t urt_integer_from_number(Context *context, Site site, Number number) {
    Number whole = urt_number_truncate(number);
    if (UNLIKELY(whole.scale != 0))
        urt_integer_fail_overflow(context, site);
    return whole.coefficient;
}

int64_t urt_number_to_integer(Context *context, Site site, Number number) {
    if (LIKELY(number.scale == 0))
        return number.coefficient;
    int64_t count = urt_decimal_to_count(number);
    if (urt_decimal_compare(number, (Number){count, 0}) != 0)
        urt_integer_fail_number(context, site, number);
    return count;
}

int64_t urt_integer_from_real(Context *context, Site site, double real) {
    if (UNLIKELY(!(real >= -0x1p63 && real < 0x1p63)))
        urt_integer_fail_real(context, site, real);
    return (int64_t)real;
}

int64_t urt_integer_identity(int64_t integer) {
    return integer;
}

int64_t urt_integer_abs(Context *context, Site site, int64_t integer) {
    if (UNLIKELY(integer == INT64_MIN))
        urt_integer_fail_overflow(context, site);
    return integer < 0 ? -integer : integer;
}

int64_t urt_integer_min(int64_t left, int64_t right) {
    return right < left ? right : left;
}

int64_t urt_integer_max(int64_t left, int64_t right) {
    return left < right ? right : left;
}

int64_t urt_integer_div(Context *context, Site site, int64_t left, int64_t right) {
    if (UNLIKELY(right == 0))
        urt_number_fail(context, site, FAILURE_ZERO_DIVISOR);
    if (UNLIKELY(right == -1 && left == INT64_MIN))
        urt_integer_fail_overflow(context, site);
    return left / right;
}

int64_t urt_integer_and(int64_t left, int64_t right) {
    return left & right;
}

int64_t urt_integer_or(int64_t left, int64_t right) {
    return left | right;
}

int64_t urt_integer_xor(int64_t left, int64_t right) {
    return left ^ right;
}

int64_t urt_integer_shift_left(Context *context, Site site, int64_t integer, int64_t bits) {
    if (UNLIKELY((uint64_t)bits > 63))
        urt_integer_fail_shift(context, site, bits);
    return (int64_t)((uint64_t)integer << bits);
}

int64_t urt_integer_shift_right(Context *context, Site site, int64_t integer, int64_t bits) {
    if (UNLIKELY((uint64_t)bits > 63))
        urt_integer_fail_shift(context, site, bits);
    return integer >> bits;
}

int64_t urt_integer_wrap_add(int64_t left, int64_t right) {
    return (int64_t)((uint64_t)left + (uint64_t)right);
}

int64_t urt_integer_wrap_subtract(int64_t left, int64_t right) {
    return (int64_t)((uint64_t)left - (uint64_t)right);
}

int64_t urt_integer_wrap_multiply(int64_t left, int64_t right) {
    return (int64_t)((uint64_t)left * (uint64_t)right);
}
