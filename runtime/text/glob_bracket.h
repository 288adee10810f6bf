// The brackets of a glob, as in `[a-z]`, `[!.]` and `[[:digit:]_]`.
#ifndef URO_RUNTIME_TEXT_GLOB_BRACKET_H
#define URO_RUNTIME_TEXT_GLOB_BRACKET_H

#include "runtime/core/value.h"

typedef struct {
    uint32_t end; // the offset after its `]`, or 0 if it is not closed
    bool accepts;
} Bracket;

// Reads the bracket whose `[` is at `open`, and tries the character `code` on it.
Bracket urt_glob_bracket(Text pattern, size_t open, int32_t code);

#endif
