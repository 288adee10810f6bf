// Bounds on the value of each Integer and Number, which hold wherever the node runs.
#ifndef URO_IR_ANALYSIS_RANGES_H
#define URO_IR_ANALYSIS_RANGES_H

#include "ir/analysis/analysis.h"

// Both ends are included, and a Number may have a fraction between them. INT64_MIN and INT64_MAX
// stand for no bound.
typedef struct ValueRange {
    int64_t least;
    int64_t most;
} ValueRange;

void find_ranges(Analysis *analysis);

static inline ValueRange range_of(const Analysis *analysis, const Node *node) {
    return analysis->ranges[node->id];
}

// An operator whose result is bounded cannot overflow 64 bits.
static inline bool is_bounded(ValueRange range) {
    return range.least != INT64_MIN && range.most != INT64_MAX;
}

static inline bool is_within(ValueRange range, int64_t size) {
    return range.least >= -size && range.most <= size;
}

// No loop makes more turns than this, and no step leaps further.
#define MOST_TURNS (INT64_C(1) << 54)

// The most elements that a NODE_RANGE or NODE_POSITIONS can have, and else INT64_MAX.
int64_t most_elements(const Analysis *analysis, const Node *list);

// Whether each element of a NODE_RANGE that a run can reach is whole and fits 64 bits.
bool elements_always_fit(const Node *range);

#endif
