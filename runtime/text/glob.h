// The shell's patterns, on the whole of a text.
//
//     *        any run of characters without a `/`, even one that begins with a dot
//     **       any run at all; `**/` may also stand for no directory
//     ?        one character, but not `/`
//     [a-z]    one of these, but not `/`; `[!..]` and `[^..]` one of the others; `[[:alpha:]]`
//     {a,b}    either pattern
//     \*       the character itself
//
// A bracket that is not closed, and a brace that is not closed or has no comma, stand for
// themselves. Ranges go by code point and classes by Unicode, so the locale plays no part.
#ifndef URO_RUNTIME_TEXT_GLOB_H
#define URO_RUNTIME_TEXT_GLOB_H

#include "runtime/core/value.h"

// Any thread may call it. The work is at most the length of the text times that of the pattern,
// after the pattern has been read.
bool urt_glob_matches(Text text, Text pattern);

#endif
