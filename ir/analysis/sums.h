// Which totals of a counted loop can be checked for overflow once, before it.
#ifndef URO_IR_ANALYSIS_SUMS_H
#define URO_IR_ANALYSIS_SUMS_H

#include "ir/analysis/induction.h"

// A total that starts within this of 0, and moves by no more than this, fits 64 bits.
#define SUM_HEADROOM (INT64_C(1) << 61)

// A variable that the loop changes only by adding and subtracting bounded terms.
typedef struct {
    const Variable *variable;
    int64_t stride; // the most that a turn moves its coefficient, with the places that it holds
    NodeList operators;
} Sum;

typedef ARRAY(Sum) Sums;

Sums find_sums(const Analysis *analysis, const Node *loop);

#endif
