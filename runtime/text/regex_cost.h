// PCRE2 cannot be stopped while it compiles, and where case is ignored it looks at each code point
// of a range. So a short pattern can take many seconds, and one under a limit is weighed first.
#ifndef URO_RUNTIME_TEXT_REGEX_COST_H
#define URO_RUNTIME_TEXT_REGEX_COST_H

#include "runtime/core/value.h"

// Whether compiling would take both more than a moment and more than so many seconds.
bool urt_regex_is_too_slow(Text pattern, double seconds);

#endif
