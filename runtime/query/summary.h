// A summary takes in a list batch by batch, and keeps little of it: the totals of its groups, or
// its first elements in some order. Threads each fill their own, and those are merged. Every
// element has a position, so the result is that of one pass from start to end.
#ifndef URO_RUNTIME_QUERY_SUMMARY_H
#define URO_RUNTIME_QUERY_SUMMARY_H

#include "runtime/collections/list.h"
#include "runtime/query/totals_plan.h"

typedef struct Summary Summary;
struct Summary {
    // The elements are borrowed. Their positions count up from `position`, and are above all
    // earlier ones.
    void (*take)(Context *context, Summary *summary, const List *batch, int64_t position);
    // An empty one of the same plan, for another Context.
    Summary *(*clone)(Context *context, const Summary *summary);
    // `other` belongs to another Context, and is only read.
    void (*merge)(Context *context, Summary *summary, const Summary *other);
    // Frees the summary.
    List *(*finish)(Context *context, Summary *summary);

    const Shape *input;
    int64_t taken; // by `urt_summary_take`
};

// An input is a record of the keys and then the arguments of the totals, and an output one of the
// keys and then the totals. `plan` has Integers: the number of keys, and for each total its Total
// and its field of the input. Without keys there is always one group.
Summary *urt_groups_open(Context *context, List *plan, const Shape *input, const Shape *output);

// An input is a record of an element and then its keys. `plan` has an Integer for each key, which
// is 1 for a descending one.
Summary *urt_top_open(Context *context, List *plan, const Shape *input, int64_t wanted);

// For compiled code. The first empties a batch of which it is the sole owner.
void urt_summary_take(Context *context, Summary *summary, List *batch);
List *urt_summary_finish(Context *context, Summary *summary);

// Releases the elements, a field at a time, which is far quicker for records.
void urt_batch_clear(Context *context, List *batch, const Shape *element);

#endif
