// Runs one task of a compilation. The arena jumps back here when memory runs out, and recursive
// tasks get a thread of their own, because the caller's stack may be of any size.
#include "jit/task.h"

#include "jit/script.h"
#include "runtime/core/system.h"

#include <pthread.h>
#include <string.h>

uro_status run_task(uro_script *script, Task *task, void *data) {
    jmp_buf *outer = script->unit.arena.out_of_memory;
    jmp_buf out_of_memory;
    if (setjmp(out_of_memory)) {
        script->unit.arena.out_of_memory = outer;
        if (!report_excess(script))
            note_out_of_memory(script);
        return URO_COMPILE_ERROR;
    }
    script->unit.arena.out_of_memory = &out_of_memory;
    uro_status status = task(script, data);
    script->unit.arena.out_of_memory = outer;
    return status;
}

typedef struct {
    uro_script *script;
    Task *task;
    void *data;
    uro_status status;
} DeepTask;

static void *enter_thread(void *data) {
    DeepTask *deep = data;
    urt_use_plain_locale();
    begin_bound(deep->script);
    deep->status = run_task(deep->script, deep->task, deep->data);
    end_bound(deep->script);
    return NULL;
}

// It keeps the caller's signal mask, which a linker that it starts inherits.
static int start_deep_thread(pthread_t *thread, void *(*work)(void *), void *data) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, DEEP_STACK_SIZE);
    int error = pthread_create(thread, &attributes, work, data);
    pthread_attr_destroy(&attributes);
    return error;
}

static uro_status start_thread(uro_script *script, void *data) {
    DeepTask *deep = data;
    pthread_t thread;
    int error = start_deep_thread(&thread, enter_thread, deep);
    if (error)
        return fail_task(script, URO_COMPILE_ERROR, "cannot start the compiler's thread: %s",
                         urt_error_text(error));
    pthread_join(thread, NULL);
    return deep->status;
}

static uro_status run_deep_task(uro_script *script, Task *task, void *data) {
    DeepTask deep = {.script = script, .task = task, .data = data};
    return run_task(script, start_thread, &deep);
}

uro_status run_locked_task(uro_script *script, Task *task, void *data) {
    lock_script(script);
    start_phases(script);
    uro_status status =
        script->has_passed_bound ? URO_COMPILE_ERROR : run_deep_task(script, task, data);
    unlock_script(script);
    return status;
}
