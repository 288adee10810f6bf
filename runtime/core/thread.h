// Starts a thread that works for a script. It gets no signals: they are for the host's threads, and
// the one that runs a script holds them back while a file is half done.
#ifndef URO_RUNTIME_CORE_THREAD_H
#define URO_RUNTIME_CORE_THREAD_H

#include <pthread.h>
#include <stddef.h>

// A `stack_size` of 0 is the system's default. Returns 0 or an errno value.
int urt_start_thread(pthread_t *thread, size_t stack_size, void *(*work)(void *), void *data);

#endif
