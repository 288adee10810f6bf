// A time limit that needs no signal, and no look at the clock in a call.
#ifndef URO_RUNTIME_CORE_WATCHDOG_H
#define URO_RUNTIME_CORE_WATCHDOG_H

#include "runtime/core/context.h"

typedef struct Watchdog Watchdog;

// Gives each of the context's calls this long. Returns 0 or an errno value.
int urt_watchdog_start(Context *context, double seconds);
// Does nothing if the context has no limit.
void urt_watchdog_stop(Context *context);

void urt_watchdog_begin_call(Watchdog *watchdog);
void urt_watchdog_end_call(Watchdog *watchdog);

// For the child of a fork, whose next call starts a new one.
void urt_watchdog_forget_thread(Watchdog *watchdog);

// A clock that is never set.
int64_t urt_steady_nanoseconds(void);

#endif
