// One search with a compiled regular expression, within limits on its work and its memory.
#ifndef URO_RUNTIME_TEXT_REGEX_SEARCH_H
#define URO_RUNTIME_TEXT_REGEX_SEARCH_H

#include "runtime/text/regex_cache.h"

// Whether there is a match from the byte `from` on. If so, it is in the regex's `offsets`.
// `options` are those of `pcre2_match`. To reach a limit is an error.
bool urt_regex_search(Context *context, Regex *regex, Text text, size_t from, uint32_t options);

#endif
