// The objects of hot parts: puts their code in place, and keeps them with the script's cache entry.
#include "jit/tiers/state.h"

#include <stdlib.h>
#include <string.h>

// In the entry each object follows one of these, and is padded to a multiple of its size.
typedef struct {
    int64_t spot;
    uint64_t length;
} PartHeader;

static size_t stored_size(size_t length) {
    return sizeof(PartHeader) +
           (length + sizeof(PartHeader) - 1) / sizeof(PartHeader) * sizeof(PartHeader);
}

const char *symbol_of_part(Arena *arena, int spot) {
    return arena_format(arena, "uro_hot_part_%d", spot);
}

bool install_part(Tiers *tiers, uro_script *owner, int spot, Output object) {
    const Replacement *each = load_object(owner, object, symbol_of_part(&owner->unit.arena, spot));
    for (; each && each->spot != NO_SPOT; each++) {
        tiers->table->spots[each->spot].code = each->code;
        tiers->accounts[each->spot].is_optimised = true;
    }
    return each != NULL;
}

static bool add_to_entry(Tiers *tiers, int spot, Output object) {
    Output *parts = &tiers->entry.hot_parts;
    size_t size = stored_size(object.length);
    char *bytes = realloc((void *)parts->bytes, parts->length + size);
    if (!bytes)
        return false;
    char *end = memset(bytes + parts->length, 0, size);
    memcpy(end, &(PartHeader){spot, object.length}, sizeof(PartHeader));
    memcpy(end + sizeof(PartHeader), object.bytes, object.length);
    *parts = (Output){.bytes = bytes, .length = parts->length + size};
    return true;
}

bool install_cached_parts(Tiers *tiers) {
    Output parts = tiers->script->cache.entry.hot_parts;
    for (size_t at = 0; at < parts.length;) {
        const PartHeader *header = (const PartHeader *)(parts.bytes + at);
        Output object = {.bytes = (const char *)(header + 1), .length = header->length};
        if (!install_part(tiers, tiers->script, (int)header->spot, object))
            return false;
        add_to_entry(tiers, (int)header->spot, object);
        tiers->report.cached_parts++;
        at += stored_size(header->length);
    }
    return true;
}

void store_part(Tiers *tiers, int spot, Output object) {
    if (add_to_entry(tiers, spot, object))
        store_in_cache(tiers->script, tiers->entry);
}
