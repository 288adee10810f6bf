// `power` of Reals, as real_power.h defines it. ir/lower/real.c writes the same steps inline, and
// the two must change together.
#include "runtime/number/real_power.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/number/real.h"

typedef struct {
    double high, low;
} Pair;

// Veltkamp's split, into halves whose products are exact.
static inline Pair split(double real) {
    double scaled = real * (0x1p27 + 1), high = scaled - (scaled - real);
    return (Pair){high, real - high};
}

// Dekker's exact product.
static inline Pair multiply(double left, double right) {
    Pair one = split(left), other = split(right);
    double product = left * right;
    double error = one.high * other.high - product + one.high * other.low + one.low * other.high;
    return (Pair){product, error + one.low * other.low};
}

static inline Pair raise_pair(double base, unsigned count) {
    Pair power = {base, 0};
    for (unsigned bit = top_bit(count) / 2; bit; bit /= 2) {
        Pair next = multiply(power.high, power.high);
        power = (Pair){next.high, next.low + (power.high + power.high) * power.low};
        if (count & bit) {
            next = multiply(power.high, base);
            power = (Pair){next.high, next.low + base * power.low};
        }
    }
    return power;
}

// One step of Newton's method.
static inline double invert(Pair pair) {
    double guess = 1 / pair.high;
    Pair product = multiply(guess, pair.high);
    double shortfall = 1 - product.high - product.low;
    return guess + guess * (shortfall - guess * pair.low);
}

static __attribute__((noinline)) double small_power(double base, int exponent) {
    switch (exponent) {
    case -1:
        return 1 / base;
    case 0:
        return 1;
    case 1:
        return base;
    case 2:
        return base * base;
    default:
        break;
    }
    if (base == 0) {
        double zero = exponent % 2 ? base : 0;
        return exponent < 0 ? 1 / zero : zero;
    }
    Pair power = raise_pair(base, (unsigned)abs(exponent));
    if (!(fabs(power.high) >= 1 / LARGEST_PAIR && fabs(power.high) <= LARGEST_PAIR))
        return pow(base, exponent);
    return exponent < 0 ? invert(power) : power.high + power.low;
}

double urt_real_power(double base, double exponent) {
    if (UNLIKELY(is_small_exponent(exponent)))
        return small_power(base, (int)exponent);
    // Unlike a square root, a power of -0 is 0 and one of -inf is inf.
    if (UNLIKELY(exponent == 0.5))
        return base == -INFINITY ? INFINITY : fabs(sqrt(base));
    return pow(base, exponent);
}
