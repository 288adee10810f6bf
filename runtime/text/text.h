// Texts: their memory, their characters and their order.
//
// A Text is a slice of a counted block, so taking a part copies nothing. The sole owner of a block
// appends in place. A parameter called `taken` is a reference that the function takes over.
// A character is a valid UTF-8 sequence, or else a single byte.
#ifndef URO_RUNTIME_TEXT_TEXT_H
#define URO_RUNTIME_TEXT_TEXT_H

#include <string.h>

#include "runtime/core/bytes.h"
#include "runtime/core/context.h"

enum { TEXT_MAX_LENGTH = INT32_MAX };

#define TEXT_LITERAL(string) ((Text){"" string, sizeof(string) - 1, 0})

// A Text over bytes that it does not own. They must outlive it and every slice of it.
static inline Text text_view(const char *bytes, size_t length) {
    return (Text){bytes, (uint32_t)length, 0};
}

// Only for a Text whose offset is not 0.
static inline TextBlock *text_block(Text text) {
    return (TextBlock *)(text.bytes - text.offset);
}

// Where the Text ends, counted from the first byte that its block holds.
static inline size_t text_end_in_block(Text text) {
    return (size_t)text.offset - sizeof(TextBlock) + text.length;
}

// The bytes from `from` up to `to`, borrowed from `text`.
static inline Text text_slice(Text text, size_t from, size_t to) {
    return (Text){from ? text.bytes + from : text.bytes, (uint32_t)(to - from),
                  text.offset ? text.offset + (uint32_t)from : 0};
}

static inline Text text_retained(Text text) {
    if (text.offset)
        text_block(text)->references++;
    return text;
}

void urt_text_free(Context *context, TextBlock *block);

static inline void text_release(Context *context, Text text) {
    if (text.offset && --text_block(text)->references == 0)
        urt_text_free(context, text_block(text));
}

// Whether the Text is ASCII, as far as can be told without reading it.
static inline bool text_is_known_ascii(Text text) {
    return text.offset && text_end_in_block(text) <= text_block(text)->known_ascii;
}

// The slow path of `text_make_room`.
Text urt_text_grow(Context *context, Text taken, size_t extra);

// Whether `extra` bytes may be written after the Text as it is.
static inline bool text_has_room(Text text, size_t extra) {
    if (!text.offset)
        return false;
    const TextBlock *block = text_block(text);
    return block->references == 1 && extra <= block->capacity - text_end_in_block(text);
}

// To write in place: make room, write at `text_end`, then `text_extend` by what was written.
static inline Text text_make_room(Context *context, Text taken, size_t extra) {
    return LIKELY(text_has_room(taken, extra)) ? taken : urt_text_grow(context, taken, extra);
}

static inline char *text_end(Text text) {
    return (char *)text.bytes + text.length;
}

static inline Text text_extend(Text text, size_t written) {
    TextBlock *block = text_block(text);
    if (block->known_ascii > text_end_in_block(text))
        block->known_ascii = (uint32_t)text_end_in_block(text);
    text.length += (uint32_t)written;
    return text;
}

// `bytes` must not lie in the block of `taken`.
static inline Text text_append_bytes(Context *context, Text taken, const char *bytes,
                                     size_t length) {
    taken = text_make_room(context, taken, length);
    bytes_copy(text_end(taken), bytes, length);
    return text_extend(taken, length);
}

static inline Text text_append_string(Context *context, Text taken, const char *string) {
    return text_append_bytes(context, taken, string, strlen(string));
}

static inline bool text_equal(Text left, Text right) {
    return left.length == right.length && bytes_equal(left.bytes, right.bytes, left.length);
}

// Whether storing the Text would keep a much larger block alive.
static inline bool text_pins_block(Text text) {
    return text.offset && text_block(text)->capacity > 4 * (size_t)text.length + 64;
}

// An empty Text with room for `capacity` bytes.
Text urt_text_reserve(Context *context, int64_t capacity);
// A copy of the bytes.
Text urt_text_from_bytes(Context *context, const char *bytes, size_t length);
__attribute__((noreturn, cold)) void urt_text_fail_too_long(Context *context);

void urt_text_retain(Text text);
void urt_text_release(Context *context, Text text);
// A reference fit to be stored in a collection: a copy if `text` would pin its block.
Text urt_text_keep(Context *context, Text text);
// `text_make_room`, for compiled code.
Text urt_text_make_room(Context *context, Text taken, int64_t extra);
// `piece` may be a slice of `taken`.
Text urt_text_append(Context *context, Text taken, Text piece);
Text urt_text_append_growing(Context *context, Text taken, Text piece);
bool urt_text_equal(Text left, Text right);

// Alphabetical order: -1, 0 or 1, and 0 only for equal texts.
int urt_text_compare(Text left, Text right);
// Eight bytes of the text's letters without case or accents, after the first `skip` such bytes,
// padded with zeros. Where all earlier bytes agree and these differ, they order the texts.
uint64_t urt_text_sort_prefix(Text text, size_t skip);

// The offset of the first `part` at or after `from_byte` that is made of whole characters, or -1.
int64_t urt_text_search(Text text, int64_t from_byte, Text part);

// The next and the previous character boundary. `byte` is itself a boundary, and is before the end
// or after the start respectively.
int64_t urt_text_character_after(Text text, int64_t byte);
int64_t urt_text_character_before(Text text, int64_t byte);
// The number of characters, and the slow path of that.
int64_t urt_text_length(Text text);
int64_t urt_text_count_characters(Text text);
// The offset of the character at `position`, or the length if there are too few.
size_t urt_text_offset_of(Text text, int64_t position);

#endif
