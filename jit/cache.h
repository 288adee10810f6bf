// The objects of scripts that have run before. Nothing here reports a failure: whatever is wrong
// with the cache, the script is compiled again.
#ifndef URO_JIT_CACHE_H
#define URO_JIT_CACHE_H

#include "include/uro.h"
#include "jit/output.h"

typedef struct {
    Output object;
    bool has_warnings; // so the frontend must run to show them

    bool has_tiers;      // the object is baseline code that counts
    Output hot_parts;    // see jit/tiers/parts.c
    int unfinished_runs; // in a row, which ended with hot code still to be optimised
} CacheEntry;

// What a script keeps of its dealings with the cache.
typedef struct {
    char *file;       // the entry that was found, if any; the script frees it
    CacheEntry entry; // what is to run: in that file, or in the arena once it is compiled
    bool is_shunned;  // nothing is stored
} CacheUse;

// These need the script's source to have been read. `object.bytes` is NULL if nothing is found.
CacheEntry find_in_cache(uro_script *script);

// Any thread may call this, and it needs no task.
void store_in_cache(const uro_script *script, CacheEntry entry);

#endif
