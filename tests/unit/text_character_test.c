// Characters by position, in any order of asking, while their text changes.
#include "runtime/text/bookmark.h"
#include "runtime/text/text_character.h"
#include "runtime/text/text_functions.h"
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

// Stray bytes join into characters as the text grows, and cuts fall inside characters.
TEST_IN_CONTEXT(text_character, an_inherited_bookmark_agrees_with_a_walk_from_the_start) {
    static const char bytes[] = "aa\xc5\xbc\xe2\x82\xac\xf0\x9f\x98\x80";
    Text text = {0};
    uint64_t state = 5;
    for (int turn = 0; turn < 20000; turn++) {
        size_t cut = next_random(&state) % 4, from = next_random(&state) % 8;
        uint64_t choice = next_random(&state) % 4;
        if (choice < 2 && text.length > 100)
            text = choice ? text_slice(text, cut, text.length)
                          : text_slice(text, 0, text.length - cut);
        else if (text.length < 300)
            text = text_append_bytes(context, text, bytes + from, cut + 1);
        int64_t count = urt_text_count_characters(text);
        int64_t position = (int64_t)(next_random(&state) % 400) - 200;
        int64_t length = (int64_t)(next_random(&state) % 100);
        Text found = urt_text_part_at(context, 1, text, position, length);
        Text walked = urt_text_substring(text, position, length);
        Text rest = urt_text_rest_at(context, 1, text, position);
        Text walked_rest = urt_text_substring_from(text, position);
        if (!text_equal(found, walked) || !text_equal(rest, walked_rest) ||
            (turn % 3 && urt_text_measure(context, 1, text) != count))
            cr_assert_fail("turn %d", turn);
        Text parts[] = {found, walked, rest, walked_rest};
        for (int index = 0; index < 4; index++)
            text_release(context, parts[index]);
    }
    text_release(context, text);
}
