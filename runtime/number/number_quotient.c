// `floor(a / b)` and its kin as one division of whole numbers, for code that has no guards. The
// quotient of two 64-bit numbers is whole or at least 1 part in 10^19 away from any whole number,
// so rounding it to 34 digits first would change nothing.
#include "runtime/number/number.h"

static bool are_plain(Number left, Number right) {
    return (left.scale | right.scale) == 0 && right.coefficient > 0;
}

Number urt_number_divide_down(Context *context, Site site, Number left, Number right) {
    if (UNLIKELY(!are_plain(left, right)))
        return urt_number_floor(urt_number_divide(context, site, left, right));
    bool is_above = left.coefficient % right.coefficient < 0;
    return (Number){left.coefficient / right.coefficient - is_above, 0};
}

Number urt_number_divide_up(Context *context, Site site, Number left, Number right) {
    if (UNLIKELY(!are_plain(left, right)))
        return urt_number_ceiling(urt_number_divide(context, site, left, right));
    bool is_below = left.coefficient % right.coefficient > 0;
    return (Number){left.coefficient / right.coefficient + is_below, 0};
}

Number urt_number_divide_to_zero(Context *context, Site site, Number left, Number right) {
    if (UNLIKELY(!are_plain(left, right)))
        return urt_number_truncate(urt_number_divide(context, site, left, right));
    return (Number){left.coefficient / right.coefficient, 0};
}
