// `split` and `words`, as cursors that lend slices, as lists, and as one piece by its position.
//
// The places where pieces begin and end are found as the bits of a word, for 64 bytes at once, so
// no branch depends on how long a piece is. Only a separator of several bytes is searched for.
#include "runtime/collections/list.h"
#include "runtime/core/stride.h"
#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/text_functions.h"
#include "runtime/text/utf8.h"

#define UNUSED __attribute__((unused))
typedef enum { BY_SPACES, BY_BYTE, BY_SEARCH, BY_CHARACTER } Method;

typedef struct __attribute__((may_alias)) {
    Text text;
    Text separator;
    size_t at;      // where the next field starts: past the end once the last has been given
    size_t scanned; // the end of the stride that `marks` is about
    uint64_t marks; // those not yet taken: both edges of each word, or the end of each field
    bool in_word;   // at `scanned`
} Splitter;

_Static_assert(sizeof(Splitter) <= sizeof(Cursor), "it lives in a Cursor");

static Method method_for(Text separator) {
    if (!separator.length)
        return BY_CHARACTER;
    return separator.length == 1 && utf8_is_ascii(separator.bytes[0]) ? BY_BYTE : BY_SEARCH;
}

// A whole stride from `at` on: in place if the text or its block is that long, and else in `spare`.
ALWAYS_INLINE const char *stride_at(Text text, size_t at, char *spare) {
    size_t rest = text.length - at;
    size_t beyond = text.offset ? text_block(text)->capacity - text_end_in_block(text) : 0;
    if (LIKELY(rest + beyond >= STRIDE))
        return text.bytes + at;
    memset(spare, 0, STRIDE);
    if (rest)
        bytes_copy(spare, text.bytes + at, rest);
    return spare;
}

// The bytes of a stride that belong to white space beyond ASCII, which may have begun before it.
static __attribute__((noinline)) uint64_t wide_spaces(Text text, size_t base) {
    uint64_t found = 0;
    for (size_t at = base ? base - 2 : 0; at < base + STRIDE && at < text.length; at++) {
        unsigned char lead = (unsigned char)text.bytes[at];
        if (lead != 0xc2 && (lead < 0xe1 || lead > 0xe3))
            continue;
        Character character = text_character(text, at);
        uint64_t bits = character_is_space(character.code) ? stride_first(character.size) : 0;
        found |= at < base ? bits >> (base - at) : bits << (at - base);
    }
    return found;
}

// Finds the marks of the next stride. The end of the text closes a word or a field.
ALWAYS_INLINE bool scan(Splitter *splitter, Method method) {
    Text text = splitter->text;
    size_t base = splitter->scanned;
    if (base > text.length)
        return false;
    notice_time_at(base / STRIDE);
    char spare[STRIDE];
    const char *bytes = stride_at(text, base, spare);
    uint64_t inside = stride_first(text.length - base);
    splitter->scanned += STRIDE;
    if (method == BY_BYTE) {
        splitter->marks =
            (stride_equal(bytes, splitter->separator.bytes[0]) & inside) | (inside + 1);
        return true;
    }
    uint64_t letters = ~stride_ascii_spaces(bytes) & inside;
    if (UNLIKELY(stride_beyond_ascii(bytes) & inside))
        letters &= ~wide_spaces(text, base);
    splitter->marks = letters ^ (letters << 1 | splitter->in_word);
    splitter->in_word = letters >> (STRIDE - 1);
    return true;
}

ALWAYS_INLINE bool next_mark(Splitter *splitter, Method method, size_t *mark) {
    while (!splitter->marks)
        if (!scan(splitter, method))
            return false;
    *mark = splitter->scanned - STRIDE + (size_t)__builtin_ctzll(splitter->marks);
    splitter->marks &= splitter->marks - 1;
    return true;
}

// An empty separator ends a field after each character.
ALWAYS_INLINE bool search_end(const Splitter *splitter, Method method, size_t *end) {
    Text text = splitter->text;
    size_t from = splitter->at;
    if (from + (method == BY_CHARACTER) > text.length)
        return false;
    int64_t found = method == BY_CHARACTER
                        ? (int64_t)from + text_character(text, from).size
                        : urt_text_search(text, (int64_t)from, splitter->separator);
    *end = found < 0 ? text.length : (size_t)found;
    notice_time_between(from, *end + splitter->separator.length);
    return true;
}

ALWAYS_INLINE bool next_piece(Splitter *splitter, Method method, size_t *from, size_t *to) {
    if (method == BY_SPACES)
        return next_mark(splitter, method, from) && next_mark(splitter, method, to);
    if (method == BY_BYTE ? !next_mark(splitter, method, to) : !search_end(splitter, method, to))
        return false;
    *from = splitter->at;
    splitter->at = *to + splitter->separator.length;
    return true;
}

// As cursors

ALWAYS_INLINE bool lend_piece(Splitter *splitter, Method method, Text *element) {
    size_t from, to;
    if (!next_piece(splitter, method, &from, &to))
        return false;
    *element = text_slice(splitter->text, from, to);
    return true;
}

void urt_text_split_open(UNUSED Context *context, Cursor *cursor, Text text, Text separator) {
    *(Splitter *)cursor = (Splitter){.text = text, .separator = separator};
}

static __attribute__((noinline)) bool lend_field(Splitter *splitter, Text *element) {
    Method method = method_for(splitter->separator);
    return method == BY_BYTE ? lend_piece(splitter, BY_BYTE, element)
                             : lend_piece(splitter, method, element);
}

// An ASCII character is too little work to save registers for.
bool urt_text_split_next(UNUSED Context *context, Cursor *cursor, Text *element) {
    Splitter *splitter = (Splitter *)cursor;
    size_t at = splitter->at;
    if (splitter->separator.length || at >= splitter->text.length ||
        !utf8_is_ascii(splitter->text.bytes[at]))
        return lend_field(splitter, element);
    *element = text_slice(splitter->text, at, ++splitter->at);
    return true;
}

void urt_text_split_close(UNUSED Context *context, UNUSED Cursor *cursor) {
}

void urt_text_words_open(UNUSED Context *context, Cursor *cursor, Text text) {
    *(Splitter *)cursor = (Splitter){.text = text};
}

bool urt_text_words_next(UNUSED Context *context, Cursor *cursor, Text *element) {
    return lend_piece((Splitter *)cursor, BY_SPACES, element);
}

void urt_text_words_close(UNUSED Context *context, UNUSED Cursor *cursor) {
}

// As lists. The pieces share one kept copy of the text, so that they pin no input buffer.

ALWAYS_INLINE List *collect(Context *context, Text text, Text separator, Method method) {
    enum { USUAL_COUNT = 12 };
    Text kept = urt_text_keep(context, text);
    if (kept.offset && kept.bytes != text.bytes && text_is_known_ascii(text))
        text_block(kept)->known_ascii = kept.length;
    Splitter splitter = {.text = text, .separator = separator};
    List *list = urt_list_new(context, USUAL_COUNT, &urt_text_shape);
    int64_t count = 0, capacity = USUAL_COUNT;
    for (size_t from, to; next_piece(&splitter, method, &from, &to); count++) {
        if (UNLIKELY(count == capacity)) {
            list->count = count;
            list = urt_list_grow(context, list, &urt_text_shape);
            capacity = list->capacity;
        }
        ((Text *)list_elements(list))[count] = text_slice(kept, from, to);
    }
    list->count = count;
    if (kept.offset)
        text_block(kept)->references += count;
    text_release(context, kept);
    return list;
}

List *urt_text_split(Context *context, Text text, Text separator) {
    switch (method_for(separator)) {
    case BY_BYTE:
        return collect(context, text, separator, BY_BYTE);
    case BY_CHARACTER:
        return collect(context, text, TEXT_LITERAL(""), BY_CHARACTER);
    default:
        return collect(context, text, separator, BY_SEARCH);
    }
}

List *urt_text_words(Context *context, Text text) {
    return collect(context, text, TEXT_LITERAL(""), BY_SPACES);
}

// One piece

ALWAYS_INLINE int64_t count_pieces(Splitter splitter, Method method) {
    int64_t count = 0;
    if (method == BY_SEARCH || method == BY_CHARACTER) {
        for (size_t from, to; next_piece(&splitter, method, &from, &to);)
            count++;
        return count;
    }
    while (scan(&splitter, method))
        count += __builtin_popcountll(splitter.marks);
    return method == BY_SPACES ? count / 2 : count;
}

ALWAYS_INLINE Text piece_at(Context *context, Site site, Splitter whole, Method method,
                            int64_t position) {
    int64_t before = position < 0 ? position + count_pieces(whole, method) : position;
    Splitter splitter = whole;
    for (size_t from, to; before >= 0 && next_piece(&splitter, method, &from, &to); before--)
        if (before == 0)
            return text_retained(text_slice(whole.text, from, to));
    urt_list_fail_index(context, site, (Number){position, 0}, count_pieces(whole, method));
}

Text urt_text_field_at(Context *context, Site site, Text text, Text separator, int64_t position) {
    Splitter splitter = {.text = text, .separator = separator};
    Method method = method_for(separator);
    return method == BY_BYTE ? piece_at(context, site, splitter, BY_BYTE, position)
                             : piece_at(context, site, splitter, method, position);
}

Text urt_text_word_at(Context *context, Site site, Text text, int64_t position) {
    return piece_at(context, site, (Splitter){.text = text}, BY_SPACES, position);
}
