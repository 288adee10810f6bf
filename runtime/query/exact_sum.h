// A sum of Numbers that is exact until it is read, and is rounded only then. So it does not depend
// on the order of its terms. All zeros is an empty one.
#ifndef URO_RUNTIME_QUERY_EXACT_SUM_H
#define URO_RUNTIME_QUERY_EXACT_SUM_H

#include "runtime/number/decimal.h"

typedef struct WideSum WideSum;

// It is kept to three words, so that more of a group lies in one line of the cache.
typedef struct {
    uint64_t tally; // the number of terms, above a byte with the scale of the coefficient
    int64_t coefficient;
    union {
        WideSum *wide; // what did not fit that
        uint64_t last_scale;
    };
} ExactSum;

enum { ONE_TERM = 1 << 8 };

static inline int64_t sum_terms(const ExactSum *sum) {
    return (int64_t)(sum->tally / ONE_TERM);
}

// Does not count the term.
void urt_sum_add_slowly(Context *context, ExactSum *sum, Number term);

static inline void sum_add(Context *context, ExactSum *sum, Number term) {
    uint64_t scale = sum->tally % ONE_TERM;
    int64_t aligned, total;
    sum->tally += ONE_TERM;
    if (LIKELY(
            term.scale <= scale &&
            !__builtin_mul_overflow(term.coefficient, small_powers[scale - term.scale], &aligned) &&
            !__builtin_add_overflow(sum->coefficient, aligned, &total)))
        sum->coefficient = total;
    else
        urt_sum_add_slowly(context, sum, term);
}

// `other` is only read.
void urt_sum_merge(Context *context, ExactSum *sum, const ExactSum *other);
// May be repeated. Leaves the sum with no memory, and it takes no more terms. Overflow is an error.
Number urt_sum_finish(Context *context, ExactSum *sum);

#endif
