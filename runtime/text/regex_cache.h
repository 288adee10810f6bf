// The regular expressions that a Context has compiled. They lie outside its heap, in one Resource.
#ifndef URO_RUNTIME_TEXT_REGEX_CACHE_H
#define URO_RUNTIME_TEXT_REGEX_CACHE_H

#include "runtime/core/context.h"
#include "runtime/text/regex_syntax.h"

typedef struct {
    pcre2_code *code;
    pcre2_code *watched_code; // NULL until `urt_regex_watched_code` makes it
    pcre2_match_data *match;
    const size_t *offsets; // in `match`: where each group of the last match starts and ends
    Text pattern;          // a view of `bytes`
    char bytes[];
} Regex;

enum { REGEX_SETS = 128, REGEX_WAYS = 8 };

struct RegexCache {
    Resource resource; // first, so that closing it can reach the rest
    Context *context;
    pcre2_match_context *settings;
    pcre2_jit_stack *stack; // NULL while the 32 KiB that PCRE2 takes of the thread's stack will do
    size_t stack_size;
    uint32_t match_limit; // as it stands in `settings`
    uint32_t evictions;
    Regex *latest;
    Regex *sets[REGEX_SETS][REGEX_WAYS]; // by a hash of the pattern; each fills from its start
};

// Fails if the pattern is not valid. The result lasts until the next call.
Regex *urt_regex_of(Context *context, Text pattern);

// The same pattern, with a callout at each place where a match is tried.
const pcre2_code *urt_regex_watched_code(Regex *regex);

#endif
