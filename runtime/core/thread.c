#include "runtime/core/thread.h"

#include <signal.h>

int urt_start_thread(pthread_t *thread, size_t stack_size, void *(*work)(void *), void *data) {
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (stack_size)
        pthread_attr_setstacksize(&attributes, stack_size);
    int error = pthread_create(thread, &attributes, work, data);
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return error;
}
