// Texts: sharing and appending, stray bytes, order, search and the built-in functions.
#include "runtime/collections/list.h"
#include "runtime/text/text_functions.h"
#include "tests/unit/support.h"

#define T TEXT_LITERAL

static Text owned(Context *context, const char *string) {
    return urt_text_from_bytes(context, string, strlen(string));
}

TEST_IN_CONTEXT(text, appending_leaves_other_owners_alone) {
    Text one = owned(context, "abc");
    Text other = urt_text_append(context, text_retained(one), T("d"));
    expect_text(context, urt_text_append(context, one, T("e")), "abce");
    expect_text(context, other, "abcd");
    expect_text(context, urt_text_append(context, (Text){0}, (Text){0}), "");
}

TEST_IN_CONTEXT(text, a_text_can_be_appended_to_itself) {
    Text text = owned(context, "abc"), expected = urt_text_repeat(context, T("abc"), 1024);
    for (int turn = 0; turn < 10; turn++)
        text = urt_text_append(context, text, text);
    cr_expect(urt_text_equal(text, expected));
    text_release(context, text);
    text_release(context, expected);
}

TEST_IN_CONTEXT(text, a_sole_owner_seldom_grows) {
    Text text = T("");
    int growths = 0;
    for (int turn = 0; turn < 100000; turn++) {
        growths += !text_has_room(text, 1);
        text = urt_text_append(context, text, T("x"));
    }
    cr_expect_leq(growths, 17);
    text_release(context, text);
}

TEST_IN_CONTEXT(text, writing_over_known_ascii_is_noticed) {
    Text text = owned(context, "abcdef");
    cr_expect_eq(urt_text_length(text), 6);
    text = urt_text_append(context, text_slice(text, 0, 2), T("ż"));
    cr_expect_eq(urt_text_length(text), 3);
    text_release(context, text);
}

TEST_IN_CONTEXT(text, a_kept_slice_lets_go_of_a_large_block) {
    Text large = urt_text_repeat(context, T("ab"), 1000);
    Text kept = urt_text_keep(context, text_slice(large, 1, 4));
    cr_expect_eq(text_block(large)->references, 1);
    text_release(context, large);
    expect_text(context, kept, "bab");
}

TEST_IN_CONTEXT(text, each_stray_byte_is_a_character) {
    Text text = T("\xc0\x80\xed\xa0\x80😀\x80\xe2\x82");
    const int64_t boundaries[] = {0, 1, 2, 3, 4, 5, 9, 10, 11, 12};
    cr_expect_eq(urt_text_length(text), 9);
    for (int index = 0; index < 9; index++) {
        cr_expect_eq(urt_text_character_after(text, boundaries[index]), boundaries[index + 1]);
        cr_expect_eq(urt_text_character_before(text, boundaries[index + 1]), boundaries[index]);
    }
    cr_expect_not(urt_text_contains(T("é"), T("\xa9")));
    cr_expect_not(urt_text_starts_with(T("é"), T("\xc3")));
    cr_expect_not(urt_text_ends_with(T("é"), T("\xa9")));
    expect_text(context, urt_text_upper(context, T("a\xffé")), "A\xffÉ");
}

Test(text, order_is_by_letters_then_accents_then_case_then_bytes) {
    const char *texts[] = {"",   "10", "9",  "_", "a", "A",    "ą",       "ab", "aB", "Ab",
                           "ae", "æ",  "af", "B", "e", "E",    "e\u0301", "è",  "é",  "É",
                           "ea", "f",  "l",  "ł", "Ł", "łb",   "lc",      "ss", "SS", "ß",
                           "st", "z",  "α",  "Ά", "β", "\xfe", "\xff"};
    int count = sizeof texts / sizeof *texts;
    for (int one = 0; one < count; one++)
        for (int other = 0; other < count; other++)
            cr_expect_eq(urt_text_compare(text_of(texts[one]), text_of(texts[other])),
                         (one > other) - (one < other), "%s, %s", texts[one], texts[other]);
}

TEST_IN_CONTEXT(text, search_agrees_with_strstr) {
    uint64_t seed = 2;
    for (int turn = 0; turn < 20000; turn++) {
        char whole[400] = "", part[12] = "";
        size_t length = next_random(&seed) % (turn % 8 ? 40 : sizeof whole);
        for (size_t at = 0; at < length; at++)
            whole[at] = next_random(&seed) % 4 ? 'a' : 'b';
        for (size_t at = next_random(&seed) % sizeof part; at > 0; at--)
            part[at - 1] = next_random(&seed) % 2 ? 'a' : 'b';
        int64_t from = (int64_t)(next_random(&seed) % (length + 1));
        const char *found = strstr(whole + from, part);
        Text text = turn % 3 ? owned(context, whole) : text_of(whole);
        if (urt_text_search(text, from, text_of(part)) != (found ? found - whole : -1))
            cr_assert_fail("%s in %s from %d", part, whole, (int)from);
        text_release(context, text);
    }
}

TEST_IN_CONTEXT(text, parts) {
    expect_text(context, urt_text_substring(T("żółć"), 1, 2), "ół");
    expect_text(context, urt_text_substring(T("żółć"), -2, INT64_MAX), "łć");
    expect_text(context, urt_text_substring(T("abc"), INT64_MIN, 2), "ab");
    expect_text(context, urt_text_substring(T("abc"), 1, -1), "");
    expect_text(context, urt_text_substring_from(T("żó"), 3), "");
    expect_text(context, urt_text_after(T("hello"), T("he")), "llo");
    expect_text(context, urt_text_before(T("hello"), T("l")), "he");
    expect_text(context, urt_text_before(T("hello"), T("x")), "");
    expect_text(context, urt_text_trim(T("\u00a0 a b\t\u3000")), "a b");
    cr_expect_eq(urt_text_index_of(T("żółć"), T("ć")), 3);
    cr_expect_eq(urt_text_year(T("12345 a2001b 1999")), 2001);
    cr_expect_eq(urt_text_year(T("123")), 0);
}

TEST_IN_CONTEXT(text, paths) {
    expect_text(context, urt_path_full_name(T("x/y.z/")), "y.z");
    expect_text(context, urt_path_name(T("x/a.tar.gz")), "a.tar");
    expect_text(context, urt_path_name(T(".bashrc")), ".bashrc");
    expect_text(context, urt_path_name(T("a/..")), "..");
    expect_text(context, urt_path_extension(T("a.tar.gz")), "gz");
    expect_text(context, urt_path_extension(T("a.b/c")), "");
}

TEST_IN_CONTEXT(text, edits) {
    expect_text(context, urt_text_upper(context, T("`az{żßɐ")), "`AZ{ŻßⱯ");
    expect_text(context, urt_text_lower(context, T("@AZ[Ż")), "@az[ż");
    expect_text(context, urt_text_digits(context, T("a1b22")), "122");
    expect_text(context, urt_text_letters(context, T("a1é2e\u0301\xff")), "aée\u0301");
    expect_text(context, urt_text_replace(context, T("aaaaa"), T("aa"), T("xyz")), "xyzxyza");
    expect_text(context, urt_text_replace(context, T("ab"), T(""), T("x")), "ab");
    expect_text(context, urt_text_repeat(context, T("ab"), 3), "ababab");
    expect_text(context, urt_text_fill(context, T("ż"), 3), "00ż");
}

// Takes the list over.
static void expect_pieces(Context *context, List *list, int64_t count, const char *joined) {
    cr_expect_eq(list->count, count);
    expect_text(context, urt_texts_join(context, list, T("|")), joined);
    list_release(context, list, &urt_text_shape);
}

TEST_IN_CONTEXT(text, splitting) {
    expect_pieces(context, urt_text_split(context, T(",a,,b,"), T(",")), 5, "|a||b|");
    expect_pieces(context, urt_text_split(context, T(""), T(",")), 1, "");
    expect_pieces(context, urt_text_split(context, T("aż"), T("")), 2, "a|ż");
    expect_pieces(context, urt_text_words(context, T(" a\u00a0ż\t\nc ")), 3, "a|ż|c");
    expect_pieces(context, urt_text_words(context, T("  ")), 0, "");
}

TEST_IN_CONTEXT(text, common_parts_are_whole_characters) {
    List *list = urt_text_words(context, T("aèxéb aéyyĩb"));
    expect_text(context, urt_texts_common_beginning(list), "a");
    expect_text(context, urt_texts_common_ending(list), "b");
    cr_expect_eq(urt_texts_longest(list), 6);
    cr_expect_eq(urt_texts_shortest(list), 5);
    list_release(context, list, &urt_text_shape);
}

static void repeat_too_often(Context *context) {
    urt_text_repeat(context, T("abc"), INT32_MAX);
}

static void replace_with_too_much(Context *context) {
    Text text = urt_text_repeat(context, T("a"), 50000);
    urt_text_replace(context, text, T("a"), text);
}

Test(text, too_long_is_an_error) {
    expect_error(repeat_too_often, "too long");
    expect_error(replace_with_too_much, "too long");
}
