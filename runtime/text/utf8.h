// Reading UTF-8 that may hold stray bytes. Each byte that is not part of a valid sequence is a
// character of its own, with a code above those of Unicode, so that no byte is ever lost.
#ifndef URO_RUNTIME_TEXT_UTF8_H
#define URO_RUNTIME_TEXT_UTF8_H

#include "runtime/core/value.h"

enum { UTF8_MAX_SIZE = 4, UTF8_STRAY = 0x110000 }; // a stray byte's code is UTF8_STRAY + the byte

typedef struct {
    int32_t code;
    uint32_t size;
} Character;

static inline bool utf8_is_ascii(char byte) {
    return (unsigned char)byte < 0x80;
}

static inline bool utf8_is_continuation(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

// `length` is at least 1 in these.
Character urt_utf8_decode_wide(const char *bytes, size_t length);

static inline Character utf8_decode(const char *bytes, size_t length) {
    if (LIKELY(utf8_is_ascii(*bytes)))
        return (Character){*bytes, 1};
    return urt_utf8_decode_wide(bytes, length);
}

static inline Character text_character(Text text, size_t byte) {
    return utf8_decode(text.bytes + byte, text.length - byte);
}

// How many bytes from the start are ASCII, and how many are valid UTF-8.
size_t urt_utf8_ascii_length(const char *bytes, size_t length);
size_t urt_utf8_valid_length(const char *bytes, size_t length);

// As `urt_utf8_ascii_length`, but remembered in the Text's block where that is possible.
size_t urt_text_ascii_length(Text text);

// The start of the character that holds the byte.
int64_t urt_text_character_start(Text text, int64_t byte);

// False only inside a valid sequence of several bytes.
static inline bool text_is_boundary(Text text, size_t byte) {
    return byte == text.length || !utf8_is_continuation(text.bytes[byte]) ||
           urt_text_character_start(text, (int64_t)byte) == (int64_t)byte;
}

// Unicode's White_Space property.
static inline bool character_is_space(int32_t code) {
    if (code < 0x80)
        return code == ' ' || (code >= '\t' && code <= '\r');
    return code == 0x85 || code == 0xa0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200a) ||
           code == 0x2028 || code == 0x2029 || code == 0x202f || code == 0x205f || code == 0x3000;
}

static inline bool character_is_digit(int32_t code) {
    return code >= '0' && code <= '9';
}

#endif
