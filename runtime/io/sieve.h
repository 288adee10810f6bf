// Passing over lines that a filter is sure to refuse, because they lack a part that it needs.
#ifndef URO_RUNTIME_IO_SIEVE_H
#define URO_RUNTIME_IO_SIEVE_H

#include "runtime/core/stride.h"

enum {
    SIEVE_SAMPLE = 4 * 1024,
    SIEVE_LONGEST = 32,                     // no more of a part is looked for
    SIEVE_PADDING = STRIDE + SIEVE_LONGEST, // bytes after the input that must be readable
};

typedef struct {
    const char *bytes;
    uint8_t length;        // 0 if there is nothing to look for
    uint8_t first, second; // the offsets of its two rarest bytes
    bool uses_avx2;
} Sieve;

// The whole lines before the first that may hold the part.
typedef struct {
    uint32_t line_count;
    uint32_t length; // with the end of the last
    bool is_ascii;   // false if that is not certain
    bool is_stopped; // by a line that may hold the part, and not by the end of the input
} Sifted;

// Looks for the one of the parts that is rarest in SIEVE_SAMPLE bytes of input. It borrows that.
Sieve urt_sieve_choose(const Text *parts, int64_t count, const char *sample);

// `bytes` is the start of a line, and a zero byte follows the last.
Sifted urt_sieve_sift(const Sieve *sieve, const char *bytes, uint32_t length);

#endif
