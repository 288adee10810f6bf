// Each call only shows its number. A thread looks at that now and then, and interrupts a call whose
// number it has seen for as long as the limit. So a call is never stopped early, and late by about
// an eighth of the limit: at least 2 and at most 100 milliseconds.
#include "runtime/core/watchdog.h"

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "runtime/core/thread.h"

enum { NANOSECONDS = 1000000000, SHORTEST_TICK = 1000000, LONGEST_TICK = 50000000 };
enum { IDLE = 0, EXPIRED = -1 };

struct Watchdog {
    _Atomic int64_t call; // the number of the one in progress, or IDLE, or EXPIRED
    int64_t call_count;
    Context *context;
    double limit; // in nanoseconds
    sem_t dismissed;
    pthread_t thread;
    bool has_thread;
};

int64_t urt_steady_nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * NANOSECONDS + now.tv_nsec;
}

// False once the watchdog is dismissed.
static bool wait_a_tick(Watchdog *watchdog) {
    double tick = watchdog->limit / 16;
    tick = tick < SHORTEST_TICK ? SHORTEST_TICK : tick > LONGEST_TICK ? LONGEST_TICK : tick;
    int64_t end = urt_steady_nanoseconds() + (int64_t)tick;
    struct timespec until = {end / NANOSECONDS, end % NANOSECONDS};
    return sem_clockwait(&watchdog->dismissed, CLOCK_MONOTONIC, &until) != 0;
}

static void *keep_watch(void *data) {
    Watchdog *watchdog = data;
    int64_t watched = IDLE, since = 0;
    while (wait_a_tick(watchdog)) {
        int64_t call = watchdog->call, now = urt_steady_nanoseconds();
        if (call != watched) {
            watched = call;
            since = now;
        } else if (call > IDLE && (double)(now - since) >= watchdog->limit &&
                   atomic_compare_exchange_strong(&watchdog->call, &call, EXPIRED)) {
            watchdog->context->interrupt |= INTERRUPT_TIMED_OUT;
        }
    }
    return NULL;
}

static __attribute__((cold)) int start_thread(Watchdog *watchdog) {
    sem_init(&watchdog->dismissed, 0, 0);
    int error = urt_start_thread(&watchdog->thread, 0, keep_watch, watchdog);
    watchdog->has_thread = !error;
    return error;
}

// A call that cannot have its limit is stopped at once.
void urt_watchdog_begin_call(Watchdog *watchdog) {
    if (UNLIKELY(!watchdog->has_thread) && start_thread(watchdog) != 0)
        watchdog->context->interrupt |= INTERRUPT_UNWATCHED;
    atomic_store_explicit(&watchdog->call, ++watchdog->call_count, memory_order_release);
}

// An interrupt that is on its way must arrive now, or it would hit the next call.
void urt_watchdog_end_call(Watchdog *watchdog) {
    if (atomic_exchange(&watchdog->call, IDLE) == EXPIRED)
        while (!(watchdog->context->interrupt & INTERRUPT_TIMED_OUT))
            sched_yield();
}

int urt_watchdog_start(Context *context, double seconds) {
    Watchdog *watchdog = malloc(sizeof *watchdog);
    if (!watchdog)
        return ENOMEM;
    *watchdog = (Watchdog){.context = context, .limit = seconds * NANOSECONDS};
    int error = start_thread(watchdog);
    if (error) {
        free(watchdog);
        return error;
    }
    urt_watchdog_stop(context);
    context->watchdog = watchdog;
    context->time_limit = seconds;
    return 0;
}

void urt_watchdog_stop(Context *context) {
    Watchdog *watchdog = context->watchdog;
    if (!watchdog)
        return;
    context->watchdog = NULL;
    context->time_limit = 0;
    if (watchdog->has_thread) {
        sem_post(&watchdog->dismissed);
        pthread_join(watchdog->thread, NULL);
        sem_destroy(&watchdog->dismissed);
    }
    free(watchdog);
}

void urt_watchdog_forget_thread(Watchdog *watchdog) {
    watchdog->has_thread = false;
    watchdog->call = IDLE;
}
