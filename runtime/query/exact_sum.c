// The wide part has a word for each nine decimal places that a term has reached. Carries wait until
// the end, as a word has room for billions of terms.
#include "runtime/query/exact_sum.h"

#include <string.h>

#include "runtime/core/heap.h"

enum {
    LIMB_DIGITS = 9,
    LIMB = 1000000000,
    LIMBS_OF_A_TERM = 5, // 34 digits, at any of nine offsets
    SPARE_LIMBS = 3,     // above those, for carries
    LOWEST_EXPONENT = -700 * LIMB_DIGITS,
    TERMS_BETWEEN_CARRIES = 1 << 30,
    FINISHED = ONE_TERM - 1, // for a scale: the wide part is gone, and the result is in its place
};

struct WideSum {
    int32_t low, count; // its first limb stands for 10^(LOWEST_EXPONENT + 9 * low)
    int64_t terms;      // since the carries were last done
    int64_t limbs[];
};

static size_t size_for(int32_t count) {
    return sizeof(WideSum) + (size_t)count * sizeof(int64_t);
}

// Returns the limb numbered `low`, of a sum that has all those up to `high`.
static int64_t *reach(Context *context, ExactSum *sum, int32_t low, int32_t high) {
    WideSum *old = sum->wide;
    if (old && old->low <= low && high <= old->low + old->count)
        return old->limbs + (low - old->low);
    int32_t first = old && old->low < low ? old->low : low;
    int32_t end = old && old->low + old->count > high ? old->low + old->count : high;
    WideSum *wide = memset(urt_allocate(context, size_for(end - first)), 0, size_for(end - first));
    wide->low = first;
    wide->count = end - first;
    if (old) {
        wide->terms = old->terms;
        memcpy(wide->limbs + (old->low - first), old->limbs, (size_t)old->count * sizeof(int64_t));
        urt_free(context, old, size_for(old->count));
    }
    sum->wide = wide;
    return wide->limbs + (low - first);
}

// Leaves every limb from 0 up to LIMB, but for the highest, which has the sign.
static void carry(WideSum *wide) {
    for (int32_t i = 0; i + 1 < wide->count; i++) {
        int64_t over = wide->limbs[i] / LIMB - (wide->limbs[i] % LIMB < 0);
        wide->limbs[i] -= over * LIMB;
        wide->limbs[i + 1] += over;
    }
    wide->terms = 1;
}

static void count_terms(WideSum *wide, int64_t terms) {
    wide->terms += terms;
    if (wide->terms >= TERMS_BETWEEN_CARRIES)
        carry(wide);
}

static void add_to_wide(Context *context, ExactSum *sum, Number term) {
    Decimal decimal = decimal_of(term);
    if (!decimal.magnitude)
        return;
    int32_t place = (int32_t)(decimal.exponent - LOWEST_EXPONENT), low = place / LIMB_DIGITS;
    int64_t *limbs = reach(context, sum, low, low + LIMBS_OF_A_TERM + SPARE_LIMBS);
    const uint64_t two_limbs = (uint64_t)LIMB * LIMB;
    uint64_t upper = (uint64_t)(decimal.magnitude / two_limbs);
    uint64_t lower = (uint64_t)decimal.magnitude - upper * two_limbs;
    uint64_t parts[LIMBS_OF_A_TERM] = {lower % LIMB, lower / LIMB, upper % LIMB, upper / LIMB};
    uint64_t over = 0;
    for (int i = 0; i < LIMBS_OF_A_TERM; i++, over /= LIMB) {
        over += parts[i] * (uint64_t)small_powers[place % LIMB_DIGITS];
        limbs[i] += (decimal.negative ? -1 : 1) * (int64_t)(over % LIMB);
    }
    count_terms(sum->wide, 1);
}

static Number small_part(const ExactSum *sum) {
    return (Number){sum->coefficient, sum->tally % ONE_TERM};
}

static void set_small_part(ExactSum *sum, Number number) {
    sum->coefficient = number.coefficient;
    sum->tally += number.scale - sum->tally % ONE_TERM;
}

void urt_sum_add_slowly(Context *context, ExactSum *sum, Number term) {
    if (!number_is_small(term)) {
        add_to_wide(context, sum, term);
        return;
    }
    Number small = small_part(sum);
    Number finer = term.scale > small.scale ? term : small;
    Number coarser = term.scale > small.scale ? small : term;
    int64_t aligned;
    if (__builtin_mul_overflow(coarser.coefficient, small_powers[finer.scale - coarser.scale],
                               &aligned) ||
        __builtin_add_overflow(aligned, finer.coefficient, &finer.coefficient)) {
        add_to_wide(context, sum, small);
        finer = term;
    }
    set_small_part(sum, finer);
}

void urt_sum_merge(Context *context, ExactSum *sum, const ExactSum *other) {
    sum->tally += (uint64_t)sum_terms(other) * ONE_TERM;
    urt_sum_add_slowly(context, sum, small_part(other));
    const WideSum *more = other->wide;
    if (!more)
        return;
    int64_t *limbs = reach(context, sum, more->low, more->low + more->count);
    for (int32_t i = 0; i < more->count; i++)
        limbs[i] += more->limbs[i];
    count_terms(sum->wide, more->terms);
}

// The first 37 digits, and one more that says whether any of the rest is not 0.
static Decimal leading_digits(const WideSum *wide) {
    Decimal decimal = {.exponent = LOWEST_EXPONENT + (int64_t)LIMB_DIGITS * wide->low};
    bool has_more = false;
    for (int32_t i = wide->count - 1; i >= 0; i--) {
        for (int place = LIMB_DIGITS - 1; place >= 0; place--) {
            unsigned digit = (unsigned)(wide->limbs[i] / small_powers[place] % 10);
            if (decimal.magnitude < urt_decimal_powers[DECIMAL_WORKING_DIGITS - 2]) {
                decimal.magnitude = decimal.magnitude * 10 + digit;
            } else {
                has_more |= digit != 0;
                decimal.exponent++;
            }
        }
    }
    decimal.magnitude = decimal.magnitude * 10 + has_more;
    decimal.exponent--;
    return decimal;
}

Number urt_sum_finish(Context *context, ExactSum *sum) {
    if (sum->tally % ONE_TERM == FINISHED)
        return (Number){sum->coefficient, sum->last_scale};
    if (!sum->wide)
        return small_part(sum);
    add_to_wide(context, sum, small_part(sum));
    WideSum *wide = sum->wide;
    carry(wide);
    bool is_negative = wide->limbs[wide->count - 1] < 0;
    for (int32_t i = 0; is_negative && i < wide->count; i++)
        wide->limbs[i] = -wide->limbs[i];
    carry(wide);
    Decimal decimal = leading_digits(wide);
    decimal.negative = is_negative;
    urt_free(context, wide, size_for(wide->count));
    Number total = number_checked(context, context->site, urt_decimal_pack(decimal));
    set_small_part(sum, (Number){total.coefficient, FINISHED});
    sum->last_scale = total.scale;
    return total;
}
