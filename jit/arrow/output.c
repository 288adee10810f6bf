// Turns what the partitions of a batch have computed into an Arrow array that owns its buffers.
//
// Positions and texts take a second round of the threads, since where a partition's part begins is
// known only when all have finished.
#include "jit/arrow/batch.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, HUGE_PAGE = 2 << 20, FORMAT_SIZE = 16 };

typedef struct {
    const void *pointers[BUFFER_COUNT];
    Buffer buffers[BUFFER_COUNT];
    int64_t narrow_offsets; // how many it has of 32 bits; 0 unless it is utf8
} Owned;

static size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

// Faults on small pages would cost more than most formulas do. The pages are left untouched, for
// the threads to fault in side by side.
static bool map_buffer(Buffer *buffer, size_t size) {
    size = round_up(size, HUGE_PAGE);
    char *start =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return false;
    size_t before = round_up((uintptr_t)start, HUGE_PAGE) - (uintptr_t)start;
    if (before)
        munmap(start, before);
    munmap(start + before + size, HUGE_PAGE - before);
    *buffer = (Buffer){start + before, size};
    madvise(buffer->bytes, size, MADV_HUGEPAGE);
    return true;
}

bool allocate_buffer(Buffer *buffer, size_t size) {
    if (size >= HUGE_PAGE / 2)
        return map_buffer(buffer, size);
    size = round_up(size + 1, ALIGNMENT);
    *buffer = (Buffer){aligned_alloc(ALIGNMENT, size), 0};
    if (buffer->bytes)
        memset(buffer->bytes, 0, size);
    return buffer->bytes != NULL;
}

void free_buffer(Buffer *buffer) {
    if (buffer->mapped)
        munmap(buffer->bytes, buffer->mapped);
    else
        free(buffer->bytes);
    *buffer = (Buffer){0};
}

static const struct {
    const char *format;
    int width;
} results[TYPE_KIND_COUNT] = {
    [TYPE_LOGIC] = {"b", 1},         [TYPE_INTEGER] = {"l", 8}, [TYPE_NUMBER] = {"d:38,", 16},
    [TYPE_REAL] = {"g", 8},          [TYPE_TIME] = {"tss:", 8}, [TYPE_DURATION] = {"tDm", 8},
    [TYPE_INSTANT] = {"tss:UTC", 8}, [TYPE_TEXT] = {"u", 8},
};

int result_width(TypeKind kind) {
    return results[kind].width;
}

static void list_positions(void *data) {
    const Partition *partition = data;
    const uint64_t *words = (const uint64_t *)partition->batch->computed.bytes;
    int64_t *out =
        (int64_t *)partition->batch->buffers[BUFFER_VALUES].bytes + partition->output_start;
    int64_t first_row = partition->batch->first_row;
    for (int64_t row = partition->first; row < partition->end; row += 64)
        for (uint64_t bits = words[row / 64]; bits; bits &= bits - 1)
            *out++ = first_row + row + __builtin_ctzll(bits);
}

static void gather_texts(void *data) {
    const Partition *partition = data;
    const Batch *batch = partition->batch;
    const int64_t *lengths = (const int64_t *)batch->computed.bytes;
    void *offsets = batch->buffers[BUFFER_VALUES].bytes;
    int64_t end = partition->output_start;
    if (partition->block.length)
        memcpy(batch->buffers[BUFFER_BYTES].bytes + end, partition->block.bytes,
               partition->block.length);
    for (int64_t row = partition->first; row < partition->end; row++) {
        end += lengths[row];
        if (batch->is_large)
            ((int64_t *)offsets)[row + 1] = end;
        else
            ((int32_t *)offsets)[row + 1] = (int32_t)end;
    }
}

// Returns the length of the result, or -1 if memory ran out.
static int64_t fill_buffers(Batch *batch) {
    int64_t length = batch->array->length;
    int64_t total = 0;
    for (Partition *partition = batch->partitions;
         partition < batch->partitions + batch->partition_count; partition++) {
        partition->output_start = total;
        total += batch->is_filter ? partition->true_count : (int64_t)partition->block.length;
    }
    Buffer *values = &batch->buffers[BUFFER_VALUES];
    if (batch->is_filter) {
        if (!allocate_buffer(values, (size_t)total * sizeof(int64_t)))
            return -1;
        for_each_partition(batch, list_positions);
        return total;
    }
    if (batch->result == TYPE_TEXT) {
        batch->is_large = total > INT32_MAX;
        if (!allocate_buffer(values, (size_t)(length + 1) * (batch->is_large ? 8 : 4)) ||
            !allocate_buffer(&batch->buffers[BUFFER_BYTES], (size_t)total))
            return -1;
        for_each_partition(batch, gather_texts);
        return length;
    }
    *values = batch->computed;
    batch->computed = (Buffer){0};
    return length;
}

static void release_schema(struct ArrowSchema *schema) {
    free(schema->private_data);
    schema->release = NULL;
}

static void release_array(struct ArrowArray *array) {
    Owned *owned = array->private_data;
    for (int i = 0; i < BUFFER_COUNT; i++)
        free_buffer(&owned->buffers[i]);
    free(owned);
    array->release = NULL;
}

static void write_format(const Batch *batch, char format[FORMAT_SIZE]) {
    const char *text = results[batch->is_filter ? TYPE_INTEGER : batch->result].format;
    if (batch->result == TYPE_NUMBER)
        (void)snprintf(format, FORMAT_SIZE, "%s%d", text, batch->scale);
    else
        (void)snprintf(format, FORMAT_SIZE, "%s", batch->is_large ? "U" : text);
}

bool export_result(Batch *batch, struct ArrowSchema *schema, struct ArrowArray *array) {
    int64_t length = fill_buffers(batch);
    char *format = malloc(FORMAT_SIZE);
    Owned *owned = malloc(sizeof *owned);
    if (length < 0 || !format || !owned) {
        free(format);
        free(owned);
        return false;
    }
    int64_t null_count = 0;
    for (int i = 0; i < batch->partition_count; i++)
        null_count += batch->partitions[i].null_count;
    if (!null_count)
        free_buffer(&batch->buffers[BUFFER_VALIDITY]);
    for (int i = 0; i < BUFFER_COUNT; i++) {
        owned->buffers[i] = batch->buffers[i];
        owned->pointers[i] = batch->buffers[i].bytes;
        batch->buffers[i] = (Buffer){0};
    }
    owned->narrow_offsets = batch->result == TYPE_TEXT && !batch->is_large ? length + 1 : 0;
    write_format(batch, format);
    *schema = (struct ArrowSchema){.format = format,
                                   .name = "",
                                   .flags = batch->is_filter ? 0 : ARROW_FLAG_NULLABLE,
                                   .release = release_schema,
                                   .private_data = format};
    *array = (struct ArrowArray){.length = length,
                                 .null_count = null_count,
                                 .n_buffers = batch->result == TYPE_TEXT ? 3 : 2,
                                 .buffers = owned->pointers,
                                 .release = release_array,
                                 .private_data = owned};
    return true;
}

uro_status uro_widen_texts(struct ArrowSchema *schema, struct ArrowArray *chunk) {
    if ((schema && schema->release != release_schema) || (chunk && chunk->release != release_array))
        return URO_USAGE_ERROR;
    Owned *owned = chunk ? chunk->private_data : NULL;
    if (owned && owned->narrow_offsets) {
        Buffer *offsets = &owned->buffers[BUFFER_VALUES], wide;
        if (!allocate_buffer(&wide, (size_t)owned->narrow_offsets * sizeof(int64_t)))
            return URO_RUN_ERROR;
        for (int64_t i = 0; i < owned->narrow_offsets; i++)
            ((int64_t *)wide.bytes)[i] = ((const int32_t *)offsets->bytes)[i];
        free_buffer(offsets);
        *offsets = wide;
        owned->pointers[BUFFER_VALUES] = wide.bytes;
        owned->narrow_offsets = 0;
    }
    if (schema && strcmp(schema->format, "u") == 0)
        schema->format = "U";
    return URO_OK;
}
