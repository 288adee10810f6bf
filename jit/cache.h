// The objects of scripts that have run before. Nothing here reports a failure: whatever is wrong
// with the cache, the script is compiled again.
#ifndef URO_JIT_CACHE_H
#define URO_JIT_CACHE_H

#include "include/uro.h"
#include "jit/output.h"

typedef struct {
    Output object;
    bool has_warnings;    // so the frontend must run to show them
    bool for_short_input; // it was left unoptimised, and suits no longer input
} CacheEntry;

// What a script keeps of its dealings with the cache.
typedef struct {
    char *file;        // the entry that was found, if any; the script frees it
    bool has_warnings; // from the frontend, for the entry that is to be stored
} CacheUse;

// Both need the script's source to have been read. `object.bytes` is NULL if nothing is found.
CacheEntry find_in_cache(uro_script *script);
void store_in_cache(uro_script *script, CacheEntry entry);

#endif
