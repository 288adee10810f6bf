// Searching a text. Sixteen places are tested at once for the part's first and last byte, and only
// those that have both are compared in full. If too many of them fail, `memmem` takes over, which
// is slower to start but linear.
#include <emmintrin.h>

#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

enum { WIDTH = sizeof(__m128i), SPARE_WORK = 256 };

_Static_assert(sizeof(TextBlock) >= WIDTH, "a load may reach back into the header");

// Stray bytes in a part must not match the inside of a character.
static inline bool is_whole(Text text, int64_t start, Text part) {
    return text_is_boundary(text, (size_t)start) &&
           text_is_boundary(text, (size_t)start + part.length);
}

static __attribute__((noinline)) int64_t search_linearly(Text text, int64_t from, Text part) {
    for (;; from++) {
        urt_notice_time();
        const char *found =
            memmem(text.bytes + from, (size_t)(text.length - from), part.bytes, part.length);
        if (!found)
            return -1;
        from = found - text.bytes;
        if (is_whole(text, from, part))
            return from;
    }
}

static __attribute__((noinline)) int64_t search_bytewise(Text text, int64_t from, Text part) {
    for (; from + part.length <= text.length; from++)
        if (text.bytes[from] == part.bytes[0] &&
            bytes_equal(text.bytes + from, part.bytes, part.length) && is_whole(text, from, part))
            return from;
    return -1;
}

// An ASCII byte is always a whole character.
static int64_t search_ascii(Text text, int64_t from, char wanted) {
    if (from >= text.length)
        return -1;
    const char *found = memchr(text.bytes + from, wanted, (size_t)(text.length - from));
    return found ? found - text.bytes : -1;
}

// Marks which of the sixteen places from `load` on have the part's first and last byte.
static inline __m128i candidates(Text text, int64_t load, Text part) {
    const char *bytes = text.bytes + load;
    size_t last = part.length - 1;
    return _mm_cmpeq_epi8(_mm_set1_epi8(part.bytes[0]), *(const __m128i_u *)bytes) &
           _mm_cmpeq_epi8(_mm_set1_epi8(part.bytes[last]), *(const __m128i_u *)(bytes + last));
}

// The last load overlaps the one before it, so that none passes the end. In a short text it begins
// before the start, which is safe only in a block.
static inline int64_t last_load_of(Text text, Text part) {
    return (int64_t)text.length - part.length - (WIDTH - 1);
}

static inline int64_t at_most(int64_t value, int64_t limit) {
    return value < limit ? value : limit;
}

static __attribute__((noinline)) int64_t search_candidates(Text text, int64_t from, Text part) {
    int64_t last_load = last_load_of(text, part), work = 0;
    for (int64_t at = from; at < last_load + WIDTH; at += WIDTH) {
        notice_time_between((uint64_t)(at - from) / WIDTH, (uint64_t)(at - from) / WIDTH + 1);
        int64_t load = at_most(at, last_load);
        unsigned places = (unsigned)_mm_movemask_epi8(candidates(text, load, part)) >> (at - load);
        for (; places; places &= places - 1) {
            int64_t start = at + __builtin_ctz(places);
            if (bytes_equal(text.bytes + start, part.bytes, part.length) &&
                is_whole(text, start, part))
                return start;
            work += part.length;
            if (work > SPARE_WORK + 4 * (start - from))
                return search_linearly(text, start, part);
        }
    }
    return -1;
}

// Most lines of a filter have no candidate at all. Taking four loads to a turn dismisses a usual
// line in one, with no branch that depends on its length.
int64_t urt_text_search(Text text, int64_t from_byte, Text part) {
    int64_t last_load = last_load_of(text, part);
    if (UNLIKELY(!part.length))
        return from_byte <= text.length ? from_byte : -1;
    if (part.length == 1 && utf8_is_ascii(part.bytes[0]))
        return search_ascii(text, from_byte, part.bytes[0]);
    for (int64_t at = from_byte; at < last_load + WIDTH; at += 4 * WIDTH) {
        if (UNLIKELY(last_load < 0 && !text.offset))
            return search_bytewise(text, at, part);
        __m128i any = candidates(text, at_most(at, last_load), part) |
                      candidates(text, at_most(at + WIDTH, last_load), part) |
                      candidates(text, at_most(at + 2 * WIDTH, last_load), part) |
                      candidates(text, at_most(at + 3 * WIDTH, last_load), part);
        if (_mm_movemask_epi8(any))
            return search_candidates(text, at, part);
    }
    return -1;
}
