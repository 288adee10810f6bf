// Lays the rows of a benchmark out as Arrow columns. The memory is the rows', so releasing a column
// only marks it as released.
#include "cli/bench/bench.h"

#include <stdio.h>

enum { MAX_SCALE = 18, FORMAT_SIZE = 16 };

typedef struct {
    Rows *rows;
    size_t position;
    size_t length;
} Column;

static const uro_value *cell(Column column, size_t row) {
    const Rows *rows = column.rows;
    return &rows->values[row % rows->count * rows->width + column.position];
}

static void release_schema(struct ArrowSchema *schema) {
    schema->release = NULL;
}

static void release_array(struct ArrowArray *array) {
    array->release = NULL;
}

// A bit for each row that has a value, or with `of_truth` for each that is true.
static uint8_t *make_bits(Column column, bool of_truth) {
    uint8_t *bits = allocate(&column.rows->blocks, (column.length + 7) / 8, 1);
    for (size_t i = 0; i < column.length; i++)
        if (cell(column, i)->type != URO_NONE && (!of_truth || cell(column, i)->as.logic))
            bits[i / 8] |= 1 << i % 8;
    return bits;
}

static uint64_t *make_words(Column column) {
    uint64_t *words = allocate(&column.rows->blocks, column.length, sizeof *words);
    for (size_t i = 0; i < column.length; i++)
        words[i] = cell(column, i)->as.words[0];
    return words;
}

// Returns NULL if a Number has too many digits.
static __int128 *make_decimals(Column column, const char **format) {
    uint64_t scale = 0;
    for (size_t i = 0; i < column.length; i++)
        if (cell(column, i)->as.number.scale > scale)
            scale = cell(column, i)->as.number.scale;
    if (scale > MAX_SCALE)
        return NULL;
    __int128 *decimals = allocate(&column.rows->blocks, column.length, sizeof *decimals);
    for (size_t i = 0; i < column.length; i++) {
        decimals[i] = cell(column, i)->as.number.coefficient;
        for (uint64_t place = cell(column, i)->as.number.scale; place < scale; place++)
            decimals[i] *= 10;
    }
    char *text = allocate(&column.rows->blocks, FORMAT_SIZE, 1);
    snprintf(text, FORMAT_SIZE, "d:38,%d", (int)scale);
    *format = text;
    return decimals;
}

static int64_t *make_texts(Column column, const void **data) {
    int64_t *offsets = allocate(&column.rows->blocks, column.length + 1, sizeof *offsets);
    for (size_t i = 0; i < column.length; i++)
        offsets[i + 1] = offsets[i] + (int64_t)cell(column, i)->as.text.length;
    char *bytes = allocate(&column.rows->blocks, (size_t)offsets[column.length], 1);
    for (size_t i = 0; i < column.length; i++)
        if (offsets[i + 1] > offsets[i])
            memcpy(bytes + offsets[i], cell(column, i)->as.text.bytes,
                   cell(column, i)->as.text.length);
    *data = bytes;
    return offsets;
}

static bool make_column(Column column, struct ArrowSchema *schema, struct ArrowArray *array) {
    static const char *const formats[] = {
        [URO_LOGIC] = "b",      [URO_INTEGER] = "l",       [URO_REAL] = "g", [URO_TIME] = "tss:",
        [URO_DURATION] = "tDm", [URO_INSTANT] = "tss:UTC", [URO_TEXT] = "U",
    };
    const uro_parameter *input = uro_input_at(column.rows->function, column.position);
    uro_type type = single_type(input);
    if (type == URO_NONE)
        return false;
    const void **buffers = (const void **)allocate(&column.rows->blocks, 3, sizeof *buffers);
    *schema = (struct ArrowSchema){.format = formats[type],
                                   .name = input->name,
                                   .flags = ARROW_FLAG_NULLABLE,
                                   .release = release_schema};
    *array = (struct ArrowArray){.length = (int64_t)column.length,
                                 .n_buffers = type == URO_TEXT ? 3 : 2,
                                 .buffers = buffers,
                                 .release = release_array};
    for (size_t i = 0; i < column.length; i++)
        array->null_count += cell(column, i)->type == URO_NONE;
    buffers[0] = array->null_count ? make_bits(column, false) : NULL;
    if (type == URO_LOGIC)
        buffers[1] = make_bits(column, true);
    else if (type == URO_NUMBER)
        buffers[1] = make_decimals(column, &schema->format);
    else if (type == URO_TEXT)
        buffers[1] = make_texts(column, &buffers[2]);
    else
        buffers[1] = make_words(column);
    return buffers[1] != NULL;
}

const uro_parameter *make_batch(Batch *batch, Rows *rows, size_t length) {
    Blocks *blocks = &rows->blocks;
    batch->schema = (struct ArrowSchema){
        .format = "+s",
        .n_children = (int64_t)rows->width,
        .children = (struct ArrowSchema **)allocate(blocks, rows->width, sizeof(void *)),
        .release = release_schema,
    };
    batch->array = (struct ArrowArray){
        .length = (int64_t)length,
        .n_buffers = 1,
        .buffers = (const void **)allocate(blocks, 1, sizeof(void *)),
        .n_children = (int64_t)rows->width,
        .children = (struct ArrowArray **)allocate(blocks, rows->width, sizeof(void *)),
        .release = release_array,
    };
    for (size_t i = 0; i < rows->width; i++) {
        batch->schema.children[i] = allocate(blocks, 1, sizeof(struct ArrowSchema));
        batch->array.children[i] = allocate(blocks, 1, sizeof(struct ArrowArray));
        if (!make_column((Column){rows, i, length}, batch->schema.children[i],
                         batch->array.children[i]))
            return uro_input_at(rows->function, i);
    }
    return NULL;
}
