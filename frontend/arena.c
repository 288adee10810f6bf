// The arena hands out the next bytes of its newest chunk. Chunks come zeroed from the system and no
// byte is handed out twice, so nothing needs clearing.
#include "frontend/arena.h"

#include "runtime/core/watchdog.h"

#include <limits.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 64 << 10, ALIGNMENT = alignof(max_align_t), STEPS_TO_A_LOOK = 32 };

struct ArenaChunk {
    ArenaChunk *previous;
    alignas(max_align_t) char bytes[];
};

__attribute__((noreturn)) static void give_up(Arena *arena) {
    longjmp(*arena->out_of_memory, 1);
}

double steady_seconds(void) {
    return (double)urt_steady_nanoseconds() / 1e9;
}

void arena_exceed(Arena *arena, Excess excess) {
    arena->allowance = (Allowance){.excess = excess};
    give_up(arena);
}

void arena_check_time(Arena *arena) {
    if (arena->allowance.is_active && steady_seconds() > arena->allowance.deadline)
        arena_exceed(arena, EXCESS_TIME);
}

void arena_spend(Arena *arena, size_t bytes) {
    Allowance *allowance = &arena->allowance;
    if (!allowance->is_active)
        return;
    if (bytes > allowance->bytes)
        arena_exceed(arena, EXCESS_MEMORY);
    allowance->bytes -= bytes;
    if (++allowance->steps % STEPS_TO_A_LOOK == 0)
        arena_check_time(arena);
}

static char *add_chunk(Arena *arena, size_t size) {
    ArenaChunk *chunk = calloc(1, sizeof(ArenaChunk) + size);
    if (!chunk)
        give_up(arena);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    return chunk->bytes;
}

void *arena_allocate(Arena *arena, size_t size) {
    if (size > SIZE_MAX / 2)
        give_up(arena);
    size = size ? (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT : ALIGNMENT;
    arena_spend(arena, size);
    // A large piece gets a chunk of its own, so that the rest of the current one is not lost.
    if (size > CHUNK_SIZE / 4)
        return add_chunk(arena, size);
    if (!arena->next || size > (size_t)(arena->end - arena->next)) {
        arena->next = add_chunk(arena, CHUNK_SIZE);
        arena->end = arena->next + CHUNK_SIZE;
    }
    char *piece = arena->next;
    arena->next += size;
    return piece;
}

char *arena_copy_text(Arena *arena, const char *bytes, size_t length) {
    char *copy = arena_allocate(arena, length + 1);
    if (length)
        memcpy(copy, bytes, length);
    return copy;
}

char *arena_format_list(Arena *arena, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0)
        give_up(arena);
    char *text = arena_allocate(arena, (size_t)length + 1);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_format_list(arena, format, arguments);
    va_end(arguments);
    return text;
}

void *arena_grow(Arena *arena, void *items, int count, int *capacity, size_t item_size) {
    if (count < *capacity)
        return items;
    if (count > INT_MAX / 2)
        give_up(arena);
    *capacity = count ? count * 2 : 2;
    void *moved = arena_allocate(arena, (size_t)*capacity * item_size);
    if (count)
        memcpy(moved, items, (size_t)count * item_size);
    return moved;
}

void arena_free(Arena *arena) {
    ArenaChunk *chunk = arena->chunks;
    arena->chunks = NULL;
    arena->next = arena->end = NULL;
    atomic_signal_fence(memory_order_seq_cst); // so that a fork never sees a freed chunk
    while (chunk) {
        ArenaChunk *previous = chunk->previous;
        free(chunk);
        chunk = previous;
    }
}
