// Passing over lines that a filter is sure to refuse, because they lack a part that it needs.
#ifndef URO_RUNTIME_IO_PREFILTER_H
#define URO_RUNTIME_IO_PREFILTER_H

#include "runtime/core/stride.h"

enum {
    PREFILTER_SAMPLE = 4 * 1024,
    PREFILTER_LONGEST = 32,                         // no more of a part is looked for
    PREFILTER_PADDING = STRIDE + PREFILTER_LONGEST, // bytes after the input that must be readable
};

typedef struct {
    const char *bytes;
    uint8_t length;        // 0 if there is nothing to look for
    uint8_t first, second; // the offsets of its two rarest bytes
    bool uses_avx2;
} Prefilter;

// The whole lines before the first that may hold the part.
typedef struct {
    uint32_t line_count;
    uint32_t length; // with the end of the last
    bool is_ascii;   // false if that is not certain
    bool is_stopped; // by a line that may hold the part, and not by the end of the input
} Skipped;

// Looks for the one of the parts that is rarest in PREFILTER_SAMPLE bytes of input. It borrows
// that.
Prefilter urt_prefilter_choose(const Text *parts, int64_t count, const char *sample);

// `bytes` is the start of a line, and a zero byte follows the last.
Skipped urt_prefilter_skip(const Prefilter *prefilter, const char *bytes, uint32_t length);

#endif
