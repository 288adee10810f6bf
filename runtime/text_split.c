// `split` and `words`. Each is a cursor that lends slices of its text; the list forms collect them.
#include "runtime/list.h"
#include "runtime/text.h"
#include "runtime/text_functions.h"
#include "runtime/utf8.h"

#define UNUSED __attribute__((unused))

typedef struct __attribute__((may_alias)) {
    Text text;
    Text separator;
    size_t at; // past the end once the last piece has been given
} Splitter;

_Static_assert(sizeof(Splitter) <= sizeof(Cursor), "it lives in a Cursor");

void urt_text_split_open(UNUSED Context *context, Cursor *cursor, Text text, Text separator) {
    *(Splitter *)cursor = (Splitter){.text = text, .separator = separator};
}

bool urt_text_split_next(UNUSED Context *context, Cursor *cursor, Text *element) {
    Splitter *splitter = (Splitter *)cursor;
    Text text = splitter->text;
    size_t from = splitter->at, to;
    if (splitter->separator.length) {
        if (from > text.length)
            return false;
        int64_t found = urt_text_search(text, (int64_t)from, splitter->separator);
        to = found < 0 ? text.length : (size_t)found;
    } else {
        if (from == text.length)
            return false;
        to = from + text_character(text, from).size;
    }
    splitter->at = to + splitter->separator.length;
    *element = text_slice(text, from, to);
    return true;
}

void urt_text_split_close(UNUSED Context *context, UNUSED Cursor *cursor) {
}

void urt_text_words_open(UNUSED Context *context, Cursor *cursor, Text text) {
    *(Splitter *)cursor = (Splitter){.text = text};
}

// The end of the run of white space, or of anything else, that begins at `at`.
static inline size_t end_of_run(Text text, size_t at, bool of_space) {
    while (at < text.length) {
        if (!of_space && (signed char)text.bytes[at] > ' ') {
            at++;
            continue;
        }
        Character character = text_character(text, at);
        if (character_is_space(character.code) != of_space)
            break;
        at += character.size;
    }
    return at;
}

bool urt_text_words_next(UNUSED Context *context, Cursor *cursor, Text *element) {
    Splitter *splitter = (Splitter *)cursor;
    size_t from = end_of_run(splitter->text, splitter->at, true);
    if (from == splitter->text.length)
        return false;
    splitter->at = end_of_run(splitter->text, from, false);
    *element = text_slice(splitter->text, from, splitter->at);
    return true;
}

void urt_text_words_close(UNUSED Context *context, UNUSED Cursor *cursor) {
}

// The pieces share one kept copy of the text, so that a list of them pins no input buffer.
static inline List *collect(Context *context, Text text, Text separator,
                            bool (*next)(Context *, Cursor *, Text *)) {
    enum { USUAL_COUNT = 8 };
    Text kept = urt_text_keep(context, text);
    Cursor cursor;
    urt_text_split_open(context, &cursor, kept, separator);
    List *list = urt_list_new(context, USUAL_COUNT, &urt_text_shape);
    for (Text piece; next(context, &cursor, &piece);)
        list = list_push_text(context, list, text_retained(piece));
    text_release(context, kept);
    return list;
}

List *urt_text_split(Context *context, Text text, Text separator) {
    return collect(context, text, separator, urt_text_split_next);
}

List *urt_text_words(Context *context, Text text) {
    return collect(context, text, TEXT_LITERAL(""), urt_text_words_next);
}
