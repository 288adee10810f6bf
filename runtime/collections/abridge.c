// A composite value is written by its own `append`, with a stand-in for each part's shape. That
// passes on what has been written so far, and goes on with the part.
#include "runtime/collections/abridge.h"

#include "runtime/collections/list.h"
#include "runtime/collections/nested.h"
#include "runtime/core/heap.h"
#include "runtime/text/bytes_value.h"
#include "runtime/text/text.h"

typedef struct {
    Context *context;
    char *buffer;
    size_t room, length;
    Map *lengths; // of the shared lists and maps so far, by their addresses; NULL before the first
} Writer;

typedef struct {
    Shape shape; // first, so that `append_part` can reach the rest
    const Shape *real;
    Writer *writer;
} StandIn;

typedef struct {
    int64_t address;
    size_t length;
} Known;

static const Shape lengths_shape = {
    .part_count = 2,
    .parts = (ShapePart[]){{&urt_integer_shape, NULL, offsetof(Known, address)},
                           {&urt_integer_shape, NULL, offsetof(Known, length)}}};

static bool is_full(const Writer *writer) {
    return writer->length >= writer->room;
}

static void add_length(Writer *writer, size_t length) {
    writer->length += length;
    if (writer->length > TEXT_MAX_LENGTH)
        urt_text_fail_too_long(writer->context);
}

static void add_text(Writer *writer, Text text) {
    size_t rest = is_full(writer) ? 0 : writer->room - writer->length;
    if (rest)
        bytes_copy(writer->buffer + writer->length, text.bytes,
                   text.length < rest ? text.length : rest);
    add_length(writer, text.length);
}

static void take_text(Writer *writer, Text taken) {
    add_text(writer, taken);
    text_release(writer->context, taken);
}

static void add_whole(Writer *writer, const void *value, const Shape *shape) {
    take_text(writer, shape->operations->append(writer->context, TEXT_LITERAL(""), value, shape));
}

static void add_value(Writer *writer, const void *value, const Shape *shape);

static Text append_part(Context *context, Text taken, const void *value, const Shape *shape) {
    (void)context;
    const StandIn *stand_in = (const StandIn *)shape;
    take_text(stand_in->writer, taken);
    add_value(stand_in->writer, value, stand_in->real);
    return TEXT_LITERAL("");
}

static void add_parts(Writer *writer, const void *value, const Shape *shape) {
    static const Operations operations = {.append = append_part};
    size_t count = (size_t)shape->part_count, size = count * (sizeof(StandIn) + sizeof(ShapePart));
    StandIn *stand_ins = urt_allocate(writer->context, size);
    ShapePart *parts = (ShapePart *)(stand_ins + count);
    for (size_t i = 0; i < count; i++) {
        const Shape *real = shape->parts[i].shape;
        stand_ins[i] = (StandIn){{.operations = &operations, .size = real->size}, real, writer};
        parts[i] = shape->parts[i];
        parts[i].shape = &stand_ins[i].shape;
    }
    Shape whole = *shape;
    whole.parts = parts;
    add_whole(writer, value, &whole);
    urt_free(writer->context, stand_ins, size);
}

static void add_shared(Writer *writer, const void *value, const Shape *shape) {
    int64_t address = *(const intptr_t *)value;
    if (!writer->lengths)
        writer->lengths = urt_map_new(writer->context, &lengths_shape);
    const Known *known = (const Known *)urt_map_find_word(writer->lengths, address);
    if (known && is_full(writer)) {
        add_length(writer, known->length);
        return;
    }
    size_t before = writer->length;
    add_parts(writer, value, shape);
    ((Known *)urt_map_insert(writer->context, writer->lengths, &address, &lengths_shape))->length =
        writer->length - before;
}

static bool is_shared(const void *value, const Shape *shape) {
    return shape->operations == &urt_list_operations
               ? (*(const List *const *)value)->references != 1
               : shape->operations == &urt_map_operations &&
                     (*(const Map *const *)value)->references != 1;
}

static void add_value(Writer *writer, const void *value, const Shape *shape) {
    if (shape == &urt_text_shape)
        add_text(writer, *(const Text *)value);
    else if (shape == &urt_bytes_shape && is_full(writer))
        add_length(writer, (size_t)urt_bytes_text_length(*(const Text *)value));
    else if (is_shared(value, shape))
        add_shared(writer, value, shape);
    else if (shape->operations->equal == urt_nested_equal)
        add_parts(writer, value, shape);
    else
        add_whole(writer, value, shape);
}

size_t urt_value_abridge(Context *context, const void *value, const Shape *shape, char *buffer,
                         size_t room) {
    Writer writer = {.context = context, .buffer = buffer, .room = room};
    add_value(&writer, value, shape);
    if (writer.lengths)
        urt_map_free(context, writer.lengths, &lengths_shape);
    return writer.length;
}
