// Looking at 64 bytes at once. Each test gives one bit for each byte, the first byte's lowest.
#ifndef URO_RUNTIME_CORE_STRIDE_H
#define URO_RUNTIME_CORE_STRIDE_H

#include <emmintrin.h>

#include "runtime/core/value.h"

enum { STRIDE = 64, STRIDE_VECTORS = STRIDE / sizeof(__m128i) };

static inline __m128i stride_vector(const char *bytes, int index) {
    return ((const __m128i_u *)bytes)[index];
}

static inline uint64_t stride_bits(__m128i vector, int index) {
    return (uint64_t)_mm_movemask_epi8(vector) << sizeof vector * index;
}

static inline uint64_t stride_equal(const char *bytes, char wanted) {
    uint64_t found = 0;
    for (int index = 0; index < STRIDE_VECTORS; index++)
        found |=
            stride_bits(_mm_cmpeq_epi8(stride_vector(bytes, index), _mm_set1_epi8(wanted)), index);
    return found;
}

static inline uint64_t stride_beyond_ascii(const char *bytes) {
    uint64_t found = 0;
    for (int index = 0; index < STRIDE_VECTORS; index++)
        found |= stride_bits(stride_vector(bytes, index), index);
    return found;
}

// The space, and the five control characters from tab to carriage return.
static inline uint64_t stride_ascii_spaces(const char *bytes) {
    uint64_t found = 0;
    for (int index = 0; index < STRIDE_VECTORS; index++) {
        __m128i vector = stride_vector(bytes, index);
        __m128i from_tab = _mm_add_epi8(vector, _mm_set1_epi8(INT8_MAX - '\r'));
        __m128i controls = _mm_cmpgt_epi8(from_tab, _mm_set1_epi8(INT8_MAX - 5));
        found |= stride_bits(controls | _mm_cmpeq_epi8(vector, _mm_set1_epi8(' ')), index);
    }
    return found;
}

// The bits of the first `count` bytes.
static inline uint64_t stride_first(size_t count) {
    return count < STRIDE ? (UINT64_C(1) << count) - 1 : UINT64_MAX;
}

#endif
