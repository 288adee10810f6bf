// One pass looks for two rare bytes of the part at their distance, counts line ends and notes bytes
// beyond ASCII. It is written once and compiled twice, for SSE2 and for AVX2.
#include "runtime/io/prefilter.h"

#include <immintrin.h>
#include <sys/platform/x86.h>

#include "runtime/core/bytes.h"

#define WITH_AVX2 __attribute__((target("avx2,popcnt")))

// After this many false candidates, and one more for each stride, the line is left to the filter.
enum { ALLOWED_MISSES = 16 };

static int count_in_sample(const char *sample, Text part) {
    const char *end = sample + PREFILTER_SAMPLE;
    int count = 0;
    for (; (sample = memmem(sample, (size_t)(end - sample), part.bytes, part.length)); count++)
        sample += part.length;
    return count;
}

// Of equally rare parts, the longest.
static Text rarest_part(const Text *parts, int64_t count, const char *sample) {
    Text rarest = {0};
    int least = PREFILTER_SAMPLE;
    for (const Text *part = parts; part < parts + count; part++) {
        if (!part->length)
            continue;
        int found = count > 1 ? count_in_sample(sample, *part) : 0;
        if (found < least || (found == least && part->length > rarest.length)) {
            rarest = *part;
            least = found;
        }
    }
    return rarest;
}

// Neighbours tend to come together, so a byte next to the one at `taken` counts as more common.
static uint8_t rarest_byte(const Prefilter *prefilter, const uint16_t *counts, int taken) {
    int rarest = 0, least = INT32_MAX;
    for (int at = 0; at < prefilter->length; at++) {
        int count = counts[(unsigned char)prefilter->bytes[at]] + 1;
        count *= at == taken - 1 || at == taken + 1 ? 4 : 1;
        if (at != taken && count < least) {
            rarest = at;
            least = count;
        }
    }
    return (uint8_t)rarest;
}

Prefilter urt_prefilter_choose(const Text *parts, int64_t count, const char *sample) {
    Text part = rarest_part(parts, count, sample);
    Prefilter prefilter = {.bytes = part.bytes,
                           .length = part.length < PREFILTER_LONGEST ? (uint8_t)part.length
                                                                     : PREFILTER_LONGEST,
                           .uses_avx2 = CPU_FEATURE_ACTIVE(AVX2) && CPU_FEATURE_ACTIVE(POPCNT)};
    uint16_t counts[UINT8_MAX + 1] = {0};
    for (int at = 0; at < PREFILTER_SAMPLE; at++)
        counts[(unsigned char)sample[at]]++;
    prefilter.first = rarest_byte(&prefilter, counts, INT8_MIN);
    prefilter.second = rarest_byte(&prefilter, counts, prefilter.first);
    return prefilter;
}

// What a stride holds.
typedef struct {
    uint64_t candidates, feeds;
    bool is_plain; // it has only ASCII, and no carriage return
    bool is_dull;  // it is plain, and has no candidate
} Findings;

// `first` and `second` are the prefilter's rare bytes.
typedef Findings Examine(const char *bytes, Prefilter prefilter, char first, char second);

ALWAYS_INLINE Findings examine_sse2(const char *bytes, Prefilter prefilter, char first,
                                    char second) {
    Findings found = {.feeds = stride_equal(bytes, '\n')};
    __m128i unusual = _mm_setzero_si128();
    for (int index = 0; index < STRIDE_VECTORS; index++) {
        __m128i vector = stride_vector(bytes, index);
        unusual |= vector | _mm_cmpeq_epi8(vector, _mm_set1_epi8('\r'));
        found.candidates |= stride_bits(
            _mm_cmpeq_epi8(stride_vector(bytes + prefilter.first, index), _mm_set1_epi8(first)) &
                _mm_cmpeq_epi8(stride_vector(bytes + prefilter.second, index),
                               _mm_set1_epi8(second)),
            index);
    }
    found.is_plain = !_mm_movemask_epi8(unusual);
    found.is_dull = found.is_plain && !found.candidates;
    return found;
}

WITH_AVX2 ALWAYS_INLINE __m256i equal_avx2(const char *bytes, char wanted) {
    return _mm256_cmpeq_epi8(*(const __m256i_u *)bytes, _mm256_set1_epi8(wanted));
}

WITH_AVX2 ALWAYS_INLINE Findings examine_avx2(const char *bytes, Prefilter prefilter, char first,
                                              char second) {
    Findings found = {0};
    __m256i unusual = _mm256_setzero_si256(), any_pairs = unusual;
    for (size_t at = 0; at < STRIDE; at += sizeof unusual) {
        const char *half = bytes + at;
        __m256i pairs =
            equal_avx2(half + prefilter.first, first) & equal_avx2(half + prefilter.second, second);
        found.candidates |= (uint64_t)(uint32_t)_mm256_movemask_epi8(pairs) << at;
        found.feeds |= (uint64_t)(uint32_t)_mm256_movemask_epi8(equal_avx2(half, '\n')) << at;
        unusual |= *(const __m256i_u *)half | equal_avx2(half, '\r');
        any_pairs |= pairs;
    }
    found.is_plain = !_mm256_movemask_epi8(unusual);
    found.is_dull = !_mm256_movemask_epi8(unusual | any_pairs);
    return found;
}

// Drops the candidates before the first that is the part, and counts them.
ALWAYS_INLINE uint64_t confirm(Prefilter prefilter, const char *bytes, uint64_t candidates,
                               int64_t *misses) {
    for (; candidates; candidates &= candidates - 1, ++*misses)
        if (bytes_equal(bytes + __builtin_ctzll(candidates), prefilter.bytes, prefilter.length))
            break;
    return candidates;
}

// A line's end is marked at its last byte, so a CR counts only if no LF follows.
ALWAYS_INLINE uint64_t lone_returns(const char *bytes, uint64_t feeds) {
    uint64_t before_feeds = feeds >> 1 | (uint64_t)(bytes[STRIDE] == '\n') << (STRIDE - 1);
    return stride_equal(bytes, '\r') & ~before_feeds;
}

ALWAYS_INLINE uint64_t ends_in(const char *bytes) {
    uint64_t feeds = stride_equal(bytes, '\n');
    return feeds | lone_returns(bytes, feeds);
}

// The offset after the last of the `ends` of the stride at `at`, or else of a stride before it.
ALWAYS_INLINE uint32_t after_last_end(const char *bytes, size_t at, uint64_t ends) {
    while (!ends) {
        at -= STRIDE;
        ends = ends_in(bytes + at);
    }
    return (uint32_t)at + STRIDE - (uint32_t)__builtin_clzll(ends);
}

ALWAYS_INLINE Skipped skip_lines(Prefilter prefilter, const char *bytes, size_t length,
                                 Examine *examine) {
    char first = prefilter.bytes[prefilter.first], second = prefilter.bytes[prefilter.second];
    size_t last = length - length % STRIDE;
    uint32_t count = 0;
    bool is_ascii = true;
    int64_t misses = 0;
    for (size_t at = 0;; at += STRIDE) {
        Findings found = examine(bytes + at, prefilter, first, second);
        uint64_t ends = found.feeds;
        if (LIKELY(found.is_dull && at != last)) {
            count += (uint32_t)__builtin_popcountll(ends);
            continue;
        }
        if (!found.is_plain) {
            ends |= lone_returns(bytes + at, found.feeds);
            is_ascii &= !stride_beyond_ascii(bytes + at);
        }
        uint64_t inside = stride_first(length - at);
        uint64_t stops = confirm(prefilter, bytes + at, found.candidates & inside, &misses);
        if (misses > ALLOWED_MISSES + (int64_t)at / STRIDE)
            stops = found.candidates & inside;
        ends &= inside & (stops - 1) & ~stops;
        count += (uint32_t)__builtin_popcountll(ends);
        if (stops || at == last)
            return (Skipped){count, count ? after_last_end(bytes, at, ends) : 0, is_ascii,
                             stops != 0};
    }
}

WITH_AVX2 static Skipped skip_avx2(const Prefilter *prefilter, const char *bytes, uint32_t length) {
    return skip_lines(*prefilter, bytes, length, examine_avx2);
}

Skipped urt_prefilter_skip(const Prefilter *prefilter, const char *bytes, uint32_t length) {
    return prefilter->uses_avx2 ? skip_avx2(prefilter, bytes, length)
                                : skip_lines(*prefilter, bytes, length, examine_sse2);
}
