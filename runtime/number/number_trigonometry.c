// Sines, cosines, tangents and their inverses for Numbers, from Intel's decimal128 library.
#include "runtime/core/context.h"
#include "runtime/number/decimal_library.h"
#include "runtime/number/real.h"

typedef BID_UINT128 LibraryFunction(BID_UINT128, _IDEC_round, _IDEC_flags *);

static Number call_library(Context *context, LibraryFunction *function, Number number) {
    _IDEC_flags flags = 0;
    BID_UINT128 result = function(number_to_library(number), BID_ROUNDING_TO_NEAREST, &flags);
    return number_checked(context, context->site, number_from_library(result));
}

static void require_within_one(Context *context, Number number, const char *function) {
    if (urt_number_less((Number){1, 0}, urt_number_abs(number)))
        urt_fail(context, "`%s` needs a number from -1 to 1", function);
}

Number urt_number_sin(Context *context, Number number) {
    return call_library(context, bid128_sin, number);
}

Number urt_number_cos(Context *context, Number number) {
    return call_library(context, bid128_cos, number);
}

Number urt_number_tan(Context *context, Number number) {
    return call_library(context, bid128_tan, number);
}

Number urt_number_asin(Context *context, Number number) {
    require_within_one(context, number, "asin");
    return call_library(context, bid128_asin, number);
}

Number urt_number_acos(Context *context, Number number) {
    require_within_one(context, number, "acos");
    return call_library(context, bid128_acos, number);
}

Number urt_number_atan(Context *context, Number number) {
    return call_library(context, bid128_atan, number);
}
