// The Real functions whose last bit depends on how they are computed. They stay out of hot/, where
// LLVM would rewrite them (`pow(x, 0.5)` into `sqrt`, say) and a result would depend on -O.
#include <math.h>

#include "runtime/number/number.h"
#include "runtime/number/real.h"

// A product of Reals would round at every step, and the Number has digits to spare.
double urt_real_factorial(Context *context, double real) {
    enum { LAST_FINITE = 170 };
    if (real < 0 || real != trunc(real))
        return NAN;
    if (real > LAST_FINITE)
        return INFINITY;
    return urt_number_to_double(urt_number_factorial(context, (Number){(int64_t)real, 0}));
}

double urt_real_power(double base, double exponent) {
    return pow(base, exponent);
}

double urt_real_ln(double real) {
    return log(real);
}

double urt_real_exp(double real) {
    return exp(real);
}

double urt_real_log10(double real) {
    return log10(real);
}

double urt_real_sin(double real) {
    return sin(real);
}

double urt_real_cos(double real) {
    return cos(real);
}

double urt_real_tan(double real) {
    return tan(real);
}

double urt_real_asin(double real) {
    return asin(real);
}

double urt_real_acos(double real) {
    return acos(real);
}

double urt_real_atan(double real) {
    return atan(real);
}
