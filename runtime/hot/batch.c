// What LLVM inlines into a kernel: storing a Number in an Arrow column, and the answers of tests.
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

static inline uint8_t *answer_at(int64_t answers, int64_t test) {
    return (uint8_t *)answers + test; // NOLINT(performance-no-int-to-ptr): Uro has no pointers
}

bool urt_batch_is_answered(int64_t answers, int64_t test) {
    return LIKELY(*answer_at(answers, test) != ANSWER_UNKNOWN);
}

bool urt_batch_recall(int64_t answers, int64_t test) {
    return *answer_at(answers, test) == ANSWER_TRUE;
}

bool urt_batch_remember(int64_t answers, int64_t test, bool answer) {
    *answer_at(answers, test) = answer ? ANSWER_TRUE : ANSWER_FALSE;
    return answer;
}
