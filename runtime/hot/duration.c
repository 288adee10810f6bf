// The arithmetic of Durations, which LLVM inlines into a script, so `90 minutes` is a constant.
#include "runtime/time/duration.h"

#include "runtime/number/decimal.h"
#include "runtime/time/time.h"

// `milliseconds` may be the failure of a slow path.
static inline Duration cut(Context *context, Site site, Number milliseconds) {
    if (milliseconds.scale != NUMBER_FAILED)
        milliseconds = urt_decimal_round(milliseconds, 0, ROUND_TO_ZERO);
    if (UNLIKELY(milliseconds.scale != 0))
        urt_duration_fail_overflow(context, site);
    return milliseconds.coefficient;
}

Duration urt_duration_of(Context *context, Site site, Number amount, Duration unit) {
    int64_t product;
    if (LIKELY(number_is_small(amount))) {
        if (LIKELY(!__builtin_mul_overflow(amount.coefficient, unit, &product)))
            return urt_number_truncate((Number){product, amount.scale}).coefficient;
    }
    return cut(context, site, urt_decimal_multiply(amount, (Number){unit, 0}));
}

Duration urt_duration_add(Context *context, Site site, Duration left, Duration right) {
    Duration sum;
    if (UNLIKELY(__builtin_add_overflow(left, right, &sum)))
        urt_duration_fail_overflow(context, site);
    return sum;
}

Duration urt_duration_subtract(Context *context, Site site, Duration left, Duration right) {
    Duration difference;
    if (UNLIKELY(__builtin_sub_overflow(left, right, &difference)))
        urt_duration_fail_overflow(context, site);
    return difference;
}

Duration urt_duration_negate(Context *context, Site site, Duration duration) {
    return urt_duration_subtract(context, site, 0, duration);
}

Duration urt_duration_abs(Context *context, Site site, Duration duration) {
    return duration < 0 ? urt_duration_negate(context, site, duration) : duration;
}

Duration urt_duration_multiply(Context *context, Site site, Duration duration, Number factor) {
    return urt_duration_of(context, site, factor, duration);
}

Duration urt_duration_divide(Context *context, Site site, Duration duration, Number divisor) {
    if (LIKELY(divisor.scale == 0 && divisor.coefficient > 0))
        return duration / divisor.coefficient;
    if (UNLIKELY(number_is_zero(divisor)))
        urt_number_fail(context, site, FAILURE_ZERO_DIVISOR);
    return cut(context, site, urt_decimal_divide((Number){duration, 0}, divisor));
}

Number urt_duration_ratio(Context *context, Site site, Duration left, Duration right) {
    return urt_number_divide(context, site, (Number){left, 0}, (Number){right, 0});
}

Duration urt_duration_remainder(Context *context, Site site, Duration left, Duration right) {
    if (UNLIKELY(right == 0))
        urt_number_fail(context, site, FAILURE_ZERO_DIVISOR);
    // The processor traps on the least Duration divided by -1, even for the remainder.
    return right == -1 ? 0 : left % right;
}

Time urt_time_add(Context *context, Site site, Time time, Duration duration) {
    Number seconds = {duration / MILLISECONDS_PER_SECOND, 0};
    return urt_time_move_seconds(context, site, time, seconds, 1);
}

Time urt_duration_after_time(Context *context, Site site, Duration duration, Time time) {
    return urt_time_add(context, site, time, duration);
}

Time urt_time_subtract(Context *context, Site site, Time time, Duration duration) {
    Number seconds = {duration / MILLISECONDS_PER_SECOND, 0};
    return urt_time_move_seconds(context, site, time, seconds, -1);
}

Duration urt_time_difference(Time left, Time right) {
    return (left - right) * MILLISECONDS_PER_SECOND;
}
