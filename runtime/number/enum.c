// An enumeration's member is an Integer in all but its text.
#include "runtime/number/number.h"
#include "runtime/text/text.h"

static Text append_member(Context *context, Text text, const void *value, const Shape *shape) {
    const ShapePart *member = shape->parts, *last = shape->parts + shape->part_count - 1;
    while (member < last && member->offset != *(const int64_t *)value)
        member++;
    return text_append_string(context, text, member->name);
}

const Operations urt_enum_operations = {
    .equal = urt_integer_shape_equal,
    .hash = urt_integer_shape_hash,
    .compare = urt_integer_shape_compare,
    .append = append_member,
};
