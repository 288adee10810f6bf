// Searching a text. Sixteen places are tested at once for the part's first and last byte, and only
// those that have both are compared in full. If too many of them fail, `memmem` takes over, which
// is slower to start but linear.
#include <emmintrin.h>

#include "runtime/text.h"
#include "runtime/utf8.h"

enum { WIDTH = sizeof(__m128i), SPARE_WORK = 256 };

_Static_assert(sizeof(TextBlock) >= WIDTH, "a load may reach back into the header");

// Stray bytes in a part must not match the inside of a character.
static inline bool is_whole(Text text, int64_t start, Text part) {
    return text_is_boundary(text, (size_t)start) &&
           text_is_boundary(text, (size_t)start + part.length);
}

static __attribute__((noinline)) int64_t search_linearly(Text text, int64_t from, Text part) {
    for (;; from++) {
        const char *found =
            memmem(text.bytes + from, (size_t)(text.length - from), part.bytes, part.length);
        if (!found)
            return -1;
        from = found - text.bytes;
        if (is_whole(text, from, part))
            return from;
    }
}

static inline int64_t search_bytewise(Text text, int64_t from, Text part) {
    for (; from + part.length <= text.length; from++)
        if (text.bytes[from] == part.bytes[0] &&
            bytes_equal(text.bytes + from, part.bytes, part.length) && is_whole(text, from, part))
            return from;
    return -1;
}

int64_t urt_text_search(Text text, int64_t from_byte, Text part) {
    int64_t last_start = (int64_t)text.length - part.length;
    if (from_byte > last_start)
        return -1;
    if (!part.length)
        return from_byte;
    // The last load overlaps the one before it, so that none passes the end. In a short text it
    // begins before the start, which is safe only in a block.
    int64_t last_load = last_start - (WIDTH - 1);
    if (last_load < 0 && !text.offset)
        return search_bytewise(text, from_byte, part);

    __m128i first = _mm_set1_epi8(part.bytes[0]), last = _mm_set1_epi8(part.bytes[part.length - 1]);
    int64_t work = 0;
    for (int64_t at = from_byte; at <= last_start; at += WIDTH) {
        int64_t load = at < last_load ? at : last_load;
        const char *bytes = text.bytes + load;
        __m128i both = _mm_cmpeq_epi8(first, *(const __m128i_u *)bytes) &
                       _mm_cmpeq_epi8(last, *(const __m128i_u *)(bytes + part.length - 1));
        unsigned places = (unsigned)_mm_movemask_epi8(both) >> (at - load);
        for (; UNLIKELY(places); places &= places - 1) {
            int64_t start = at + __builtin_ctz(places);
            if (bytes_equal(text.bytes + start, part.bytes, part.length) &&
                is_whole(text, start, part))
                return start;
            work += part.length;
            if (work > SPARE_WORK + 4 * (start - from_byte))
                return search_linearly(text, start, part);
        }
    }
    return -1;
}
