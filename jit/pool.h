// LLVM's target machines and linkers take longer to set up than a small expression takes to
// compile, so a few that are not in use are kept for the whole process. They hold nothing of any
// script, and whoever takes one has it alone.
#ifndef URO_JIT_POOL_H
#define URO_JIT_POOL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

enum { POOL_SIZE = 4 };

// All zeros is empty.
typedef struct {
    _Atomic(void *) slots[POOL_SIZE];
} Pool;

// Returns NULL if there is none.
static inline void *take_from_pool(Pool *pool) {
    void *item = NULL;
    for (int i = 0; i < POOL_SIZE && !item; i++)
        item = atomic_exchange(&pool->slots[i], NULL);
    return item;
}

// Returns false if there is no room, and `item` is then still the caller's.
static inline bool keep_in_pool(Pool *pool, void *item) {
    for (int i = 0; i < POOL_SIZE; i++)
        if (atomic_compare_exchange_strong(&pool->slots[i], &(void *){NULL}, item))
            return true;
    return false;
}

#endif
