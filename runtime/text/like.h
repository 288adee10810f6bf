// The general matcher for `like`, for patterns that are not known when the script is compiled.
// `_` is one character, `#` one digit, `%` any run, and the pattern must cover the whole text.
#ifndef URO_RUNTIME_TEXT_LIKE_H
#define URO_RUNTIME_TEXT_LIKE_H

#include "runtime/core/value.h"

bool urt_like(Context *context, Text text, Text pattern);

// The character after `escape` stands for itself. It is an error if `escape` is not one character,
// or if the pattern ends with an escape that has nothing to quote.
bool urt_like_escaped(Context *context, Text text, Text pattern, Text escape);

#endif
