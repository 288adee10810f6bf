// LLVM's target machines and linkers take longer to set up than a small expression takes to
// compile, so a few that are not in use are kept for the whole process. They hold nothing of any
// script, and whoever takes one has it alone.
#ifndef URO_JIT_SPARE_H
#define URO_JIT_SPARE_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

enum { MAX_SPARES = 4 };

// All zeros is empty.
typedef struct {
    _Atomic(void *) slots[MAX_SPARES];
} Spares;

// Returns NULL if there is none.
static inline void *take_spare(Spares *spares) {
    void *spare = NULL;
    for (int i = 0; i < MAX_SPARES && !spare; i++)
        spare = atomic_exchange(&spares->slots[i], NULL);
    return spare;
}

// Returns false if there is no room, and `spare` is then still the caller's.
static inline bool keep_spare(Spares *spares, void *spare) {
    for (int i = 0; i < MAX_SPARES; i++)
        if (atomic_compare_exchange_strong(&spares->slots[i], &(void *){NULL}, spare))
            return true;
    return false;
}

#endif
