// The built-ins on regular expressions, which are PCRE2's in Unicode mode. A stray byte in the text
// matches nothing, and a match may lie on either side of it. frontend/builtins/pattern.def says
// what each function does.
#ifndef URO_RUNTIME_TEXT_REGEX_H
#define URO_RUNTIME_TEXT_REGEX_H

#include "runtime/core/value.h"

bool urt_regex_matches(Context *context, Text text, Text pattern);
bool urt_regex_capture(Context *context, Text text, Text pattern, int64_t group, Text *result);
bool urt_regex_capture_named(Context *context, Text text, Text pattern, Text name, Text *result);
List *urt_regex_find_all(Context *context, Text text, Text pattern);
Text urt_regex_substitute(Context *context, Text text, Text pattern, Text replacement);

#endif
