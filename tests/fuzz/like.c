// Fuzzes the matcher of `like` against a table of which beginnings of the text each beginning of
// the pattern covers. An input is three lines: the pattern, the text and the escape, which may be
// empty.
#include "runtime/text/like.h"

#include <utf8proc.h>

#include "tests/fuzz/fuzz.h"

enum { LONGEST = 256, NO_CHARACTER = -1000 };

typedef struct {
    Text pattern, text, escape;
    bool matches;
} Question;

typedef struct {
    int32_t codes[LONGEST]; // a stray byte is negative
    int count;
} Characters;

UNGUIDED static Characters decode(Text text) {
    Characters characters = {0};
    for (size_t at = 0; at < text.length; characters.count++) {
        const uint8_t *bytes = (const uint8_t *)text.bytes + at;
        int32_t *code = &characters.codes[characters.count];
        utf8proc_ssize_t size = utf8proc_iterate(bytes, (utf8proc_ssize_t)(text.length - at), code);
        if (size < 0)
            *code = -*bytes;
        at += size < 0 ? 1 : (size_t)size;
    }
    return characters;
}

// Returns false if the escape is wrong.
UNGUIDED static bool answer_by_table(Question *question) {
    Characters pattern = decode(question->pattern), text = decode(question->text);
    Characters escape = decode(question->escape);
    bool covers[LONGEST + 1] = {true};
    for (int at = 0; at < pattern.count; at++) {
        bool is_quoted = escape.count && pattern.codes[at] == escape.codes[0];
        if (is_quoted && ++at == pattern.count)
            return false;
        int32_t code = pattern.codes[at], special = is_quoted ? NO_CHARACTER : code;
        if (special == '%') {
            for (int end = 1; end <= text.count; end++)
                covers[end] |= covers[end - 1];
            continue;
        }
        for (int end = text.count; end > 0; end--) {
            int32_t last = text.codes[end - 1];
            bool fits =
                special == '#' ? last >= '0' && last <= '9' : special == '_' || code == last;
            covers[end] = covers[end - 1] && fits;
        }
        covers[0] = false;
    }
    question->matches = covers[text.count];
    return escape.count <= 1;
}

static void answer(Context *context) {
    Question *question = ((Trial *)context)->data;
    Text text = question->text, pattern = question->pattern;
    question->matches = question->escape.length
                            ? urt_like_escaped(context, text, pattern, question->escape)
                            : urt_like(context, text, pattern);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > LONGEST)
        return -1;
    Text input = text_view((const char *)data, size);
    Question actual = {.pattern = take_field(&input, '\n')};
    actual.text = take_field(&input, '\n');
    actual.escape = take_field(&input, '\n');
    Question expected = actual;
    bool is_valid = answer_by_table(&expected);
    REQUIRE(run_trial(answer, &actual) == is_valid);
    REQUIRE(!is_valid || actual.matches == expected.matches);
    free_copy(actual.pattern);
    free_copy(actual.text);
    free_copy(actual.escape);
    return 0;
}
