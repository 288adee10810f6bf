// What the files that run a batch share: batch.c plans it, input.c reads the host's columns,
// partition.c computes the rows and output.c hands the result over.
#ifndef URO_JIT_ARROW_BATCH_H
#define URO_JIT_ARROW_BATCH_H

#include "ir/batch/plan.h"
#include "jit/api/context.h"
#include "runtime/host/batch.h"

// Zeroed memory, aligned as Arrow recommends.
typedef struct {
    char *bytes;
    size_t mapped; // 0 if it is from malloc
} Buffer;

// The buffers of a result, in Arrow's order.
enum { BUFFER_VALIDITY, BUFFER_VALUES, BUFFER_BYTES, BUFFER_COUNT };

typedef struct {
    const struct ArrowArray *array; // NULL if the input is not used
    int64_t offset;                 // in its buffers, of the batch's first row
    bool is_optional;
} Source;

typedef struct Batch Batch;

// The rows that one thread computes. All but the last are whole blocks, so no two share a byte.
typedef struct {
    Batch *batch;
    int64_t first, end;
    Context *runtime; // `own`, or the caller's if there is only one partition
    Context own;
    pthread_t thread;
    bool has_thread;
    void (*work)(void *partition);

    BatchBlock block;
    int64_t block_start;
    uint8_t *flags; // BLOCK_ROWS bytes for `valid`, for a Logic result, and twice for each input
    bool speculates;
    bool has_failed;

    int64_t null_count;
    int64_t true_count;
    int64_t output_start; // of its positions or its bytes, once all partitions are counted
} Partition;

struct Batch {
    uro_context *context;
    const struct ArrowArray *array;
    const Function *expression;
    ColumnFormat *formats; // by input, as `sources` is
    Source *sources;
    bool is_filter;
    int64_t first_row;

    const BatchKernel *kernel;
    bool sees_world; // the kernel reads the clock, or does more than compute
    TypeKind result;
    int scale;
    bool is_large; // its texts need offsets of 64 bits

    // What the kernel's results go to: bits for a Logic, and the lengths of texts.
    Buffer computed;
    Buffer buffers[BUFFER_COUNT];
    Partition *partitions;
    int partition_count;
};

// ---- input.c

// Fills `formats` and `sources`, or refuses the batch.
uro_status match_columns(Batch *batch, const struct ArrowSchema *schema);

// Points the partition's block at its rows.
void load_block(Partition *partition);

// ---- output.c

bool allocate_buffer(Buffer *buffer, size_t size);
void free_buffer(Buffer *buffer);

// The bytes that a kernel stores for a row, or 0 if Arrow has no column for the type.
int result_width(TypeKind kind);

// Moves the result out of the batch. False if memory ran out.
bool export_result(Batch *batch, struct ArrowSchema *schema, struct ArrowArray *array);

// ---- partition.c

// False if memory ran out. `close_partitions` is needed either way.
bool open_partitions(Batch *batch, int most_threads);
void close_partitions(Batch *batch);

// Returns when `work` has been done for every Partition.
void for_each_partition(Batch *batch, void (*work)(void *partition));
void compute_partition(void *data);

#endif
