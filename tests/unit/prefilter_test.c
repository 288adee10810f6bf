// Both forms of the prefilter, held to a plain search and a plain count of line ends.
#include "runtime/io/prefilter.h"

#include "tests/unit/support.h"

static Skipped skip_plainly(Text part, const char *bytes, uint32_t length) {
    const char *found = memmem(bytes, length, part.bytes, part.length);
    Skipped skipped = {.is_stopped = found != NULL};
    for (const char *at = bytes; at < (found ? found : bytes + length); at++) {
        if (*at == '\n' || (*at == '\r' && at[1] != '\n')) {
            skipped.line_count++;
            skipped.length = (uint32_t)(at + 1 - bytes);
        }
    }
    return skipped;
}

Test(prefilter, stops_before_the_first_line_with_the_part) {
    const char alphabet[] = "abcdefgh\n\n\r\xc5";
    uint64_t seed = 11;
    for (int turn = 0; turn < 2000; turn++) {
        char bytes[PREFILTER_SAMPLE];
        for (int at = 0; at < PREFILTER_SAMPLE; at++)
            bytes[at] = alphabet[next_random(&seed) % (9 + turn % 4)];
        uint32_t length = (uint32_t)(next_random(&seed) % 500);
        bytes[length] = '\0';
        Text part = text_view("hag", 1 + next_random(&seed) % 3);
        Prefilter prefilter = urt_prefilter_choose(&part, 1, bytes);
        prefilter.uses_avx2 &= next_random(&seed) % 2;
        Skipped actual = urt_prefilter_skip(&prefilter, bytes, length);
        Skipped expected = skip_plainly(part, bytes, length);
        // It may stop early, after many false candidates.
        if (actual.is_stopped && actual.length < expected.length && part.length == 3)
            continue;
        cr_assert(actual.is_stopped || !expected.is_stopped, "turn %d", turn);
        cr_assert_eq(actual.length, expected.length, "turn %d", turn);
        cr_assert_eq(actual.line_count, expected.line_count, "turn %d", turn);
        cr_assert(!actual.is_ascii || !memchr(bytes, '\xc5', actual.length), "turn %d", turn);
    }
}
