// Characters by position, in any order of asking, while their text changes.
#include "runtime/text/bookmark.h"
#include "runtime/text/text_character.h"
#include "tests/unit/support.h"

TEST_IN_CONTEXT(text_character, at_agrees_with_the_pieces_of_growing_texts) {
    enum { TEXTS = BOOKMARK_COUNT + 2, LENGTH = 300 };
    static const char *const alphabet[] = {"a", "ż", "€", "😀", "\xff"};
    const char *pieces[TEXTS][LENGTH];
    Text texts[TEXTS] = {0};
    uint64_t state = 11;
    for (int64_t count = 1; count <= LENGTH; count++) {
        for (int which = 0; which < TEXTS; which++) {
            const char *piece = alphabet[count < 20 * which ? 0 : next_random(&state) % 5];
            pieces[which][count - 1] = piece;
            texts[which] = urt_text_append(context, texts[which], text_of(piece));
        }
        for (int round = 0; round < 40; round++) {
            uint64_t which = next_random(&state) % TEXTS;
            int64_t position = (int64_t)(next_random(&state) % (uint64_t)(2 * count)) - count;
            Text found = urt_text_at(context, 1, texts[which], position);
            if (!text_equal(found, text_of(pieces[which][(position + count) % count])) ||
                (round % 8 == 0 && urt_text_measure(context, 1, texts[which]) != count))
                cr_assert_fail("position %ld of %ld", position, count);
            text_release(context, found);
        }
    }
    for (int which = 0; which < TEXTS; which++)
        text_release(context, texts[which]);
}
