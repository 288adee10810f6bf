// Where a missing value came from. It carries one word: its line, and the number of a column of a
// file, which the Context can put into words.
#ifndef URO_RUNTIME_TABLES_ORIGIN_H
#define URO_RUNTIME_TABLES_ORIGIN_H

#include "runtime/collections/optional.h"

enum { ORIGIN_LINE_BITS = 40 };

// Returns the word for line 0. `place` is like `of "t.csv", column 2 (n)`.
uint64_t urt_new_origin(Context *context, const char *place);

static inline Missing missing_at(uint64_t origin, int64_t line) {
    return (Missing){OPTIONAL_MISSING, origin + (uint64_t)line};
}

__attribute__((noreturn, cold)) void urt_fail_missing(Context *context, Site site, uint64_t origin);

#endif
