// Ranges of any Numbers. Small ones are brought to one scale in 128 bits, where all is exact. For
// wide ones a rounded quotient gives the position nearly, and the element there settles it.
#include "runtime/number/range.h"

#include "runtime/number/decimal.h"

__extension__ typedef __int128 Signed128;

void urt_range_fail_step(Context *context, Site site) {
    urt_fail_at(context, site, "the step of a range cannot be 0");
}

static bool failed(Number number) {
    return number.scale == NUMBER_FAILED;
}

static bool are_small(Number first, Number second, Number third) {
    return number_is_small(first) && number_is_small(second) && number_is_small(third);
}

static Signed128 at_full_scale(Number number) {
    return (Signed128)number.coefficient * small_powers[NUMBER_MAX_SCALE - number.scale];
}

// Whether a range with this step comes to `number` only after it has passed `end`.
static bool is_past(Number number, Number end, Number step) {
    int order = urt_decimal_compare(number, end);
    return number_is_negative(step) ? order < 0 : order > 0;
}

Number urt_range_advance(Number from, Number step, int64_t position) {
    Number distance = urt_decimal_multiply(step, (Number){position, 0});
    if (!failed(distance))
        return urt_decimal_add(from, distance);
    // From one sign to the other, the distance can be too large though the element is not.
    Number middle = urt_range_advance(from, step, position / 2);
    return failed(middle) ? middle : urt_range_advance(middle, step, position - position / 2);
}

// The position of the element that is nearest to `end`, or INT64_MAX if it is that or more.
static int64_t nearest_position(Number from, Number end, Number step) {
    Number distance = urt_decimal_subtract(end, from);
    int64_t parts = 1;
    if (failed(distance)) {
        parts = 2;
        Number two = {parts, 0};
        distance =
            urt_decimal_subtract(urt_decimal_divide(end, two), urt_decimal_divide(from, two));
    }
    Number steps = failed(distance) ? distance : urt_decimal_divide(distance, step);
    if (!failed(steps))
        steps = urt_decimal_multiply(steps, (Number){parts, 0});
    if (failed(steps))
        return INT64_MAX;
    return urt_number_to_count(urt_decimal_round(steps, 0, ROUND_HALF_AWAY));
}

int64_t urt_range_count(Context *context, Site site, Number from, Number to, Number step) {
    if ((from.scale | to.scale | step.scale) == 0)
        return urt_range_count_whole(context, site, from.coefficient, to.coefficient,
                                     step.coefficient);
    if (number_is_zero(step))
        urt_range_fail_step(context, site);
    if (is_past(from, to, step))
        return 0;
    if (are_small(from, to, step)) {
        Signed128 steps = (at_full_scale(to) - at_full_scale(from)) / at_full_scale(step);
        return steps < INT64_MAX ? (int64_t)steps + 1 : INT64_MAX;
    }
    int64_t position = nearest_position(from, to, step);
    if (position == INT64_MAX)
        return INT64_MAX;
    Number nearest = urt_range_advance(from, step, position);
    return failed(nearest) || is_past(nearest, to, step) ? position : position + 1;
}

// Far out, the distance from `from` would be rounded, but remainders are always exact.
static bool leave_same_remainder(Number number, Number from, Number step) {
    Number gap = urt_decimal_subtract(urt_decimal_remainder(number, step),
                                      urt_decimal_remainder(from, step));
    return !failed(gap) && number_is_zero(urt_decimal_remainder(gap, step));
}

bool urt_range_reaches(Number number, Number from, Number step) {
    if (is_past(from, number, step))
        return false;
    if (are_small(number, from, step))
        return (at_full_scale(number) - at_full_scale(from)) % at_full_scale(step) == 0;
    int64_t position = nearest_position(from, number, step);
    if (position == INT64_MAX)
        return leave_same_remainder(number, from, step);
    Number nearest = urt_range_advance(from, step, position);
    return !failed(nearest) && urt_decimal_compare(nearest, number) == 0;
}
