// Splits a batch into shares, and computes each block by block on a thread of its own.
//
// The calling thread only keeps watch over the others: it hands on a cancellation or the end of the
// time limit. A share that fails stops those after it, but not those before, whose errors win.
#include "jit/arrow/batch.h"

#include <emmintrin.h>
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

// Fewer rows would not repay starting a thread.
enum { LEAST_SHARE = 32 * BLOCK_ROWS };

enum { WATCH_NANOSECONDS = 2000000, SECOND = 1000000000, STACK_SIZE = 8 << 20 };

static int count_shares(int64_t length, int most_threads) {
    int64_t worthwhile = length / LEAST_SHARE;
    if (worthwhile <= 1)
        return 1;
    cpu_set_t cpus;
    if (!most_threads)
        most_threads = sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? CPU_COUNT(&cpus) : 1;
    return worthwhile < most_threads ? (int)worthwhile : most_threads;
}

static void open_own_runtime(Share *share, const Context *caller) {
    share->runtime = &share->own;
    open_runtime(share->runtime, share->batch->context->script);
    share->own.heap.limit = caller->heap.limit;
    share->own.has_fixed_now = caller->has_fixed_now;
    share->own.fixed_now = caller->fixed_now;
    urt_begin_call(share->runtime); // so that no later call forgets an interrupt
}

bool open_shares(Batch *batch, int most_threads) {
    int64_t length = batch->array->length;
    int count = count_shares(length, most_threads);
    int64_t blocks = (length + BLOCK_ROWS - 1) / BLOCK_ROWS;
    size_t inputs = (size_t)batch->expression->parameters.count;
    batch->shares = calloc((size_t)count, sizeof *batch->shares);
    for (int i = 0; batch->shares && i < count; i++) {
        Share *share = &batch->shares[batch->share_count++];
        share->batch = batch;
        share->first = blocks * i / count * BLOCK_ROWS;
        share->end = i == count - 1 ? length : blocks * (i + 1) / count * BLOCK_ROWS;
        share->runtime = &batch->context->runtime;
        if (count > 1)
            open_own_runtime(share, share->runtime);
        share->block.valid = share->flags = calloc(inputs + 1, (size_t)2 * BLOCK_ROWS);
        share->block.columns = calloc(inputs + 1, sizeof(BlockColumn));
        if (!share->flags || !share->block.columns)
            return false;
    }
    return batch->shares != NULL;
}

void close_shares(Batch *batch) {
    for (int i = 0; i < batch->share_count; i++) {
        Share *share = &batch->shares[i];
        if (share->runtime == &share->own)
            urt_context_close(share->runtime);
        free(share->flags);
        free(share->block.columns);
        free(share->block.bytes);
    }
    free(batch->shares);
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

static void compute_block(Share *share) {
    const Batch *batch = share->batch;
    BatchBlock *block = &share->block;
    int64_t start = share->block_start;
    load_block(share);
    bool is_logic = batch->result == TYPE_LOGIC;
    void *out = is_logic ? (char *)share->flags + BLOCK_ROWS
                         : batch->computed.bytes + start * result_width(batch->result);
    if (!share->is_quick || !batch->kernel->quick(share->runtime, block, out))
        batch->kernel->general(share->runtime, block, out);
    if (is_logic)
        share->true_count +=
            pack_bits(batch->computed.bytes + start / 8, out, block->valid, block->count);
    char *validity = batch->buffers[BUFFER_VALIDITY].bytes;
    if (validity)
        share->null_count += block->count - pack_bits(validity + start / 8, block->valid,
                                                      block->valid, block->count);
}

static void compute_blocks(Context *runtime, const Argument *unused, void *data) {
    (void)unused;
    Share *share = data;
    for (; share->block_start < share->end; share->block_start += BLOCK_ROWS) {
        int64_t rest = share->end - share->block_start;
        share->block.count = rest < BLOCK_ROWS ? rest : BLOCK_ROWS;
        share->block.row = 0;
        check_interrupt(runtime);
        compute_block(share);
    }
}

static void prepare_invariants(Context *runtime, const Argument *unused, void *data) {
    (void)unused;
    Share *share = data;
    share->batch->kernel->prepare(runtime, &share->block, NULL);
}

void compute_share(void *data) {
    Share *share = data;
    Batch *batch = share->batch;
    const BatchKernel *kernel = batch->kernel;
    Entry entry = {.body = prepare_invariants, .start = kernel->start, .flags = kernel->flags};
    share->is_quick =
        kernel->quick && (!kernel->prepare || urt_call(share->runtime, &entry, NULL, share) == 0);
    share->block_start = share->first;
    share->block.row = -1;
    entry.body = compute_blocks;
    share->has_failed = urt_call(share->runtime, &entry, NULL, share) != 0;
    if (share->has_failed)
        for (Share *later = share + 1; later < batch->shares + batch->share_count; later++)
            atomic_fetch_or(&later->runtime->interrupt, INTERRUPT_CANCELLED);
}

static void *enter_thread(void *data) {
    Share *share = data;
    share->work(share);
    return NULL;
}

// The host's signals are for its own threads.
static void start_threads(Batch *batch, void (*work)(void *share)) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    for (Share *share = batch->shares; share < batch->shares + batch->share_count; share++) {
        share->work = work;
        share->has_thread = pthread_create(&share->thread, &attributes, enter_thread, share) == 0;
    }
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void watch_until_done(Batch *batch, const Share *share) {
    struct timespec until;
    do {
        int interrupt = atomic_load(&batch->context->runtime.interrupt);
        for (int i = 0; interrupt && i < batch->share_count; i++)
            atomic_fetch_or(&batch->shares[i].runtime->interrupt, interrupt);
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += WATCH_NANOSECONDS;
        until.tv_sec += until.tv_nsec / SECOND;
        until.tv_nsec %= SECOND;
    } while (pthread_timedjoin_np(share->thread, NULL, &until) == ETIMEDOUT);
}

void for_each_share(Batch *batch, void (*work)(void *share)) {
    if (batch->share_count == 1) {
        work(batch->shares);
        return;
    }
    start_threads(batch, work);
    for (Share *share = batch->shares; share < batch->shares + batch->share_count; share++)
        if (share->has_thread)
            watch_until_done(batch, share);
    // What no thread could be had for is done here, where the caller's own Context keeps the
    // limits.
    for (Share *share = batch->shares; share < batch->shares + batch->share_count; share++) {
        if (share->has_thread)
            continue;
        if (share->runtime == &share->own)
            urt_context_close(share->runtime);
        share->runtime = &batch->context->runtime;
        work(share);
        if (share->has_failed)
            return;
    }
}
