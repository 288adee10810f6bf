// A sum of Numbers that is exact until it is read, and is rounded only then. So it does not depend
// on the order of its terms. All zeros is an empty one.
#ifndef URO_RUNTIME_QUERY_EXACT_SUM_H
#define URO_RUNTIME_QUERY_EXACT_SUM_H

#include "runtime/number/decimal.h"

typedef struct WideSum WideSum;

typedef struct {
    Number small;  // always in the small form
    WideSum *wide; // what did not fit that
} ExactSum;

void urt_sum_add_slowly(Context *context, ExactSum *sum, Number term);

static inline void sum_add(Context *context, ExactSum *sum, Number term) {
    int64_t aligned, total;
    if (LIKELY(term.scale <= sum->small.scale &&
               !__builtin_mul_overflow(term.coefficient,
                                       small_powers[sum->small.scale - term.scale], &aligned) &&
               !__builtin_add_overflow(sum->small.coefficient, aligned, &total)))
        sum->small.coefficient = total;
    else
        urt_sum_add_slowly(context, sum, term);
}

// `other` is only read.
void urt_sum_merge(Context *context, ExactSum *sum, const ExactSum *other);
// Leaves the sum with that value, and with no memory. Overflow is an error.
Number urt_sum_finish(Context *context, ExactSum *sum);

#endif
