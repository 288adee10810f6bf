// Matches the columns of an Arrow struct array to an expression's inputs, and lays out one block
// of their rows for a kernel. A row is at the struct's offset plus the child's own.
#include "jit/arrow/batch.h"

// What stands for the values of an empty dictionary, as a null row reads the first.
static const uint64_t no_values[4];

static bool is_sound(const struct ArrowArray *array, int64_t least_buffers) {
    return array && array->length >= 0 && array->offset >= 0 &&
           array->length <= INT64_MAX / 32 - array->offset && array->n_buffers >= least_buffers &&
           array->buffers && (array->null_count <= 0 || array->buffers[0]);
}

static bool has_buffers(const struct ArrowArray *array, ColumnKind kind, int64_t least_length,
                        bool is_read) {
    if (!array || array->length < least_length)
        return false;
    if (kind == COLUMN_NULL)
        return true;
    bool is_text = kind == COLUMN_TEXT || kind == COLUMN_TEXT_VIEW;
    return is_sound(array, is_text ? 3 : 2) && (!is_read || array->buffers[1]);
}

static const char *format_of(const struct ArrowSchema *field) {
    return field->format ? field->format : "";
}

// Sets the source's `indices` and `values`. A batch without rows needs no dictionary.
static uro_status match_dictionary(Batch *batch, Source *source, const struct ArrowSchema *field) {
    static const void *no_buffers[3];
    static const struct ArrowArray empty = {.n_buffers = 3, .buffers = no_buffers};
    source->indices = parse_column_format(format_of(field));
    if (source->indices.kind != COLUMN_SIGNED && source->indices.kind != COLUMN_UNSIGNED)
        return refuse_call(
            batch->context, URO_USAGE_ERROR,
            "column `%s` has indices of the Arrow format \"%s\", which are no integers",
            field->name, format_of(field));
    if (field->dictionary->dictionary)
        return refuse_call(batch->context, URO_USAGE_ERROR,
                           "column `%s` has a dictionary in its dictionary, which is not supported",
                           field->name);
    source->values = source->array ? source->array->dictionary : NULL;
    if (!source->values && !batch->array->length)
        source->values = &empty;
    if (!source->values)
        return refuse_call(batch->context, URO_USAGE_ERROR, "column `%s` lacks its dictionary",
                           field->name);
    if (source->values->length > INT32_MAX)
        return refuse_call(batch->context, URO_USAGE_ERROR,
                           "column `%s` has a dictionary of 2^31 values or more", field->name);
    return URO_OK;
}

static uro_status match_format(Batch *batch, int input, const struct ArrowSchema *field) {
    const Type *type = batch->expression->parameters.items[input]->type;
    const char *text = format_of(field->dictionary ? field->dictionary : field);
    const char *what = field->dictionary ? "a dictionary of " : "";
    ColumnFormat format = parse_column_format(text);
    if (format.kind == COLUMN_UNUSED)
        return refuse_call(batch->context, URO_USAGE_ERROR,
                           "column `%s` has %sthe Arrow format \"%s\", which is not supported",
                           field->name, what, text);
    const char *instead = types_instead(format, text, optional_member(type)->kind);
    // pandas makes up a type for a categorical without categories.
    if (instead && field->dictionary && !batch->sources[input].values->length)
        format = (ColumnFormat){.kind = COLUMN_NULL};
    else if (instead)
        return refuse_call(
            batch->context, URO_USAGE_ERROR,
            "column `%s` has %sthe Arrow format \"%s\", which is read as %s, but the "
            "input is declared as %s%s",
            field->name, what, text, instead, type->name,
            strcmp(text, "g") == 0 ? "; that is float64, which pandas gives to a column of "
                                     "integers with a gap and to an empty one"
                                   : "");
    format.is_dictionary = field->dictionary && format.kind != COLUMN_NULL;
    batch->formats[input] = format;
    return URO_OK;
}

static uro_status match_column(Batch *batch, int input, const struct ArrowSchema *field,
                               const struct ArrowArray *array) {
    const Type *type = batch->expression->parameters.items[input]->type;
    Source *source = &batch->sources[input];
    *source =
        (Source){.array = array, .values = array, .is_optional = optional_member(type) != type};
    uro_status status = field->dictionary ? match_dictionary(batch, source, field) : URO_OK;
    if (status == URO_OK)
        status = match_format(batch, input, field);
    if (status != URO_OK)
        return status;
    const struct ArrowArray *rows = batch->array;
    ColumnKind kind = batch->formats[input].kind;
    if (!has_buffers(array, field->dictionary ? source->indices.kind : kind,
                     rows->offset + rows->length, rows->length) ||
        (field->dictionary && !has_buffers(source->values, kind, 0, source->values->length)))
        return refuse_call(batch->context, URO_USAGE_ERROR,
                           "column `%s` lacks a buffer or is shorter than the batch", field->name);
    source->offset = rows->offset + array->offset;
    source->is_all_null = kind == COLUMN_NULL;
    source->has_nulls = source->is_all_null || has_nulls(array) || has_nulls(source->values);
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

static void mask_nulls(uint8_t *bytes, const struct ArrowArray *array, int64_t offset,
                       int64_t count) {
    if (has_nulls(array))
        mask_bytes(bytes, array->buffers[0], offset, count);
}

static BlockColumn values_from(const struct ArrowArray *array, ColumnFormat format,
                               int64_t offset) {
    BlockColumn column = {.values = array->length
                                        ? (const char *)array->buffers[1] + offset * format.width
                                        : (const char *)no_values};
    if (format.kind == COLUMN_TEXT)
        column.data = array->buffers[2] ? array->buffers[2] : "";
    if (format.kind == COLUMN_TEXT_VIEW)
        column.data = &array->buffers[2];
    return column;
}

// `room` is BLOCK_ROWS bytes for a Logic, and as many for `present`.
static void load_column(Partition *partition, int input, uint8_t *room) {
    const Source *source = &partition->batch->sources[input];
    ColumnFormat format = partition->batch->formats[input];
    BatchBlock *block = &partition->block;
    BlockColumn *column = &block->columns[input];
    Decoder *decoder = partition->decoders[input];
    int64_t offset = source->offset + partition->block_start, count = block->count;
    if (format.kind == COLUMN_BOOL || format.kind == COLUMN_NULL)
        *column = (BlockColumn){.values = room};
    else
        *column = values_from(source->values, format, decoder ? source->values->offset : offset);

    uint8_t *present =
        source->is_optional ? memset(room + BLOCK_ROWS, 1, BLOCK_ROWS) : block->valid;
    column->present = present;
    if (source->is_all_null && !decoder)
        memset(present, 0, BLOCK_ROWS);
    else
        mask_nulls(present, source->array, offset, count);
    if (decoder)
        decode_block(decoder, source, offset, count, present, column);
    if (format.kind == COLUMN_BOOL && decoder)
        decode_bits(decoder, source, count, room);
    else if (format.kind == COLUMN_BOOL)
        mask_bytes(memset(room, 1, BLOCK_ROWS), source->array->buffers[1], offset, count);
}

const Variable *load_block(Partition *partition) {
    const Batch *batch = partition->batch;
    BatchBlock *block = &partition->block;
    int input_count = batch->expression->parameters.count;
    memset(block->valid, 1, BLOCK_ROWS);
    mask_nulls(block->valid, batch->array, batch->array->offset + partition->block_start,
               block->count);
    for (int i = 0; i < input_count; i++)
        if (batch->sources[i].array)
            load_column(partition, i, partition->flags + (size_t)(i + 1) * 2 * BLOCK_ROWS);
    const Variable *stray = NULL;
    for (int i = 0; i < input_count; i++) {
        const Decoder *decoder = partition->decoders[i];
        int64_t row = decoder ? first_stray_row(decoder, block->valid, block->count) : block->count;
        if (row < block->count)
            stray = batch->expression->parameters.items[i];
        block->count = row;
    }
    return stray;
}
