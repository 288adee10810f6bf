// The least or the greatest value so far. All zeros is one that has had none.
#ifndef URO_RUNTIME_QUERY_EXTREME_H
#define URO_RUNTIME_QUERY_EXTREME_H

#include "runtime/core/shape.h"
#include "runtime/number/decimal.h"

typedef struct {
    int64_t is_set;
    int64_t value[2];
} Extreme;

// Borrows the value.
void urt_extreme_offer(Context *context, Extreme *extreme, const void *value, const Shape *shape,
                       bool is_min);

// For Numbers, in one word. If that is odd it is the coefficient, above a byte with the scale, so
// words of one scale compare as their Numbers do. If not, it is the address of a Number.
typedef union {
    int64_t word;
    Number *box;
} NumberExtreme;

enum { EXTREME_TAG_BITS = 8 };

// 0 if it does not fit a word.
static inline int64_t extreme_word(Number number) {
    int64_t shifted = (int64_t)((uint64_t)number.coefficient << EXTREME_TAG_BITS);
    return shifted >> EXTREME_TAG_BITS == number.coefficient && number_is_small(number)
               ? shifted | (int64_t)(2 * number.scale + 1)
               : 0;
}

// Of one that is set.
static inline Number extreme_number(NumberExtreme extreme) {
    return extreme.word & 1 ? (Number){extreme.word >> EXTREME_TAG_BITS, (uint8_t)extreme.word / 2}
                            : *extreme.box;
}

void urt_extreme_offer_number(Context *context, NumberExtreme *extreme, Number number, bool is_min);
// Frees one that is set.
Number urt_extreme_finish(Context *context, NumberExtreme extreme);

// In a large group hardly any value is a new extreme, and in a small one a branch on that is lost.
static inline void extreme_offer_number(Context *context, NumberExtreme *extreme, Number number,
                                        bool is_min) {
    int64_t word = extreme_word(number), best = extreme->word;
    if (LIKELY(word && (uint8_t)word == (uint8_t)best))
        extreme->word = (word < best) == is_min ? word : best;
    else
        urt_extreme_offer_number(context, extreme, number, is_min);
}

#endif
