// Matches the columns of an Arrow struct array to an expression's inputs, and lays out one block
// of their rows for a kernel. A row is at the struct's offset plus the child's own.
#include "jit/arrow/batch.h"

#include <stdlib.h>

enum { DAY = 86400, THOUSAND = 1000, MILLION = 1000000, BILLION = 1000000000 };

// A format that ends in a colon is followed by a zone.
static const struct {
    const char *text;
    ColumnFormat format;
} known_formats[] = {
    {"b", {COLUMN_BOOL, 1, 0, 1, 1}},
    {"c", {COLUMN_SIGNED, 1, 0, 1, 1}},
    {"s", {COLUMN_SIGNED, 2, 0, 1, 1}},
    {"i", {COLUMN_SIGNED, 4, 0, 1, 1}},
    {"l", {COLUMN_SIGNED, 8, 0, 1, 1}},
    {"C", {COLUMN_UNSIGNED, 1, 0, 1, 1}},
    {"S", {COLUMN_UNSIGNED, 2, 0, 1, 1}},
    {"I", {COLUMN_UNSIGNED, 4, 0, 1, 1}},
    {"L", {COLUMN_UNSIGNED, 8, 0, 1, 1}},
    {"f", {COLUMN_FLOAT, 4, 0, 1, 1}},
    {"g", {COLUMN_FLOAT, 8, 0, 1, 1}},
    {"u", {COLUMN_TEXT, 4, 0, 1, 1}},
    {"U", {COLUMN_TEXT, 8, 0, 1, 1}},
    {"vu", {COLUMN_TEXT_VIEW, 16, 0, 1, 1}},
    {"tdD", {COLUMN_TIME, 4, 0, DAY, 1}},
    {"tdm", {COLUMN_TIME, 8, 0, 1, THOUSAND}},
    {"tss:", {COLUMN_TIME, 8, 0, 1, 1}},
    {"tsm:", {COLUMN_TIME, 8, 0, 1, THOUSAND}},
    {"tsu:", {COLUMN_TIME, 8, 0, 1, MILLION}},
    {"tsn:", {COLUMN_TIME, 8, 0, 1, BILLION}},
    {"tDs", {COLUMN_DURATION, 8, 0, THOUSAND, 1}},
    {"tDm", {COLUMN_DURATION, 8, 0, 1, 1}},
    {"tDu", {COLUMN_DURATION, 8, 0, 1, THOUSAND}},
    {"tDn", {COLUMN_DURATION, 8, 0, 1, MILLION}},
};

// "d:PRECISION,SCALE", which ",BITS" may follow.
static ColumnFormat parse_decimal(const char *text) {
    enum { MAX_SCALE = 1000 };
    char *end = NULL;
    if (strtol(text + 2, &end, 10) < 1 || *end != ',' || !end[1])
        return (ColumnFormat){0};
    long scale = strtol(end + 1, &end, 10);
    long bits = *end == ',' ? strtol(end + 1, &end, 10) : 128;
    if (*end || scale < -MAX_SCALE || scale > MAX_SCALE ||
        (bits != 32 && bits != 64 && bits != 128))
        return (ColumnFormat){0};
    return (ColumnFormat){COLUMN_DECIMAL, (int)bits / 8, (int)scale, 1, 1};
}

// One that is not supported is COLUMN_UNUSED.
static ColumnFormat parse_format(const char *text) {
    if (strncmp(text, "d:", 2) == 0)
        return parse_decimal(text);
    for (size_t i = 0; i < COUNT_OF(known_formats); i++) {
        const char *known = known_formats[i].text;
        size_t length = strlen(known);
        if (strncmp(text, known, length) == 0 && (!text[length] || known[length - 1] == ':'))
            return known_formats[i].format;
    }
    return (ColumnFormat){0};
}

// Returns NULL if the column can be read as this type, and else the types that it can be read as.
static const char *types_instead(ColumnFormat format, const char *text, TypeKind kind) {
    switch (format.kind) {
    case COLUMN_BOOL:
        return kind == TYPE_LOGIC ? NULL : "Logic";
    case COLUMN_FLOAT:
        return kind == TYPE_REAL ? NULL : "Real";
    case COLUMN_DECIMAL:
        return kind == TYPE_NUMBER ? NULL : "Number";
    case COLUMN_TEXT:
    case COLUMN_TEXT_VIEW:
        return kind == TYPE_TEXT ? NULL : "Text";
    case COLUMN_DURATION:
        return kind == TYPE_DURATION ? NULL : "Duration";
    case COLUMN_TIME:
        if (strlen(text) <= strlen("tss:"))
            return kind == TYPE_TIME ? NULL : "Time";
        return kind == TYPE_TIME || kind == TYPE_INSTANT ? NULL : "Instant or Time";
    default:
        return kind == TYPE_INTEGER || kind == TYPE_NUMBER || kind == TYPE_REAL
                   ? NULL
                   : "Integer, Number or Real";
    }
}

static bool is_sound(const struct ArrowArray *array, int64_t least_buffers) {
    return array && array->length >= 0 && array->offset >= 0 &&
           array->length <= INT64_MAX / 32 - array->offset && array->n_buffers >= least_buffers &&
           array->buffers && (array->null_count <= 0 || array->buffers[0]);
}

static uro_status match_column(Batch *batch, int input, const struct ArrowSchema *field,
                               const struct ArrowArray *array) {
    uro_context *context = batch->context;
    const Type *type = batch->expression->parameters.items[input]->type;
    const char *text = field->format ? field->format : "";
    ColumnFormat format = parse_format(text);
    if (field->dictionary)
        return refuse_call(context, URO_USAGE_ERROR,
                           "column `%s` is dictionary-encoded, which is not supported",
                           field->name);
    if (format.kind == COLUMN_UNUSED)
        return refuse_call(context, URO_USAGE_ERROR,
                           "column `%s` has the Arrow format \"%s\", which is not supported",
                           field->name, text);
    const char *instead = types_instead(format, text, optional_member(type)->kind);
    if (instead)
        return refuse_call(context, URO_USAGE_ERROR,
                           "column `%s` has the Arrow format \"%s\", which is read as %s, but the "
                           "input is declared as %s",
                           field->name, text, instead, type->name);
    bool is_text = format.kind == COLUMN_TEXT || format.kind == COLUMN_TEXT_VIEW;
    const struct ArrowArray *rows = batch->array;
    if (!is_sound(array, is_text ? 3 : 2) || array->length < rows->offset + rows->length ||
        (rows->length && !array->buffers[1]))
        return refuse_call(context, URO_USAGE_ERROR,
                           "column `%s` lacks a buffer or is shorter than the batch", field->name);
    batch->formats[input] = format;
    batch->sources[input] =
        (Source){array, rows->offset + array->offset, optional_member(type) != type};
    return URO_OK;
}

static uro_status match_input(Batch *batch, const struct ArrowSchema *schema, int input) {
    const char *name = batch->expression->parameters.items[input]->name->text;
    int64_t found = -1;
    for (int64_t i = 0; i < schema->n_children; i++) {
        const struct ArrowSchema *field = schema->children[i];
        if (!field || !field->name || strcmp(field->name, name) != 0)
            continue;
        if (found >= 0)
            return refuse_call(batch->context, URO_USAGE_ERROR,
                               "the batch has more than one column `%s`", name);
        found = i;
    }
    if (found < 0)
        return refuse_call(batch->context, URO_USAGE_ERROR, "the batch has no column `%s`", name);
    return match_column(batch, input, schema->children[found], batch->array->children[found]);
}

uro_status match_columns(Batch *batch, const struct ArrowSchema *schema) {
    const struct ArrowArray *array = batch->array;
    if (!schema->release || !array->release)
        return refuse_call(batch->context, URO_USAGE_ERROR, "the batch has been released");
    if (!schema->format || strcmp(schema->format, "+s") != 0)
        return refuse_call(batch->context, URO_USAGE_ERROR,
                           "a batch must be a struct array, whose Arrow format is \"+s\"");
    if (!is_sound(array, 1) || array->n_children != schema->n_children ||
        (array->n_children && (!array->children || !schema->children)))
        return refuse_call(batch->context, URO_USAGE_ERROR, "the batch does not match its schema");
    uro_status status = URO_OK;
    for (int i = 0; i < batch->expression->parameters.count && status == URO_OK; i++)
        if (batch->expression->parameters.items[i]->is_read)
            status = match_input(batch, schema, i);
    return status;
}

// Keeps a byte only if its bit is set. Eight go at once, and no bit past the last is read.
static void mask_bytes(uint8_t *bytes, const uint8_t *bits, int64_t offset, int64_t count) {
    int64_t i = 0;
    const uint8_t *next = bits + offset / 8;
    int shift = (int)(offset % 8);
    for (; i + 8 <= count; i += 8, next++) {
        uint64_t eight = (uint8_t)(shift ? (next[0] | next[1] << 8) >> shift : next[0]);
        uint64_t apart = eight * UINT64_C(0x0101010101010101) & UINT64_C(0x8040201008040201);
        uint64_t kept;
        memcpy(&kept, bytes + i, sizeof kept);
        kept &= (apart + UINT64_C(0x7f7f7f7f7f7f7f7f)) >> 7;
        memcpy(bytes + i, &kept, sizeof kept);
    }
    for (; i < count; i++)
        bytes[i] &= bits[(offset + i) / 8] >> (offset + i) % 8;
}

// A `null_count` of -1 means that they have not been counted.
static void mask_nulls(uint8_t *bytes, const struct ArrowArray *array, int64_t offset,
                       int64_t count) {
    if (array->null_count && array->buffers[0])
        mask_bytes(bytes, array->buffers[0], offset, count);
}

static BlockColumn load_column(const struct ArrowArray *array, ColumnFormat format, int64_t offset,
                               int64_t count, uint8_t *room) {
    if (format.kind == COLUMN_BOOL) {
        mask_bytes(memset(room, 1, BLOCK_ROWS), array->buffers[1], offset, count);
        return (BlockColumn){.values = room};
    }
    BlockColumn column = {.values = (const char *)array->buffers[1] + offset * format.width};
    if (format.kind == COLUMN_TEXT)
        column.data = array->buffers[2] ? array->buffers[2] : "";
    if (format.kind == COLUMN_TEXT_VIEW)
        column.data = &array->buffers[2];
    return column;
}

void load_block(Partition *partition) {
    const Batch *batch = partition->batch;
    BatchBlock *block = &partition->block;
    memset(block->valid, 1, BLOCK_ROWS);
    mask_nulls(block->valid, batch->array, batch->array->offset + partition->block_start,
               block->count);
    for (int i = 0; i < batch->expression->parameters.count; i++) {
        const Source *source = &batch->sources[i];
        if (!source->array)
            continue;
        uint8_t *room = partition->flags + (size_t)(i + 1) * 2 * BLOCK_ROWS;
        int64_t offset = source->offset + partition->block_start;
        block->columns[i] =
            load_column(source->array, batch->formats[i], offset, block->count, room);
        if (source->is_optional) {
            uint8_t *present = memset(room + BLOCK_ROWS, 1, BLOCK_ROWS);
            mask_nulls(present, source->array, offset, block->count);
            block->columns[i].present = present;
        } else {
            mask_nulls(block->valid, source->array, offset, block->count);
        }
    }
}
