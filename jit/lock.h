// A script's lock is held to change it, since the threads of its contexts may. It also holds back a
// fork, which must not copy a script that is half changed, or one of LLVM's own locks.
#ifndef URO_JIT_LOCK_H
#define URO_JIT_LOCK_H

#include "include/uro.h"
#include "runtime/core/fork.h"

#include <pthread.h>

typedef struct {
    pthread_mutex_t mutex;
    int depth;
    Heirloom heirloom;
} ScriptLock;

void open_lock(uro_script *script);
void close_lock(uro_script *script);

// The thread that holds the lock can take it again.
void lock_script(uro_script *script);
void unlock_script(uro_script *script);

// Calls the option `report` from under the lock. Forks go ahead meanwhile, as the host may wait
// there for the very thread that forks.
void report_from_lock(uro_script *script, const uro_diagnostic *diagnostic);

#endif
