// Splits a batch into partitions, and computes each block by block on a thread of its own.
//
// The calling thread only keeps watch over the others: it hands on a cancellation or the end of the
// time limit. A partition that fails stops those after it, but not those before, whose errors win.
#include "jit/arrow/batch.h"
#include "runtime/core/thread.h"

#include <emmintrin.h>
#include <errno.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

// Fewer rows would not repay starting a thread.
enum { LEAST_PARTITION = 32 * BLOCK_ROWS };

enum { WATCH_NANOSECONDS = 2000000, SECOND = 1000000000, STACK_SIZE = 8 << 20 };

static int count_partitions(int64_t length, int most_threads) {
    int64_t worthwhile = length / LEAST_PARTITION;
    if (worthwhile <= 1)
        return 1;
    cpu_set_t cpus;
    if (!most_threads)
        most_threads = sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? CPU_COUNT(&cpus) : 1;
    return worthwhile < most_threads ? (int)worthwhile : most_threads;
}

static void open_own_runtime(Partition *partition, const Context *caller) {
    partition->runtime = &partition->own;
    open_runtime(partition->runtime, partition->batch->context->script);
    partition->own.heap.limit = caller->heap.limit;
    partition->own.time_limit = caller->time_limit;
    partition->own.clock = caller->clock;
    urt_begin_call(partition->runtime); // so that no later call forgets an interrupt
}

static bool open_decoders(Partition *partition) {
    const Batch *batch = partition->batch;
    int inputs = batch->expression->parameters.count;
    partition->decoders = (Decoder **)calloc((size_t)inputs + 1, sizeof(Decoder *));
    for (int i = 0; partition->decoders && i < inputs; i++) {
        if (batch->sources[i].indices.kind == COLUMN_UNUSED)
            continue;
        partition->decoders[i] = open_decoder(&batch->sources[i], batch->kernel->test_counts[i],
                                              partition->end - partition->first);
        if (!partition->decoders[i])
            return false;
    }
    return partition->decoders != NULL;
}

bool open_partitions(Batch *batch, int most_threads) {
    int64_t length = batch->array->length;
    int count = count_partitions(length, most_threads);
    int64_t blocks = (length + BLOCK_ROWS - 1) / BLOCK_ROWS;
    size_t inputs = (size_t)batch->expression->parameters.count;
    batch->partitions = calloc((size_t)count, sizeof *batch->partitions);
    for (int i = 0; batch->partitions && i < count; i++) {
        Partition *partition = &batch->partitions[batch->partition_count++];
        partition->batch = batch;
        partition->first = blocks * i / count * BLOCK_ROWS;
        partition->end = i == count - 1 ? length : blocks * (i + 1) / count * BLOCK_ROWS;
        partition->runtime = &batch->context->runtime;
        if (count > 1)
            open_own_runtime(partition, partition->runtime);
        partition->block.valid = partition->flags = calloc(inputs + 1, (size_t)2 * BLOCK_ROWS);
        partition->block.columns = calloc(inputs + 1, sizeof(BlockColumn));
        if (!partition->flags || !partition->block.columns || !open_decoders(partition))
            return false;
    }
    return batch->partitions != NULL;
}

void close_partitions(Batch *batch) {
    for (int i = 0; i < batch->partition_count; i++) {
        Partition *partition = &batch->partitions[i];
        if (partition->runtime == &partition->own)
            urt_context_close(partition->runtime);
        for (int input = 0; partition->decoders && input < batch->expression->parameters.count;
             input++)
            close_decoder(partition->decoders[input]);
        free((void *)partition->decoders);
        free(partition->flags);
        free(partition->block.columns);
        free(partition->block.bytes);
    }
    free(batch->partitions);
}

// Writes a bit for each row that is set in both, in whole words, and returns how many are.
static int64_t pack_bits(char *bits, const uint8_t *one, const uint8_t *other, int64_t count) {
    int64_t total = 0;
    for (int64_t row = 0; row < count; row += 64) {
        uint64_t packed = 0;
        for (int i = 0; i < 64; i += 16) {
            __m128i both = _mm_and_si128(_mm_loadu_si128((const __m128i *)(one + row + i)),
                                         _mm_loadu_si128((const __m128i *)(other + row + i)));
            packed |= (uint64_t)_mm_movemask_epi8(_mm_slli_epi64(both, 7)) << i;
        }
        if (count - row < 64)
            packed &= (UINT64_C(1) << (count - row)) - 1;
        memcpy(bits + row / 8, &packed, sizeof packed);
        total += __builtin_popcountll(packed);
    }
    return total;
}

static void compute_block(Partition *partition) {
    const Batch *batch = partition->batch;
    BatchBlock *block = &partition->block;
    int64_t start = partition->block_start;
    const Variable *stray = load_block(partition);
    bool is_logic = batch->result == TYPE_LOGIC;
    void *out = is_logic ? (char *)partition->flags + BLOCK_ROWS
                         : batch->computed.bytes + start * result_width(batch->result);
    if (!partition->speculates || !batch->kernel->speculative(partition->runtime, block, out))
        batch->kernel->general(partition->runtime, block, out);
    if (stray) {
        block->row = block->count;
        urt_fail_at(partition->runtime, 0, "the index in column `%s` is outside its dictionary",
                    stray->name->text);
    }
    if (is_logic)
        partition->true_count +=
            pack_bits(batch->computed.bytes + start / 8, out, block->valid, block->count);
    char *validity = batch->buffers[BUFFER_VALIDITY].bytes;
    if (validity)
        partition->null_count += block->count - pack_bits(validity + start / 8, block->valid,
                                                          block->valid, block->count);
}

static void compute_blocks(Context *runtime, const Argument *unused, void *data) {
    (void)unused;
    Partition *partition = data;
    for (; partition->block_start < partition->end; partition->block_start += BLOCK_ROWS) {
        int64_t rest = partition->end - partition->block_start;
        partition->block.count = rest < BLOCK_ROWS ? rest : BLOCK_ROWS;
        partition->block.row = 0;
        check_interrupt(runtime);
        compute_block(partition);
    }
}

static void prepare_invariants(Context *runtime, const Argument *unused, void *data) {
    (void)unused;
    Partition *partition = data;
    partition->batch->kernel->prepare(runtime, &partition->block, NULL);
}

void compute_partition(void *data) {
    Partition *partition = data;
    Batch *batch = partition->batch;
    const BatchKernel *kernel = batch->kernel;
    EntryPoint entry_point = {
        .body = prepare_invariants, .start = kernel->start, .flags = kernel->flags};
    partition->speculates =
        kernel->speculative &&
        (!kernel->prepare || urt_call(partition->runtime, &entry_point, NULL, partition) == 0);
    partition->block_start = partition->first;
    partition->block.row = -1;
    entry_point.body = compute_blocks;
    partition->has_failed = urt_call(partition->runtime, &entry_point, NULL, partition) != 0;
    if (partition->has_failed)
        for (Partition *later = partition + 1; later < batch->partitions + batch->partition_count;
             later++)
            atomic_fetch_or(&later->runtime->interrupt, INTERRUPT_CANCELLED);
}

static void *enter_thread(void *data) {
    Partition *partition = data;
    partition->work(partition);
    return NULL;
}

static void start_threads(Batch *batch, void (*work)(void *partition)) {
    for (Partition *partition = batch->partitions;
         partition < batch->partitions + batch->partition_count; partition++) {
        partition->work = work;
        partition->has_thread =
            urt_start_thread(&partition->thread, STACK_SIZE, enter_thread, partition) == 0;
    }
}

static void watch_until_done(Batch *batch, const Partition *partition) {
    struct timespec until;
    do {
        int interrupt = atomic_load(&batch->context->runtime.interrupt);
        for (int i = 0; interrupt && i < batch->partition_count; i++)
            atomic_fetch_or(&batch->partitions[i].runtime->interrupt, interrupt);
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += WATCH_NANOSECONDS;
        until.tv_sec += until.tv_nsec / SECOND;
        until.tv_nsec %= SECOND;
    } while (pthread_timedjoin_np(partition->thread, NULL, &until) == ETIMEDOUT);
}

void for_each_partition(Batch *batch, void (*work)(void *partition)) {
    if (batch->partition_count == 1) {
        work(batch->partitions);
        return;
    }
    start_threads(batch, work);
    for (Partition *partition = batch->partitions;
         partition < batch->partitions + batch->partition_count; partition++)
        if (partition->has_thread)
            watch_until_done(batch, partition);
    // What no thread could be had for is done here, where the caller's own Context keeps the
    // limits.
    for (Partition *partition = batch->partitions;
         partition < batch->partitions + batch->partition_count; partition++) {
        if (partition->has_thread)
            continue;
        if (partition->runtime == &partition->own)
            urt_context_close(partition->runtime);
        partition->runtime = &batch->context->runtime;
        work(partition);
        if (partition->has_failed)
            return;
    }
}
