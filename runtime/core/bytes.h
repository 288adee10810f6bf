// Copying and comparing bytes. Most texts are short, and for those two overlapping loads cost less
// than a call into the C library. With a length of 0 the pointers may be NULL.
#ifndef URO_RUNTIME_CORE_BYTES_H
#define URO_RUNTIME_CORE_BYTES_H

#include <string.h>

#include "runtime/core/value.h"

static inline uint64_t bytes_load_64(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static inline uint32_t bytes_load_32(const char *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

// The two ranges may overlap.
static inline void bytes_copy(char *to, const char *from, size_t length) {
    if (length > 16) {
        memmove(to, from, length);
    } else if (length >= 8) {
        uint64_t head = bytes_load_64(from), tail = bytes_load_64(from + length - 8);
        memcpy(to, &head, 8);
        memcpy(to + length - 8, &tail, 8);
    } else if (length >= 4) {
        uint32_t head = bytes_load_32(from), tail = bytes_load_32(from + length - 4);
        memcpy(to, &head, 4);
        memcpy(to + length - 4, &tail, 4);
    } else if (length > 0) {
        char first = from[0], middle = from[length / 2], last = from[length - 1];
        to[0] = first;
        to[length / 2] = middle;
        to[length - 1] = last;
    }
}

static inline bool bytes_equal(const char *left, const char *right, size_t length) {
    if (length > 16)
        return memcmp(left, right, length) == 0;
    if (length >= 8)
        return bytes_load_64(left) == bytes_load_64(right) &&
               bytes_load_64(left + length - 8) == bytes_load_64(right + length - 8);
    if (length >= 4)
        return bytes_load_32(left) == bytes_load_32(right) &&
               bytes_load_32(left + length - 4) == bytes_load_32(right + length - 4);
    return length == 0 || (left[0] == right[0] && left[length / 2] == right[length / 2] &&
                           left[length - 1] == right[length - 1]);
}

#endif
