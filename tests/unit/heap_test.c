// The heap, and how a run ends: errors, leaks, limits and resources.
#include "runtime/core/heap.h"
#include "tests/unit/support.h"

TEST_IN_CONTEXT(heap, blocks_keep_their_bytes_while_others_come_and_go) {
    enum { COUNT = 64 };
    char *blocks[COUNT];
    for (int index = 0; index < COUNT; index++)
        blocks[index] = urt_allocate(context, 0);
    size_t sizes[COUNT] = {0}, spoiled = 0;
    uint64_t seed = 1;
    for (int turn = 0; turn < 5000; turn++) {
        int index = (int)(next_random(&seed) % COUNT);
        size_t size = next_random(&seed) % (2 * HEAP_SMALL_LIMIT);
        blocks[index] = urt_reallocate(context, blocks[index], sizes[index], size);
        for (size_t at = 0; at < size && at < sizes[index]; at++)
            spoiled += blocks[index][at] != index;
        spoiled += (uintptr_t)blocks[index] % HEAP_GRAIN;
        memset(blocks[index], index, size);
        sizes[index] = size;
    }
    cr_expect_eq(spoiled, 0);
    for (int index = 0; index < COUNT; index++)
        urt_free(context, blocks[index], sizes[index]);
}

TEST_IN_CONTEXT(heap, freed_memory_is_used_again) {
    context->heap.limit = 100000;
    for (int turn = 0; turn < 20000; turn++)
        text_release(context, urt_text_reserve(context, turn % 700));
    cr_expect_eq(urt_heap_live_bytes(&context->heap), 0);
}

static void pass_the_limit(Context *context) {
    context->heap.limit = 100000;
    for (int turn = 0; turn < 2000; turn++)
        urt_allocate(context, 100);
}

static void ask_for_everything(Context *context) {
    urt_allocate(context, SIZE_MAX);
}

Test(heap, running_out_is_an_error) {
    expect_error(pass_the_limit, "the limit is 100000 bytes");
    expect_error(ask_for_everything, "out of memory");
}

static void leak(Context *context) {
    urt_text_reserve(context, 1);
}

static void leak_and_exit(Context *context) {
    leak(context);
    urt_exit(context, 7);
}

Test(heap, a_leak_counts_only_in_a_run_that_reaches_its_end) {
    cr_expect(run_in_context(leak).leaked);
    cr_expect_eq(run_in_context(leak_and_exit).status, 7);
}

static int closed_count;

static void count_closing(__attribute__((unused)) Resource *resource) {
    closed_count++;
}

static void fail_with_resources(Context *context) {
    Resource *resources = urt_globals_open(context, 3 * sizeof *resources);
    for (int index = 0; index < 3; index++) {
        resources[index].close = count_closing;
        urt_resource_register(context, &resources[index]);
    }
    urt_resource_close(context, &resources[1]);
    urt_fail_at(context, 42, "wrong %d", 1);
}

Test(heap, an_error_closes_each_resource_once) {
    Outcome outcome = run_in_context(fail_with_resources);
    cr_expect_eq(closed_count, 3);
    cr_expect_eq(outcome.site, 42);
    cr_expect_str_eq(outcome.error, "wrong 1");
}
