// The mutex is taken first. So a thread that holds back a fork never waits for one that is calling
// the host.
#include "jit/lock.h"

#include "jit/script.h"
#include "runtime/core/watched.h"

#include <locale.h>

static void renew(void *data) {
    uro_script *script = data;
    script->lock.mutex = (pthread_mutex_t)PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
    script->lock.depth = 0;
    renew_tiers(script->tiers);
}

void open_lock(uro_script *script) {
    renew(script);
    urt_add_heirloom(&script->lock.heirloom, renew, script);
}

void close_lock(uro_script *script) {
    urt_remove_heirloom(&script->lock.heirloom);
    pthread_mutex_destroy(&script->lock.mutex);
}

void lock_script(uro_script *script) {
    pthread_mutex_lock(&script->lock.mutex);
    if (script->lock.depth++ == 0)
        urt_hold_forks();
}

void unlock_script(uro_script *script) {
    if (--script->lock.depth == 0)
        urt_allow_forks();
    pthread_mutex_unlock(&script->lock.mutex);
}

void report_from_lock(uro_script *script, const uro_diagnostic *diagnostic) {
    int depth = script->lock.depth;
    script->lock.depth = 0;
    if (depth)
        urt_allow_forks();
    locale_t own = uselocale(LC_GLOBAL_LOCALE);
    UNWATCHED(script->options.report(diagnostic, script->options.report_data));
    uselocale(own);
    if (depth)
        urt_hold_forks();
    script->lock.depth = depth;
}
