// Comparing words whatever the case of their ASCII letters. The C library's functions follow the
// host's locale, and in Turkish `I` is not the capital of `i`.
#ifndef URO_RUNTIME_CORE_ASCII_H
#define URO_RUNTIME_CORE_ASCII_H

#include <stdbool.h>
#include <string.h>

static inline char ascii_lower(char byte) {
    return (char)(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte);
}

// Reads no further than the first difference.
static inline bool ascii_are_alike(const char *left, const char *right, size_t length) {
    for (size_t at = 0; at < length; at++)
        if (ascii_lower(left[at]) != ascii_lower(right[at]))
            return false;
    return true;
}

static inline bool ascii_has_part(const char *string, const char *part) {
    size_t length = strlen(part);
    while (!ascii_are_alike(string, part, length))
        if (!*string++)
            return false;
    return true;
}

#endif
