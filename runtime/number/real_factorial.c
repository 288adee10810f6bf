// The factorial of a Real. A product of Reals would round at every step, and a Number has digits to
// spare.
#include <math.h>

#include "runtime/number/number.h"
#include "runtime/number/real.h"

double urt_real_factorial(Context *context, double real) {
    enum { LAST_FINITE = 170 };
    if (real < 0 || real != trunc(real))
        return NAN;
    if (real > LAST_FINITE)
        return INFINITY;
    return urt_number_to_double(urt_number_factorial(context, (Number){(int64_t)real, 0}));
}
