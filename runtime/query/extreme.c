#include "runtime/query/extreme.h"

#include "runtime/collections/copy.h"
#include "runtime/core/bytes.h"
#include "runtime/core/heap.h"
#include "runtime/number/number.h"
#include "runtime/time/instant.h"

// Of equal Instants, the one that is shown must not depend on which came first.
void urt_extreme_offer(Context *context, Extreme *extreme, const void *value, const Shape *shape,
                       bool is_min) {
    if (extreme->is_set) {
        int order = shape->operations->compare(value, extreme->value, shape);
        bool wins_tie = !order && shape == &urt_instant_shape &&
                        ((const Instant *)value)->detail < extreme->value[1];
        if (!wins_tie && (is_min ? order >= 0 : order <= 0))
            return;
        shape_release(context, extreme->value, shape);
    }
    extreme->is_set = true;
    bytes_copy((char *)extreme->value, value, (size_t)shape->size);
    shape_retain(extreme->value, shape);
    urt_value_keep(context, extreme->value, shape);
}

Number urt_extreme_finish(Context *context, NumberExtreme extreme) {
    Number number = extreme_number(extreme);
    if (!(extreme.word & 1))
        urt_free(context, extreme.box, sizeof number);
    return number;
}

void urt_extreme_offer_number(Context *context, NumberExtreme *extreme, Number number,
                              bool is_min) {
    if (extreme->word) {
        Number best = extreme_number(*extreme);
        int order = urt_number_shape.operations->compare(&number, &best, &urt_number_shape);
        if (is_min ? order >= 0 : order <= 0)
            return;
        urt_extreme_finish(context, *extreme);
    }
    extreme->word = extreme_word(number);
    if (!extreme->word)
        extreme->box = memcpy(urt_allocate(context, sizeof number), &number, sizeof number);
}
