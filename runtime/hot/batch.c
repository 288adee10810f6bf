// The part of storing a Number in an Arrow column that LLVM inlines into a kernel.
#include "runtime/host/batch.h"

#include "runtime/number/number.h"
#include "runtime/number/number_scale.h"

void urt_batch_write_decimal(Context *context, Number number, int64_t scale, int64_t *out) {
    uint64_t zeros = (uint64_t)scale - number.scale;
    if (UNLIKELY(!number_is_small(number) || zeros > NUMBER_MAX_SCALE)) {
        urt_batch_write_wide(context, number, scale, out);
        return;
    }
    // 19 digits and 18 zeros always fit.
    __extension__ __int128 coefficient = (__int128)number.coefficient * small_powers[zeros];
    out[0] = (int64_t)coefficient;
    out[1] = (int64_t)(coefficient >> 64);
}
