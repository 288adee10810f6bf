// A safe place for the compiler's work to run: one that outlives a lack of memory, with enough
// stack, and alone with the script.
#ifndef URO_JIT_TASK_H
#define URO_JIT_TASK_H

#include "include/uro.h"

// Work that may allocate from the script's arena.
typedef uro_status Task(uro_script *script, void *data);

// Runs `task`, and turns the arena's running out of memory into URO_COMPILE_ERROR.
uro_status run_task(uro_script *script, Task *task, void *data);

// The same from any thread, on a stack that holds the recursion over the tallest tree that the
// parser accepts, and in the "C" locale. It holds the script's lock, and starts the phases' clock.
uro_status run_locked_task(uro_script *script, Task *task, void *data);

// For a task with deep recursion. Only the pages that are touched cost memory.
enum { DEEP_STACK_SIZE = 128 << 20 };

#endif
