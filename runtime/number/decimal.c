// Decimal arithmetic in 128-bit integers. Each operation works out its result exactly, or to more
// than 34 digits with a last digit that is not 0 if anything was lost, and packing rounds it once.
#include "runtime/number/decimal.h"

#include "runtime/core/context.h"
#include "runtime/number/decimal_library.h"

#define TEN_TO_19 ((Unsigned128)UINT64_C(10000000000000000000))
#define LOW_POWER(power) ((Unsigned128)(power))
#define HIGH_POWER(power) (TEN_TO_19 * (power))
#define LOW_RECIPROCAL(power) (~(Unsigned128)0 / LOW_POWER(power))
#define HIGH_RECIPROCAL(power) (~(Unsigned128)0 / HIGH_POWER(power))

const Unsigned128 urt_decimal_powers[DECIMAL_WORKING_DIGITS + 1] = {
    EACH_SMALL_POWER(LOW_POWER), EACH_SMALL_POWER(HIGH_POWER), HIGH_POWER(TEN_TO_19)};
static const Unsigned128 reciprocals[DECIMAL_WORKING_DIGITS + 1] = {
    EACH_SMALL_POWER(LOW_RECIPROCAL), EACH_SMALL_POWER(HIGH_RECIPROCAL),
    HIGH_RECIPROCAL(TEN_TO_19)};

void urt_number_fail(Context *context, Site site, Failure failure) {
    if (failure == FAILURE_ZERO_DIVISOR)
        urt_fail_at(context, site, "division by zero");
    urt_fail_at(context, site, "overflow: a Number must stay below 1e6145");
}

typedef struct {
    Unsigned128 kept, lost;
} Split;

// Divides by 10^count in the manner of `drop_small_digits`.
static inline Split split_digits(Unsigned128 magnitude, int64_t count) {
    Unsigned128 power = urt_decimal_powers[count];
    Unsigned128 kept = multiply_high(magnitude, reciprocals[count]);
    Unsigned128 lost = magnitude - kept * power;
    return lost >= power ? (Split){kept + 1, lost - power} : (Split){kept, lost};
}

static inline int64_t smaller(int64_t left, int64_t right) {
    return left < right ? left : right;
}

// Since 2^64 leaves 1 when divided by 5, the two halves can be added up.
static inline bool ends_in_zero(Unsigned128 magnitude) {
    uint64_t low = (uint64_t)magnitude, high = (uint64_t)(magnitude >> 64);
    return low % 2 == 0 && (low % 5 + high % 5) % 5 == 0;
}

static inline Decimal trim(Decimal decimal) {
    if (decimal.magnitude == 0)
        return (Decimal){0};
    for (int count = 32; count > 0 && ends_in_zero(decimal.magnitude); count /= 2) {
        if ((uint64_t)decimal.magnitude % (UINT64_C(1) << count) != 0)
            continue;
        Split split = split_digits(decimal.magnitude, count);
        if (split.lost == 0) {
            decimal.magnitude = split.kept;
            decimal.exponent += count;
        }
    }
    return decimal;
}

Decimal urt_decimal_trim(Decimal decimal) {
    return trim(decimal);
}

static inline Decimal round_to_precision(Decimal decimal) {
    if (decimal.magnitude < urt_decimal_powers[DECIMAL_DIGITS])
        return decimal;
    int excess = decimal_length(decimal.magnitude) - DECIMAL_DIGITS;
    Split split = split_digits(decimal.magnitude, excess);
    bool goes_up = split.lost + (split.kept & 1) > urt_decimal_powers[excess] / 2;
    return (Decimal){split.kept + goes_up, decimal.exponent + excess, decimal.negative};
}

// Moves the exponent down by `count` and keeps the value. The digits must have room.
static inline Decimal pad(Decimal decimal, int64_t count) {
    decimal.magnitude *= urt_decimal_powers[count];
    decimal.exponent -= count;
    return decimal;
}

static inline bool fits_small(Decimal decimal) {
    return decimal.exponent <= 0 && decimal.exponent >= -NUMBER_MAX_SCALE &&
           decimal.magnitude <= (Unsigned128)INT64_MAX + decimal.negative;
}

static inline Number small_form(Decimal decimal) {
    uint64_t magnitude = (uint64_t)decimal.magnitude;
    return (Number){(int64_t)(decimal.negative ? -magnitude : magnitude),
                    (uint64_t)-decimal.exponent};
}

ALWAYS_INLINE Number pack(Decimal decimal) {
    decimal = trim(round_to_precision(decimal));
    if (fits_small(decimal))
        return small_form(decimal);
    int64_t order = decimal.exponent + decimal_length(decimal.magnitude) - 1;
    if (order > DECIMAL_MAX_ORDER)
        return number_failure(FAILURE_OVERFLOW);
    if (order < DECIMAL_MIN_ORDER)
        return (Number){0, 0};
    if (decimal.exponent > 0 && order <= NUMBER_MAX_SCALE) {
        Decimal whole = pad(decimal, decimal.exponent);
        if (fits_small(whole))
            return small_form(whole);
    }
    const int64_t max_exponent = DECIMAL_MAX_ORDER - (DECIMAL_DIGITS - 1);
    if (decimal.exponent > max_exponent)
        decimal = pad(decimal, decimal.exponent - max_exponent);
    return (Number){(int64_t)(uint64_t)decimal.magnitude, decimal_high_word(decimal)};
}

Number urt_decimal_pack(Decimal decimal) {
    return pack(decimal);
}

static Number add(Number left, Number right, bool subtracts) {
    Decimal first = decimal_of(left), second = decimal_of(right);
    second.negative ^= subtracts;
    Decimal coarse = first.exponent > second.exponent ? first : second;
    Decimal fine = first.exponent > second.exponent ? second : first;
    int64_t gap = coarse.exponent - fine.exponent;
    int room = DECIMAL_WORKING_DIGITS - decimal_length(coarse.magnitude);
    if (gap <= room) {
        coarse = pad(coarse, gap);
    } else if (coarse.magnitude == 0) {
        coarse.exponent = fine.exponent;
    } else {
        // Rounding will drop three digits or more, so the last need only tell that there are more.
        coarse = pad(coarse, room);
        Split split = split_digits(fine.magnitude, smaller(gap - room + 1, DECIMAL_DIGITS));
        fine.magnitude = split.kept * 10 + (split.lost != 0);
    }
    if (coarse.negative == fine.negative) {
        coarse.magnitude += fine.magnitude;
    } else if (coarse.magnitude >= fine.magnitude) {
        coarse.magnitude -= fine.magnitude;
    } else {
        coarse.magnitude = fine.magnitude - coarse.magnitude;
        coarse.negative = fine.negative;
    }
    return pack(coarse);
}

Number urt_decimal_add(Number left, Number right) {
    return add(left, right, false);
}

Number urt_decimal_subtract(Number left, Number right) {
    return add(left, right, true);
}

Number urt_decimal_negate(Number number) {
    Decimal decimal = decimal_of(number);
    decimal.negative = !decimal.negative;
    return urt_decimal_pack(decimal);
}

// The library gets bare magnitudes, so it never meets the ends of the range, where it would round a
// subnormal result to fewer digits.
static inline BID_UINT128 bare(Unsigned128 magnitude) {
    return decimal_to_library((Decimal){.magnitude = magnitude});
}

Number urt_decimal_multiply(Number left, Number right) {
    Decimal first = decimal_of(left), second = decimal_of(right), product = {0};
    if (__builtin_mul_overflow(first.magnitude, second.magnitude, &product.magnitude)) {
        _IDEC_flags flags = 0;
        product = decimal_from_library(bid128_mul(bare(first.magnitude), bare(second.magnitude),
                                                  BID_ROUNDING_TO_NEAREST, &flags));
    }
    product.exponent += first.exponent + second.exponent;
    product.negative = first.negative != second.negative;
    return pack(product);
}

// A divisor made of twos and fives alone has a reciprocal that ends, so a multiplication will do.
static inline bool divide_by_reciprocal(uint64_t dividend, uint64_t divisor, Decimal *quotient) {
    int twos = __builtin_ctzll(divisor), fives = 0;
    for (divisor >>= twos; divisor % 5 == 0; divisor /= 5)
        fives++;
    int places = twos > fives ? twos : fives;
    if (divisor != 1 || places > NUMBER_MAX_SCALE)
        return false;
    uint64_t factor = (uint64_t)small_powers[places - fives] >> (places - fives) << (places - twos);
    *quotient = (Decimal){.magnitude = (Unsigned128)dividend * factor, .exponent = -places};
    return true;
}

// Long division in base 2^64, of a dividend padded so that the quotient has exactly 34 digits.
// Neither operand may be 0, and the divisor has at most 19 digits.
static inline Decimal divide_long(Unsigned128 dividend, uint64_t divisor) {
    int first_shift = DECIMAL_DIGITS - decimal_length(dividend);
    int second_shift = decimal_length(divisor);
    dividend *= urt_decimal_powers[first_shift];
    second_shift -= dividend >= divisor * urt_decimal_powers[DECIMAL_DIGITS - second_shift];

    uint64_t factor = (uint64_t)urt_decimal_powers[second_shift];
    Unsigned128 low = (Unsigned128)(uint64_t)dividend * factor;
    Unsigned128 high = (dividend >> 64) * factor + (low >> 64);
    uint64_t upper = (uint64_t)(high / divisor);
    low = (Unsigned128)((uint64_t)high - upper * divisor) << 64 | (uint64_t)low;
    uint64_t lower = (uint64_t)(low / divisor);
    uint64_t rest = (uint64_t)low - lower * divisor;

    bool goes_up = rest + (lower & 1) > divisor - rest;
    return (Decimal){.magnitude = ((Unsigned128)upper << 64 | lower) + goes_up,
                     .exponent = -first_shift - second_shift};
}

static inline Decimal divide_magnitudes(Unsigned128 dividend, Unsigned128 divisor) {
    if (divisor >= TEN_TO_19) {
        _IDEC_flags flags = 0;
        return decimal_from_library(
            bid128_div(bare(dividend), bare(divisor), BID_ROUNDING_TO_NEAREST, &flags));
    }
    Decimal quotient;
    if (dividend <= UINT64_MAX &&
        divide_by_reciprocal((uint64_t)dividend, (uint64_t)divisor, &quotient))
        return quotient;
    return divide_long(dividend, (uint64_t)divisor);
}

Number urt_decimal_divide(Number left, Number right) {
    if (number_is_zero(right))
        return number_failure(FAILURE_ZERO_DIVISOR);
    if (number_is_zero(left))
        return left;
    Decimal dividend = decimal_of(left), divisor = decimal_of(right);
    Decimal quotient = divide_magnitudes(dividend.magnitude, divisor.magnitude);
    quotient.exponent += dividend.exponent - divisor.exponent;
    quotient.negative = dividend.negative != divisor.negative;
    return fits_small(quotient) ? small_form(quotient) : pack(quotient);
}

Number urt_decimal_remainder(Number left, Number right) {
    if (number_is_zero(right))
        return number_failure(FAILURE_ZERO_DIVISOR);
    Decimal rest = decimal_of(left), divisor = decimal_of(right);
    if (divisor.exponent > rest.exponent) {
        int64_t gap = divisor.exponent - rest.exponent;
        if (gap + decimal_length(divisor.magnitude) > DECIMAL_DIGITS)
            return left;
        divisor = pad(divisor, gap);
    }
    // As on paper: bring down as many of the dividend's zeros as there is room for, and repeat.
    do {
        int room = DECIMAL_WORKING_DIGITS - decimal_length(rest.magnitude);
        rest = pad(rest, smaller(rest.exponent - divisor.exponent, room));
        rest.magnitude %= divisor.magnitude;
    } while (rest.exponent > divisor.exponent);
    return urt_decimal_pack(rest);
}

static int compare_magnitudes(Decimal left, Decimal right) {
    if (left.magnitude != 0 && right.magnitude != 0) {
        int64_t gap = left.exponent - right.exponent;
        int64_t lead = gap + decimal_length(left.magnitude) - decimal_length(right.magnitude);
        if (lead != 0)
            return lead < 0 ? -1 : 1;
        if (gap > 0)
            left = pad(left, gap);
        else
            right = pad(right, -gap);
    }
    return (left.magnitude > right.magnitude) - (left.magnitude < right.magnitude);
}

int urt_decimal_compare(Number left, Number right) {
    int sign = number_is_negative(left) ? -1 : 1;
    if (number_is_negative(left) != number_is_negative(right))
        return sign;
    return sign * compare_magnitudes(decimal_of(left), decimal_of(right));
}

Number urt_decimal_round(Number number, int64_t places, Rounding rounding) {
    Decimal decimal = decimal_of(number);
    if (places >= -decimal.exponent)
        return number;
    if (places < -DECIMAL_EXPONENT_BIAS)
        places = -DECIMAL_EXPONENT_BIAS;
    int64_t count = smaller(-decimal.exponent - places, DECIMAL_WORKING_DIGITS);
    Split split = split_digits(decimal.magnitude, count);
    bool grows = rounding == ROUND_HALF_AWAY
                     ? split.lost >= urt_decimal_powers[count] / 2
                     : split.lost != 0 && rounding == (decimal.negative ? ROUND_DOWN : ROUND_UP);
    Decimal rounded = {split.kept + grows, -places, decimal.negative};
    // Trailing zeros stay, so that rounded amounts share a scale and add up on the fastest path.
    return fits_small(rounded) ? small_form(rounded) : urt_decimal_pack(rounded);
}

int64_t urt_decimal_to_count(Number number) {
    Number whole = urt_number_truncate(number);
    if (number_is_small(whole))
        return whole.coefficient;
    return number_is_negative(whole) ? INT64_MIN : INT64_MAX;
}
