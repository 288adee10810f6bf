// Entries lie in their order, so a position leads straight to one. Where removals have left gaps,
// they are counted off from the nearer end.
#include "runtime/collections/map_position.h"

#include "runtime/collections/list.h"
#include "runtime/core/bytes.h"

static const char *entry_at(const Map *map, int64_t index) {
    if (map->used == map->count)
        return map_entry(map, index);
    bool goes_back = index > map->count / 2;
    int64_t before = goes_back ? map->count - 1 - index : index;
    for (int64_t at = goes_back ? map->used - 1 : 0;; at += goes_back ? -1 : 1)
        if (map_entry(map, at) && before-- == 0)
            return map_entry(map, at);
}

static void copy_part(Context *context, Site site, const Map *map, int64_t position, void *to,
                      const ShapePart *part) {
    int64_t index = position < 0 ? position + map->count : position;
    if (index < 0 || index >= map->count)
        urt_list_fail_index(context, site, (Number){position, 0}, map->count);
    bytes_copy(to, entry_at(map, index) + part->offset, (size_t)part->shape->size);
    shape_retain(to, part->shape);
}

void urt_map_key_at(Context *context, Site site, Map *map, int64_t position, void *key,
                    const Shape *shape) {
    copy_part(context, site, map, position, key, &shape->parts[0]);
}

void urt_map_value_at(Context *context, Site site, Map *map, int64_t position, void *value,
                      const Shape *shape) {
    copy_part(context, site, map, position, value, &shape->parts[1]);
}
