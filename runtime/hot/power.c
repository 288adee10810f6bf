// The powers of Numbers that LLVM inlines into a script. With a constant exponent the loop becomes
// a few multiplications.
#include "runtime/number/number.h"

enum { LARGEST_INLINE_EXPONENT = 63 };

static inline bool raise_coefficient(int64_t base, uint64_t count, int64_t *result) {
    for (*result = count % 2 ? base : 1; count > 1; count /= 2)
        if (__builtin_mul_overflow(base, base, &base) ||
            (count & 2 && __builtin_mul_overflow(*result, base, result)))
            return false;
    return true;
}

Number urt_number_power(Context *context, Number base, Number exponent) {
    uint64_t count = (uint64_t)exponent.coefficient;
    int64_t raised;
    if (LIKELY(exponent.scale == 0 && count <= LARGEST_INLINE_EXPONENT && number_is_small(base) &&
               base.scale * count <= NUMBER_MAX_SCALE &&
               raise_coefficient(base.coefficient, count, &raised)))
        return (Number){raised, base.scale * count};
    return urt_number_general_power(context, base, exponent);
}
