// The objects of scripts that have run before. Nothing here reports a failure: whatever is wrong
// with the cache, the script is compiled again.
#ifndef URO_JIT_CACHE_H
#define URO_JIT_CACHE_H

#include "jit/generate.h"

typedef struct {
    Output object;
    bool has_warnings;    // so the frontend must run to show them
    bool for_short_input; // it was left unoptimised, and suits no longer input
} CacheEntry;

// Both need the script's source to have been read. `object.bytes` is NULL if nothing is found.
CacheEntry find_in_cache(uro_script *script);
void store_in_cache(uro_script *script, CacheEntry entry);

#endif
