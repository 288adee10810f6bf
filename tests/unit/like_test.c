// The general matcher, held to the recursive definition of a pattern.
#include "runtime/text/like.h"
#include "runtime/text/text_functions.h"
#include "tests/unit/support.h"

#define T TEXT_LITERAL

// Over one byte for each character, with `!` as the escape.
static bool by_definition(const char *text, const char *pattern) {
    if (!*pattern)
        return !*text;
    if (*pattern == '%')
        return by_definition(text, pattern + 1) || (*text && by_definition(text + 1, pattern));
    if (*pattern == '!')
        return *text == pattern[1] && by_definition(text + 1, pattern + 2);
    bool fits = *pattern == '#' ? *text == '1' : *pattern == '_' || *pattern == *text;
    return *text && fits && by_definition(text + 1, pattern + 1);
}

// Spells `z` as a character of two bytes, and `s` as a stray copy of the second.
static Text widen(Context *context, const char *string) {
    Text wide = urt_text_replace(context, text_of(string), T("z"), T("ż"));
    Text stray = urt_text_replace(context, wide, T("s"), T("\xbc"));
    text_release(context, wide);
    return stray;
}

TEST_IN_CONTEXT(like, agrees_with_the_definition) {
    const char *elements[] = {"a", "z", "s", "%", "%", "%", "_", "#", "!%", "!!"};
    uint64_t seed = 3;
    int matches = 0;
    for (int turn = 0; turn < 50000; turn++) {
        char text[9] = "", pattern[16] = "", *end = pattern;
        for (size_t at = next_random(&seed) % sizeof text; at > 0; at--)
            text[at - 1] = "aazs1%!"[next_random(&seed) % 7];
        for (size_t count = next_random(&seed) % 6; count > 0; count--)
            end = stpcpy(end, elements[next_random(&seed) % 10]);
        Text wide_text = widen(context, text), wide_pattern = widen(context, pattern);
        bool expected = by_definition(text, pattern);
        matches += expected;
        if (urt_like_escaped(context, wide_text, wide_pattern, T("!")) != expected ||
            (!strchr(pattern, '!') && urt_like(context, wide_text, wide_pattern) != expected))
            cr_assert_fail("%s like %s", text, pattern);
        text_release(context, wide_text);
        text_release(context, wide_pattern);
    }
    cr_expect_gt(matches, 2000);
}

TEST_IN_CONTEXT(like, many_runs_do_not_multiply_the_work) {
    Text text = urt_text_repeat(context, T("a"), 100000);
    cr_expect_not(urt_like(context, text, T("%a%a%a%a%a%a%a%a%a%a%#")));
    text_release(context, text);
}

TEST_IN_CONTEXT(like, any_character_can_be_the_escape) {
    cr_expect(urt_like_escaped(context, T("a_"), T("_ż_"), T("ż")));
    cr_expect(urt_like_escaped(context, T("%"), T("%%"), T("%")));
    cr_expect_not(urt_like_escaped(context, T("a"), T("%%"), T("%")));
}

static void escape_of_two(Context *context) {
    urt_like_escaped(context, T("a"), T("a"), T("!!"));
}

static void escape_at_the_end(Context *context) {
    urt_like_escaped(context, T("b"), T("a!!!"), T("!"));
}

Test(like, a_wrong_escape_is_an_error) {
    expect_error(escape_of_two, "one character");
    expect_error(escape_at_the_end, "ends with its escape");
}
