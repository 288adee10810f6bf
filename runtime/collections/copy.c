#include "runtime/collections/copy.h"

#include "runtime/collections/list.h"
#include "runtime/collections/map.h"
#include "runtime/core/heap.h"
#include "runtime/text/text.h"

typedef void Visit(Context *context, void *value, const Shape *shape);

static bool is_text(const Shape *shape) {
    return shape->operations->retain == urt_text_shape_retain;
}

// Does nothing but for a record or a variant.
static void visit_parts(Context *context, void *value, const Shape *shape, Visit *visit) {
    if (shape->operations == &urt_variant_operations) {
        const ShapePart *member = variant_member(value, shape);
        visit(context, (char *)value + member->offset, member->shape);
    } else if (shape->operations == &urt_record_operations) {
        for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
            if (part->shape->operations->retain)
                visit(context, (char *)value + part->offset, part->shape);
    }
}

static List *copy_list(Context *context, const List *list, const Shape *element) {
    List *copy = urt_list_new(context, list->count, element);
    bytes_copy(list_elements(copy), list_elements(list), (size_t)(list->count * element->size));
    copy->count = list->count;
    if (shape_owns_memory(element))
        for (int64_t i = 0; i < list->count; i++)
            urt_value_adopt(context, list_at(copy, i, element), element);
    return copy;
}

// Each Context hashes in its own way, so the entries are inserted anew.
static Map *copy_map(Context *context, const Map *map, const Shape *shape) {
    Map *copy = urt_map_new(context, shape);
    const Shape *key_shape = shape->parts[0].shape;
    size_t key_size = (size_t)key_shape->size;
    void *key = urt_allocate(context, key_size);
    for (int64_t i = 0; i < map->used; i++) {
        const char *entry = map_entry(map, i);
        if (!entry)
            continue;
        urt_value_adopt(context, memcpy(key, entry, key_size), key_shape);
        char *added = urt_map_insert(context, copy, key, shape);
        shape_release(context, key, key_shape);
        if (shape->part_count < 2)
            continue;
        const ShapePart *value = &shape->parts[1];
        memcpy(added + value->offset, entry + value->offset, (size_t)value->shape->size);
        urt_value_adopt(context, added + value->offset, value->shape);
    }
    urt_free(context, key, key_size);
    return copy;
}

// What has no count is shared as it is.
void urt_value_adopt(Context *context, void *value, const Shape *shape) {
    if (is_text(shape)) {
        Text *text = value;
        if (text->offset)
            *text = urt_text_from_bytes(context, text->bytes, text->length);
    } else if (shape->operations == &urt_list_operations) {
        List **list = (List **)value;
        if (*list && (*list)->references)
            *list = copy_list(context, *list, shape->parts[0].shape);
    } else if (shape->operations == &urt_map_operations) {
        Map **map = (Map **)value;
        if (*map && (*map)->references)
            *map = copy_map(context, *map, shape);
    } else {
        visit_parts(context, value, shape, urt_value_adopt);
    }
}

void urt_value_keep(Context *context, void *value, const Shape *shape) {
    Text *text = value;
    if (!is_text(shape)) {
        visit_parts(context, value, shape, urt_value_keep);
    } else if (text_pins_block(*text)) {
        Text slice = *text;
        *text = urt_text_from_bytes(context, slice.bytes, slice.length);
        text_release(context, slice);
    }
}
