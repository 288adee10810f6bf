// The objects of hot parts: puts their code in place, and keeps them with the script's cache entry.
#include "jit/tiers/state.h"

#include <stdlib.h>
#include <string.h>

// In the entry one of these is followed by the object and the roles, and padded to a whole word.
typedef struct {
    int32_t spot, role_count;
    uint32_t length, is_draft;
} PartHeader;

static size_t stored_size(const Part *part) {
    return part->object.bytes
               ? (sizeof(PartHeader) + part->object.length + (size_t)part->role_count + 7) / 8 * 8
               : 0;
}

const char *symbol_of_part(Arena *arena, int spot, bool is_draft) {
    return arena_format(arena, "uro_%s_%d", is_draft ? "draft" : "hot_part", spot);
}

// With no credit left the spot asks at its next turn, unless a payment overwrites that just then.
static void replace_code(Tiers *tiers, int row, void *code) {
    tiers->table->spots[row].code = code;
    tiers->accounts[row].is_optimised = true;
    tiers->table->spots[row].credit = 0;
}

bool install_part(Tiers *tiers, uro_script *owner, int spot, Part part) {
    const Replacement *first =
        load_object(owner, part.object, symbol_of_part(&owner->unit.arena, spot, part.is_draft));
    if (!first)
        return false;
    for (const Replacement *each = first; each->spot != NO_SPOT; each++)
        replace_code(tiers, (int)each->spot, each->code);
    if (!part.is_draft)
        replace_code(tiers, row_of_draft(tiers->spot_count, spot), first->code);
    return true;
}

bool install_cached_parts(Tiers *tiers) {
    Output stored = tiers->script->cache.entry.hot_parts;
    for (size_t at = 0; at < stored.length;) {
        const PartHeader *header = (const PartHeader *)(stored.bytes + at);
        const char *object = (const char *)(header + 1);
        Part *part = &tiers->parts[header->spot];
        *part = (Part){.object = {.bytes = object, .length = header->length},
                       .roles = (const CalleeRole *)(object + header->length),
                       .role_count = header->role_count,
                       .is_draft = header->is_draft};
        if (!install_part(tiers, tiers->script, header->spot, *part))
            return false;
        tiers->report.cached_parts++;
        at += stored_size(part);
    }
    return true;
}

static void write_part(char *at, int spot, const Part *part) {
    _Static_assert(sizeof(CalleeRole) == 1, "a byte for each");
    PartHeader header = {spot, part->role_count, (uint32_t)part->object.length, part->is_draft};
    at = mempcpy(at, &header, sizeof header);
    at = mempcpy(at, part->object.bytes, part->object.length);
    memcpy(at, part->roles, (size_t)part->role_count);
}

void store_parts(Tiers *tiers) {
    size_t size = 0;
    for (int i = 0; i < tiers->spot_count; i++)
        size += stored_size(&tiers->parts[i]);
    char *bytes = tiers->script->options.cache_directory ? calloc(1, size + 1) : NULL;
    if (!bytes)
        return;
    char *at = bytes;
    for (int i = 0; i < tiers->spot_count; at += stored_size(&tiers->parts[i++]))
        if (tiers->parts[i].object.bytes)
            write_part(at, i, &tiers->parts[i]);
    CacheEntry entry = tiers->entry;
    entry.hot_parts = (Output){.bytes = bytes, .length = size};
    store_in_cache(tiers->script, entry);
    free(bytes);
}
