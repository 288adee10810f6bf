// The Real functions that LLVM inlines into a script. IEEE 754 fixes the result of each to the
// last bit, so folding or vectorising them changes nothing.
#include "runtime/number/real.h"

#include "runtime/number/number.h"
#include "runtime/number/number_scale.h"

double urt_real_from_number(Number number) {
    if (LIKELY(number.scale == 0))
        return (double)number.coefficient;
    // Both operands are exact, so the division rounds once.
    if (number_is_small(number) && magnitude_of(number.coefficient) <= UINT64_C(1) << 53)
        return (double)number.coefficient / (double)small_powers[number.scale];
    return urt_real_from_long_number(number);
}

double urt_real_from_integer(int64_t integer) {
    return (double)integer;
}

double urt_real_min(double left, double right) {
    return right < left || __builtin_isnan(right) ? right : left;
}

double urt_real_max(double left, double right) {
    return left < right || __builtin_isnan(right) ? right : left;
}

double urt_real_round(double real, int64_t places) {
    return places == 0 ? __builtin_round(real) : urt_real_round_digits(real, places);
}

double urt_real_identity(double real) {
    return real;
}

double urt_real_abs(double real) {
    return __builtin_fabs(real);
}

double urt_real_floor(double real) {
    return __builtin_floor(real);
}

double urt_real_ceiling(double real) {
    return __builtin_ceil(real);
}

double urt_real_truncate(double real) {
    return __builtin_trunc(real);
}

double urt_real_sqrt(double real) {
    return __builtin_sqrt(real);
}

double urt_real_thousands(double real) {
    return real * 1e3;
}

double urt_real_millions(double real) {
    return real * 1e6;
}

double urt_real_kilobytes(double real) {
    return real * 0x1p10;
}

double urt_real_megabytes(double real) {
    return real * 0x1p20;
}

double urt_real_gigabytes(double real) {
    return real * 0x1p30;
}

double urt_real_terabytes(double real) {
    return real * 0x1p40;
}

double urt_real_petabytes(double real) {
    return real * 0x1p50;
}
