// The regular expressions that a Context has compiled. They lie outside its heap, in one Resource,
// and count against its limit.
#ifndef URO_RUNTIME_TEXT_REGEX_CACHE_H
#define URO_RUNTIME_TEXT_REGEX_CACHE_H

#include "runtime/core/context.h"
#include "runtime/text/regex_syntax.h"

// Where a form of a pattern's code has callouts, from which a search can be stopped.
typedef enum { WATCH_NOWHERE, WATCH_EACH_TRY, WATCH_EACH_ITEM, WATCH_COUNT } RegexWatch;

typedef struct {
    pcre2_code *code;
    pcre2_code *watched[WATCH_COUNT]; // NULL until `urt_regex_watched_code` makes them
    size_t counted;                   // the memory of all this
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
    size_t stack_size;      // counted, too
    size_t counted;         // by all of `sets`
    uint32_t match_limit;   // as it stands in `settings`
    uint32_t evictions;
    Regex *latest;
    Regex *sets[REGEX_SETS][REGEX_WAYS]; // by a hash of the pattern; each fills from its start
};

// Fails if the pattern is not valid. The result lasts until the next call.
Regex *urt_regex_of(Context *context, Text pattern);

// The same pattern with callouts, or NULL if they would make it too large for PCRE2.
const pcre2_code *urt_regex_watched_code(Context *context, Regex *regex, RegexWatch watch);

#endif
