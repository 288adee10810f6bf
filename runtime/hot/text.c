// The fast paths of Text that are inlined into compiled code.
#include "runtime/text/text.h"

#include "runtime/text/text_functions.h"
#include "runtime/text/utf8.h"

void urt_text_retain(Text text) {
    text_retained(text);
}

void urt_text_release(Context *context, Text text) {
    text_release(context, text);
}

// Against a literal, LLVM makes a few loads of `memcmp`.
bool urt_text_equal(Text left, Text right) {
    if (left.length != right.length)
        return false;
    return !right.length ||
           (left.bytes[0] == right.bytes[0] &&
            (right.length == 1 || memcmp(left.bytes, right.bytes, right.length) == 0));
}

int64_t urt_text_length(Text text) {
    return text_is_known_ascii(text) ? text.length : urt_text_count_characters(text);
}

int64_t urt_text_character_after(Text text, int64_t byte) {
    return byte + text_character(text, (size_t)byte).size;
}

int64_t urt_text_character_before(Text text, int64_t byte) {
    if (LIKELY(utf8_is_ascii(text.bytes[byte - 1])))
        return byte - 1;
    return urt_text_character_start(text, byte - 1);
}

bool urt_text_contains(Text text, Text part) {
    return urt_text_search(text, 0, part) >= 0;
}

bool urt_text_starts_with(Text text, Text part) {
    return part.length <= text.length && bytes_equal(text.bytes, part.bytes, part.length) &&
           text_is_boundary(text, part.length);
}

bool urt_text_ends_with(Text text, Text part) {
    if (part.length > text.length)
        return false;
    size_t start = text.length - part.length;
    return text_equal(text_slice(text, start, text.length), part) && text_is_boundary(text, start);
}
