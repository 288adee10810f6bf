// Memory for one compilation: taken piece by piece and given back all at once.
#ifndef URO_FRONTEND_ARENA_H
#define URO_FRONTEND_ARENA_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct ArenaChunk ArenaChunk;

typedef enum { EXCESS_NONE, EXCESS_TIME, EXCESS_MEMORY } Excess;

// What one piece of work may still take. Control goes to `out_of_memory` once, when it is used up.
typedef struct {
    bool is_active;
    double deadline; // by `steady_seconds`; may be infinite
    size_t bytes;
    unsigned steps; // the clock is read at every so many
    Excess excess;
} Allowance;

// Starts as all zeros but for `out_of_memory`, where control goes when the system has no more.
typedef struct {
    ArenaChunk *chunks;
    char *next;
    char *end;
    jmp_buf *out_of_memory;
    Allowance allowance;
} Arena;

double steady_seconds(void);

// Counts a step of work, and memory that it has taken elsewhere, against the allowance.
void arena_spend(Arena *arena, size_t bytes);
// For after a step that may have been long.
void arena_check_time(Arena *arena);
__attribute__((noreturn)) void arena_exceed(Arena *arena, Excess excess);

// Returns zeroed memory, aligned for any type.
void *arena_allocate(Arena *arena, size_t size);
char *arena_copy_text(Arena *arena, const char *bytes, size_t length);
__attribute__((format(printf, 2, 3))) char *arena_format(Arena *arena, const char *format, ...);
__attribute__((format(printf, 2, 0))) char *arena_format_list(Arena *arena, const char *format,
                                                              va_list arguments);
void arena_free(Arena *arena);

// Returns `items`, moved if need be so that there is room for one more than `count`.
void *arena_grow(Arena *arena, void *items, int count, int *capacity, size_t item_size);

#define NEW(arena, Type) ((Type *)arena_allocate(arena, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count)                                                              \
    ((Type *)arena_allocate(arena, sizeof(Type) * (size_t)(count)))

// A growing array. All zeros is an empty one.
#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *items;                                                                               \
        int count;                                                                                 \
        int capacity;                                                                              \
    }

// The item is computed first, so computing it may itself append to the array.
#define APPEND(arena, array, ...)                                                                  \
    do {                                                                                           \
        __typeof__(*(array).items) appended = __VA_ARGS__;                                         \
        (array).items = (__typeof__((array).items))arena_grow(                                     \
            arena, (void *)(array).items, (array).count, &(array).capacity, sizeof appended);      \
        (array).items[(array).count++] = appended;                                                 \
    } while (0)

// Runs the statement that follows with `item` pointing at each element in turn.
#define FOR_EACH(item, array)                                                                      \
    for (__typeof__(*(array).items) *(item) = (array).items;                                       \
         (item) && (item) < (array).items + (array).count; (item)++)

// States what an earlier stage has made sure of. A sanitized build checks it.
#define ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

#endif
