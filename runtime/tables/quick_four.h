// What quick.h does for one cell, for four at once, with AVX2. Each lane has the last eight bytes
// of a cell. A cell that is refused here may still be a usual one.
#ifndef URO_RUNTIME_TABLES_QUICK_FOUR_H
#define URO_RUNTIME_TABLES_QUICK_FOUR_H

#include "runtime/tables/wide.h"

typedef uint64_t Words __attribute__((vector_size(32)));

// Gives the coefficients at the scale `places`, which is at most 7. A lane of `refused` is not 0 if
// its cell is no plain number of up to eight bytes, or has more places, or has `doubtful` many.
WITH_AVX2 static inline Words quick_four_numbers(Words words, Words lengths, char mark,
                                                 uint64_t places, uint64_t doubtful,
                                                 Words *refused) {
    const Words zero = {0}, ones = ~zero;
    Words shift = 64 - 8 * lengths;
    Words is_negative = (Words)((_mm256_srlv_epi64(words, shift) & 0xff) == '-');
    shift += is_negative & 8;
    Words digits = (words ^ _mm256_set1_epi8('0')) & _mm256_sllv_epi64(ones, shift);
    Words marks = _mm256_cmpeq_epi8(digits, _mm256_set1_epi8((char)(mark ^ '0')));
    Words has_none = (Words)(marks == 0), first_mark = marks & -marks;

    Words start = _mm256_srlv_epi64(digits, shift);
    Words has_leading_zero = (Words)((start & 0xf0ff) == 0) & (Words)(shift != 56);
    Words is_mark_first = (Words)((_mm256_srlv_epi64(marks, shift) & 1) == 1);

    Words before = (first_mark - 1) & ~has_none, after = -(first_mark << 8);
    digits = (digits & before) << 8 | (digits & (after | has_none));
    Words padding = places - (Words)_mm256_sad_epu8(after & _mm256_set1_epi8(1), zero);
    *refused = _mm256_subs_epu8(digits, _mm256_set1_epi8(9)) | shift >> 6 | (lengths - 1) >> 3 |
               has_leading_zero | is_mark_first | padding >> 3 |
               (Words)(padding == places - doubtful);

    Words halves = _mm256_madd_epi16(_mm256_maddubs_epi16(digits, _mm256_set1_epi16(0x010a)),
                                     _mm256_set1_epi32(0x00010064));
    Words values = _mm256_mul_epu32(halves, zero + 10000) + (halves >> 32);
    Words powers = _mm256_permutevar8x32_epi32(
        _mm256_setr_epi32(1, 10, 100, 1000, 10000, 100000, 1000000, 10000000), padding);
    return ((Words)_mm256_mul_epu32(values, powers) ^ is_negative) - is_negative;
}

#endif
