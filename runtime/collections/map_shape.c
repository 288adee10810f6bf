// A map as a value among others, and the error for a key that it lacks.
#include "runtime/collections/map.h"
#include "runtime/collections/nested.h"
#include "runtime/text/text.h"

enum { SHOWN_KEY_LENGTH = 60 };

static Map *map_of(const void *value) {
    return *(Map *const *)value;
}

static void retain_map(const void *value, __attribute__((unused)) const Shape *shape) {
    Map *map = map_of(value);
    if (map && map->references)
        map->references++;
}

static void release_map(Context *context, const void *value, const Shape *shape) {
    Map *map = map_of(value);
    if (!map || !map->references)
        return;
    if (--map->references == 0)
        urt_map_free(context, map, shape);
}

static Text append_map(Context *context, Text text, const void *value, const Shape *shape) {
    const Map *map = map_of(value);
    text = text_append_string(context, text, "[");
    const char *separator = "";
    for (int64_t index = 0; index < map->used; index++) {
        check_interrupt(context);
        const char *entry = map_entry(map, index);
        if (!entry)
            continue;
        for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count;
             part++) {
            text = text_append_string(context, text, part == shape->parts ? separator : " => ");
            text =
                part->shape->operations->append(context, text, entry + part->offset, part->shape);
        }
        separator = ", ";
    }
    return text_append_string(context, text, "]");
}

const Operations urt_map_operations = {
    .retain = retain_map,
    .release = release_map,
    .equal = urt_nested_equal,
    .hash = urt_nested_hash,
    .append = append_map,
};

void urt_map_fail_key(Context *context, Site site, const void *key, const Shape *shape) {
    context->site = site;
    const Shape *key_shape = shape->parts[0].shape;
    Text text = key_shape->operations->append(context, TEXT_LITERAL(""), key, key_shape);
    size_t limit = urt_text_offset_of(text, SHOWN_KEY_LENGTH), shown = 0;
    while (shown < limit && (unsigned char)text.bytes[shown] >= ' ')
        shown++;
    const char *quote = key_shape == &urt_text_shape ? "\"" : "";
    urt_fail(context, "the map has no key %s%.*s%s%s", quote, (int)shown, text.bytes,
             shown < text.length ? "..." : "", quote);
}
