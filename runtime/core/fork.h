// The child of a `fork` has only the thread that made it, and all locks as the others left them.
// So a fork waits until no thread is in code that holds locks of the whole process, and the child
// renews whatever stood on a thread or a lock of its own.
#ifndef URO_RUNTIME_CORE_FORK_H
#define URO_RUNTIME_CORE_FORK_H

// These stand around long work, which many threads may do at once. A fork that is waiting goes
// first, so pairs must not nest, and the work between them must not wait for the host.
void urt_hold_forks(void);
void urt_allow_forks(void);

// These stand around a short call of the C library that takes a lock. One thread has it at a time.
void urt_lock_process(void);
void urt_unlock_process(void);

typedef struct Heirloom Heirloom;
struct Heirloom {
    void (*renew)(void *owner); // called in the child, before its `fork` returns
    void *owner;
    Heirloom *previous, *next;
};

void urt_add_heirloom(Heirloom *heirloom, void (*renew)(void *owner), void *owner);
void urt_remove_heirloom(Heirloom *heirloom);

#endif
