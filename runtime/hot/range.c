// The parts of a range that are inlined into compiled code, where a constant step folds most of
// them away. Distances are unsigned, as the one between two int64_t may not fit another.
#include "runtime/number/range.h"

#include "runtime/number/decimal.h"

static inline bool is_behind(int64_t value, int64_t from, int64_t step) {
    return step > 0 ? value < from : value > from;
}

static inline uint64_t distance_to(int64_t value, int64_t from, int64_t step) {
    return step > 0 ? (uint64_t)value - (uint64_t)from : (uint64_t)from - (uint64_t)value;
}

int64_t urt_range_count_whole(Context *context, Site site, int64_t from, int64_t to, int64_t step) {
    if (UNLIKELY(step == 0))
        urt_range_fail_step(context, site);
    // In this form LLVM can tell the bounds of the count from those of the ends.
    if (step == 1)
        return __builtin_elementwise_max(
            __builtin_elementwise_add_sat(__builtin_elementwise_sub_sat(to, from), INT64_C(1)),
            INT64_C(0));
    if (is_behind(to, from, step))
        return 0;
    uint64_t steps = distance_to(to, from, step) / magnitude_of(step);
    return (int64_t)(steps < INT64_MAX - 1 ? steps : INT64_MAX - 1) + 1;
}

bool urt_range_fits(Number from, Number step, int64_t count) {
    int64_t distance, last;
    return (from.scale | step.scale) == 0 &&
           !__builtin_mul_overflow(step.coefficient, count > 0 ? count - 1 : 0, &distance) &&
           !__builtin_add_overflow(from.coefficient, distance, &last);
}

Number urt_range_element(Context *context, Site site, Number from, Number step, int64_t position) {
    int64_t distance;
    if (LIKELY(number_is_small(step))) {
        if (LIKELY(!__builtin_mul_overflow(step.coefficient, position, &distance)))
            return urt_number_add(context, site, from, (Number){distance, step.scale});
    }
    return number_checked(context, site, urt_range_advance(from, step, position));
}

bool urt_range_endless_holds(Context *context, Site site, Number number, Number from, Number step) {
    if (UNLIKELY(number_is_zero(step)))
        urt_range_fail_step(context, site);
    if (UNLIKELY((number.scale | from.scale | step.scale) != 0))
        return urt_range_reaches(number, from, step);
    int64_t value = number.coefficient, start = from.coefficient, stride = step.coefficient;
    return !is_behind(value, start, stride) &&
           distance_to(value, start, stride) % magnitude_of(stride) == 0;
}

bool urt_range_holds(Context *context, Site site, Number number, Number from, Number to,
                     Number step) {
    return urt_range_endless_holds(context, site, number, from, step) &&
           !(number_is_negative(step) ? urt_number_less(number, to) : urt_number_less(to, number));
}
