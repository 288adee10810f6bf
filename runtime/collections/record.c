// Records as the generic parts of the runtime see them: each operation goes through the fields.
#include "runtime/collections/nested.h"
#include "runtime/core/stack.h"
#include "runtime/text/text.h"

static void retain_record(const void *value, const Shape *shape) {
    for (int64_t index = 0; index < shape->part_count; index++)
        shape_retain((const char *)value + shape->parts[index].offset, shape->parts[index].shape);
}

static void release_record(Context *context, const void *value, const Shape *shape) {
    for (int64_t index = 0; index < shape->part_count; index++)
        shape_release(context, (const char *)value + shape->parts[index].offset,
                      shape->parts[index].shape);
}

static Text append_record(Context *context, Text text, const void *value, const Shape *shape) {
    urt_check_nesting(context);
    text = text_append_string(context, text, shape->name);
    text = text_append_string(context, text, "(");
    for (int64_t index = 0; index < shape->part_count; index++) {
        const ShapePart *field = &shape->parts[index];
        if (!field->name) // the source of a table's row, which comes last
            break;
        if (index > 0)
            text = text_append_string(context, text, ", ");
        text = text_append_string(context, text, field->name);
        text = text_append_string(context, text, " = ");
        text = field->shape->operations->append(context, text, (const char *)value + field->offset,
                                                field->shape);
    }
    return text_append_string(context, text, ")");
}

const Operations urt_record_operations = {
    .retain = retain_record,
    .release = release_record,
    .equal = urt_nested_equal,
    .hash = urt_nested_hash,
    .append = append_record,
};
