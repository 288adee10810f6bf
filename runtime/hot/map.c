// The lookups that are inlined into compiled code: those whose key fits one word.
#include "runtime/collections/map.h"

// `scaled` says that the keys are Numbers, whose second word must be 0 to match.
static inline char *find_whole(const Map *map, int64_t key, bool scaled) {
    if (UNLIKELY(!map->count))
        return NULL;
    uint32_t hash = map_hash_word(map, key);
    for (size_t at = hash;; at++) {
        const MapSlot *slot = map_slot(map, at);
        if (slot->hash == hash) {
            char *entry = map_slot_entry(map, slot);
            if (LIKELY(*(int64_t *)entry == key && (!scaled || ((Number *)entry)->scale == 0)))
                return entry;
        } else if (!slot->hash) {
            return NULL;
        }
    }
}

char *urt_map_find_word(const Map *map, int64_t key) {
    return find_whole(map, key, false);
}

char *urt_map_find_number(const Map *map, Number key) {
    if (LIKELY(key.scale == 0))
        return find_whole(map, key.coefficient, true);
    return urt_map_find_scaled(map, key);
}

char *urt_map_entry_at(const Map *map, int64_t index) {
    return map_entry(map, index);
}
