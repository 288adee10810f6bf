// What the files that run a batch share: batch.c plans it with scale.c, input.c reads the host's
// columns with format.c and dictionary.c, partition.c computes the rows and output.c hands the
// result over.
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
    const struct ArrowArray *array;  // NULL if the input is not used
    int64_t offset;                  // in its buffers, of the batch's first row
    const struct ArrowArray *values; // its dictionary, or else `array`
    ColumnFormat indices;            // COLUMN_UNUSED without a dictionary
    bool is_optional;
    bool is_all_null; // `values` may then have no buffers
    bool has_nulls;   // or may have
} Source;

// One partition's state for a dictionary column.
typedef struct Decoder Decoder;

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
    Decoder **decoders; // by input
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

// A `null_count` of -1 means that they have not been counted.
static inline bool has_nulls(const struct ArrowArray *array) {
    return array->null_count && array->buffers[0];
}

// ---- format.c

// One that is not supported is COLUMN_UNUSED.
ColumnFormat parse_column_format(const char *text);

// Returns NULL if the column can be read as this type, and else the types that it can be read as.
const char *types_instead(ColumnFormat format, const char *text, TypeKind kind);

// ---- scale.c

int choose_result_scale(Arena *arena, const Program *program, const ColumnFormat *formats);

// ---- dictionary.c

// NULL if memory ran out.
Decoder *open_decoder(const Source *source, int64_t test_count, int64_t rows);
void close_decoder(Decoder *decoder);

// Sets the column's positions, places and answers, and clears `present` where a value is null.
void decode_block(Decoder *decoder, const Source *source, int64_t offset, int64_t count,
                  uint8_t *present, BlockColumn *column);

// These are for the block that was decoded last. The first spreads a dictionary of bools into
// bytes. The second finds a valid row whose index is outside the dictionary, or gives `count`.
void decode_bits(const Decoder *decoder, const Source *source, int64_t count, uint8_t *bytes);
int64_t first_stray_row(const Decoder *decoder, const uint8_t *valid, int64_t count);

// ---- input.c

// Fills `formats` and `sources`, or refuses the batch.
uro_status match_columns(Batch *batch, const struct ArrowSchema *schema);

// Points the partition's block at its rows. If one has an index outside its dictionary, the block
// is cut short before it, and the input is returned. Otherwise the result is NULL.
const Variable *load_block(Partition *partition);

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
