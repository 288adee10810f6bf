// Characters and their positions. Finding a position means walking the text, except in ASCII, so a
// block remembers how far it is known to be ASCII.
#include "runtime/text/utf8.h"

#include <emmintrin.h>

#include "runtime/core/watched.h"
#include "runtime/text/text.h"

Character urt_utf8_decode_wide(const char *bytes, size_t length) {
    static const int32_t least_of_size[] = {0, 0, 0x80, 0x800, 0x10000};
    int32_t lead = (unsigned char)bytes[0];
    Character stray = {UTF8_STRAY + lead, 1};
    uint32_t size = 2 + (lead >= 0xe0) + (lead >= 0xf0);
    if (lead < 0xc2 || lead > 0xf4 || size > length)
        return stray;
    int32_t code = lead & (0x7f >> size);
    for (uint32_t index = 1; index < size; index++) {
        if (!utf8_is_continuation(bytes[index]))
            return stray;
        code = code << 6 | (bytes[index] & 0x3f);
    }
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    if (code < least_of_size[size] || code >= UTF8_STRAY || is_surrogate)
        return stray;
    return (Character){code, size};
}

size_t urt_utf8_ascii_length(const char *bytes, size_t length) {
    size_t at = 0;
    for (; at + 64 <= length; at += 64) {
        if (UNLIKELY(at % BYTES_TO_NOTICE == BYTES_TO_NOTICE - 64))
            urt_notice_time();
        const __m128i_u *vectors = (const __m128i_u *)(bytes + at);
        if (_mm_movemask_epi8(vectors[0] | vectors[1] | vectors[2] | vectors[3]))
            break;
    }
    for (; at + 8 <= length; at += 8) {
        uint64_t high_bits = bytes_load_64(bytes + at) & 0x8080808080808080;
        if (high_bits)
            return at + (size_t)__builtin_ctzll(high_bits) / 8;
    }
    while (at < length && utf8_is_ascii(bytes[at]))
        at++;
    return at;
}

size_t urt_utf8_valid_length(const char *bytes, size_t length) {
    size_t at = 0;
    while (at < length) {
        notice_time_at(at);
        if (utf8_is_ascii(bytes[at])) {
            at += urt_utf8_ascii_length(bytes + at, length - at);
            continue;
        }
        Character character = urt_utf8_decode_wide(bytes + at, length - at);
        if (character.code >= UTF8_STRAY)
            break;
        at += character.size;
    }
    return at;
}

size_t urt_text_ascii_length(Text text) {
    if (!text.offset)
        return urt_utf8_ascii_length(text.bytes, text.length);
    TextBlock *block = text_block(text);
    size_t end = text_end_in_block(text), start = end - text.length, known = block->known_ascii;
    if (known < end) {
        known += urt_utf8_ascii_length((const char *)(block + 1) + known, end - known);
        block->known_ascii = (uint32_t)known;
    }
    if (known < start)
        return urt_utf8_ascii_length(text.bytes, text.length);
    return (known < end ? known : end) - start;
}

int64_t urt_text_character_start(Text text, int64_t byte) {
    int64_t start = byte;
    while (start > 0 && byte - start < UTF8_MAX_SIZE - 1 && utf8_is_continuation(text.bytes[start]))
        start--;
    return start + text_character(text, (size_t)start).size > byte ? start : byte;
}

int64_t urt_text_count_characters(Text text) {
    size_t at = urt_text_ascii_length(text);
    int64_t count = (int64_t)at;
    while (at < text.length)
        for (size_t stop = next_stop(at, text.length, STEPS_TO_NOTICE); at < stop; count++)
            at += text_character(text, at).size;
    return count;
}

size_t urt_text_offset_of(Text text, int64_t position) {
    if (position <= 0)
        return 0;
    if (position >= text.length)
        return text.length;
    size_t at = urt_text_ascii_length(text_slice(text, 0, (size_t)position));
    for (int64_t count = (int64_t)at; count < position && at < text.length; count++) {
        notice_time_at(at);
        at += text_character(text, at).size;
    }
    return at;
}
