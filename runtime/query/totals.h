// The totals of a group. Each has a state in the group's entry, which starts as all zeros. They are
// brought up to date a batch at a time, one state after another, so each loop does one thing.
#ifndef URO_RUNTIME_QUERY_TOTALS_H
#define URO_RUNTIME_QUERY_TOTALS_H

#include "runtime/collections/list.h"
#include "runtime/query/totals_plan.h"

// A sum and an average of one argument have one state.
typedef struct {
    Total total;
    bool has_own_state;
    int64_t state; // its offset in an entry

    int64_t argument; // its offset in an input
    bool is_optional;
    const Shape *shape; // of the argument's value
    ShapePart element;  // these two describe a set of such values
    Shape set;

    const ShapePart *result; // in an output
} TotalPlan;

// Fills in plans[index], given those before it. Returns the offset after its state.
int64_t urt_plan_total(TotalPlan *plans, int64_t index, Total total, const ShapePart *argument,
                       const ShapePart *result, int64_t offset);

// Each of the `count` inputs, which lie `stride` apart, goes into the entry beside it.
void urt_total_take(Context *context, const TotalPlan *plan, char *const *entries,
                    const char *inputs, int64_t stride, int64_t count);
// `other` belongs to another Context, and is only read.
void urt_total_merge(Context *context, const TotalPlan *plan, char *entry, const char *other);
// Writes the total into an output. Once all of an entry's have, it owns no memory.
void urt_total_finish(Context *context, const TotalPlan *plan, char *entry, char *output);

#endif
