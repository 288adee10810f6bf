// Holds Number arithmetic to Intel's decimal128 library, on operands that crowd around the limits
// of the small form. Operands reach the library by a way that shares no code with the runtime.
#include <bid_conf.h>
#include <bid_functions.h>

#include "runtime/number/decimal.h"
#include "tests/unit/support.h"

enum { ROUNDS = 100000, NEAREST = BID_ROUNDING_TO_NEAREST };

static BID_UINT128 reference(Number number) {
    _IDEC_flags flags = 0;
    if (number.scale > NUMBER_MAX_SCALE)
        return (BID_UINT128){{(uint64_t)number.coefficient, number.scale}};
    return bid128_scalbn(bid128_from_int64(number.coefficient), -(int)number.scale, NEAREST,
                         &flags);
}

static int64_t random_coefficient(uint64_t *seed) {
    uint64_t nudge = next_random(seed) % 5 - 2, bits = next_random(seed), value;
    switch (next_random(seed) % 7) {
    case 0:
        value = nudge;
        break;
    case 1:
        value = (UINT64_C(1) << bits % 64) + nudge;
        break;
    case 2:
        value = (uint64_t)small_powers[bits % 19] * (1 + bits / 19 % 9) + nudge;
        break;
    case 3:
        value = (uint64_t)(INT64_MAX / small_powers[bits % 19]) + nudge;
        break;
    case 4:
        value = 3037000499 + nudge; // its square is just below 2^63
        break;
    default:
        value = bits >> next_random(seed) % 64;
    }
    return (int64_t)(next_random(seed) % 2 ? value : -value);
}

// Runs of 0 and 9 and a 5 here and there make ties and long carries likely.
static void random_literal(uint64_t *seed, int max_digits, char *out) {
    static const char *const alphabets[] = {"0123456789", "0000000005", "9999999995", "0000099999"};
    const char *alphabet = alphabets[next_random(seed) % 4];
    *out++ = next_random(seed) % 2 ? '-' : '+';
    *out++ = (char)('1' + next_random(seed) % 9);
    for (uint64_t count = next_random(seed) % max_digits; count > 0; count--)
        *out++ = alphabet[next_random(seed) % 10];
    int spread = next_random(seed) % 16 ? 40 : 2000;
    sprintf(out, "e%d", (int)(next_random(seed) % (2 * spread)) - spread - 10);
}

static Number random_number(uint64_t *seed) {
    uint64_t kind = next_random(seed) % 4;
    if (kind > 0)
        return (Number){random_coefficient(seed), kind == 1 ? 0 : next_random(seed) % 19};
    char literal[64];
    Number number;
    random_literal(seed, 34, literal);
    cr_assert(urt_number_parse(literal, strlen(literal), &number));
    return number;
}

static bool could_be_small(BID_UINT128 value) {
    for (int scale = 0; scale <= NUMBER_MAX_SCALE; scale++) {
        _IDEC_flags flags = 0;
        bid128_to_int64_xint(bid128_scalbn(value, scale, NEAREST, &flags), &flags);
        if (flags == 0)
            return true;
    }
    return false;
}

static void check(const char *operation, Number left, Number right, Number actual,
                  BID_UINT128 expected) {
    _IDEC_flags flags = 0;
    if (bid128_quiet_equal(reference(actual), expected, &flags) &&
        (number_is_small(actual) || !could_be_small(expected)))
        return;
    char texts[4][64];
    BID_UINT128 values[] = {reference(left), reference(right), reference(actual), expected};
    for (int i = 0; i < 4; i++)
        bid128_to_string(texts[i], values[i], &flags);
    cr_assert_fail("%s of %s and %s gave %s, expected %s, small if it fits", operation, texts[0],
                   texts[1], texts[2], texts[3]);
}

TEST_IN_CONTEXT(number_property, operators) {
    uint64_t seed = 1;
    _IDEC_flags flags = 0;
    for (int i = 0; i < ROUNDS; i++) {
        Number left = random_number(&seed), right = random_number(&seed);
        if (i % 4 == 0 && number_is_small(left) && number_is_small(right))
            right.scale = left.scale;
        BID_UINT128 x = reference(left), y = reference(right);
        check("sum", left, right, urt_number_add(context, 0, left, right),
              bid128_add(x, y, NEAREST, &flags));
        check("difference", left, right, urt_number_subtract(context, 0, left, right),
              bid128_sub(x, y, NEAREST, &flags));
        check("product", left, right, urt_number_multiply(context, 0, left, right),
              bid128_mul(x, y, NEAREST, &flags));
        check("negation", left, left, urt_number_negate(left), bid128_negate(x));
        check("magnitude", left, left, urt_number_abs(left), bid128_abs(x));
        if (number_is_zero(right))
            continue;
        check("quotient", left, right, urt_number_divide(context, 0, left, right),
              bid128_div(x, y, NEAREST, &flags));
        check("remainder", left, right, urt_number_remainder(context, 0, left, right),
              bid128_fmod(x, y, &flags));
    }
}

Test(number_property, order_and_hash) {
    const Shape *shape = &urt_number_shape;
    uint64_t seed = 2;
    _IDEC_flags flags = 0;
    for (int i = 0; i < ROUNDS; i++) {
        Number left = random_number(&seed), right = random_number(&seed);
        if (i % 2) // the same value in another encoding, or a neighbour
            cr_assert(urt_number_try_add(left, (Number){i % 3 - 1, 18}, &right));
        BID_UINT128 x = reference(left), y = reference(right);
        bool equal = bid128_quiet_equal(x, y, &flags), less = bid128_quiet_less(x, y, &flags);
        cr_assert_eq(urt_number_equal(left, right), equal);
        cr_assert_eq(urt_number_less(left, right), less);
        cr_assert_eq(shape->operations->compare(&left, &right, shape), less ? -1 : !equal);
        cr_assert_eq(shape->operations->hash(&left, 7, shape) ==
                         shape->operations->hash(&right, 7, shape),
                     equal);
        check("minimum", left, right, urt_number_min(left, right), less ? x : y);
        check("maximum", left, right, urt_number_max(left, right), less ? y : x);
    }
}

TEST_IN_CONTEXT(number_property, rounding) {
    uint64_t seed = 3;
    for (int i = 0; i < ROUNDS; i++) {
        _IDEC_flags flags = 0;
        Number number = random_number(&seed), places = {(int64_t)(next_random(&seed) % 60) - 22, 0};
        BID_UINT128 x = reference(number);
        check("floor", number, number, urt_number_floor(number),
              bid128_round_integral_negative(x, &flags));
        check("ceiling", number, number, urt_number_ceiling(number),
              bid128_round_integral_positive(x, &flags));
        check("truncation", number, number, urt_number_truncate(number),
              bid128_round_integral_zero(x, &flags));
        int shift = (int)places.coefficient;
        BID_UINT128 whole =
            bid128_round_integral_nearest_away(bid128_scalbn(x, shift, NEAREST, &flags), &flags);
        check("rounding", number, places, urt_number_round(context, 0, number, shift),
              bid128_scalbn(whole, -shift, NEAREST, &flags));

        flags = 0;
        int64_t count = bid128_to_int64_xint(x, &flags), exact;
        if (flags & BID_INVALID_EXCEPTION)
            count = bid128_isSigned(x) ? INT64_MIN : INT64_MAX;
        cr_assert_eq(urt_number_to_count(number), count);
        cr_assert_eq(urt_number_to_whole(number, &exact), flags == 0);
        cr_assert(flags != 0 || exact == count);
    }
}

TEST_IN_CONTEXT(number_property, reading_and_writing) {
    uint64_t seed = 4;
    _IDEC_flags flags = 0;
    for (int i = 0; i < ROUNDS / 4; i++) {
        char text[NUMBER_TEXT_MAX];
        Number number;
        random_literal(&seed, 60, text);
        cr_assert(urt_number_parse(text, strlen(text), &number));
        check(text, number, number, number, bid128_from_string(text, NEAREST, &flags));

        number = random_number(&seed);
        size_t length = urt_number_write(number, text);
        cr_assert(!strchr(text, '.') || !strchr("0.", text[length - 1]), "%s", text);
        check(text, number, number, urt_number_from_text(context, 0, text_view(text, length)),
              reference(number));
        expect_text(context, urt_number_append(context, (Text){0}, number), text);
    }
}
