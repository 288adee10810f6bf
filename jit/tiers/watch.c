// The side of the tiers that runs with the script: it keeps the accounts, and calls for the
// optimiser.
#include "jit/tiers/state.h"

#include <sched.h>
#include <stdlib.h>
#include <sys/resource.h>

enum {
    CREDIT = 1 << 14, // so a loop looks for its optimised code some 50,000 times a second
    HOT_WORK = 400000,
    // Where the optimiser takes its time from the script, it starts once that has run for about as
    // long as a draft takes to compile.
    HOT_WORK_ON_ONE_CORE = 25000000,
    // What the next run is sure to gain by. It is also what makes a draft hot: 800,000 turns.
    LASTING_WORK = 2 * LASTING * HOT_WORK,
    // After so many runs that ended before the optimiser did, the next waits for it.
    MOST_UNFINISHED_RUNS = 2,
};

static bool is_capped(int resource) {
    struct rlimit cap;
    return getrlimit(resource, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY;
}

// Under a cap LLVM could run out of memory while the script is at work, and cannot recover from
// that.
bool may_run_in_tiers(const uro_script *script) {
    return script->options.level == URO_DEFAULT_LEVEL && level_number(script) > 0 &&
           !script->observers.is_debugged && !script->observers.is_profiled &&
           !is_capped(RLIMIT_AS) && !is_capped(RLIMIT_DATA);
}

bool forces_switches(void) {
    const char *seed = getenv("URO_SWITCH");
    return seed && *seed;
}

int draw(Tiers *tiers, int limit) {
    uint64_t mixed = tiers->chance += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return (int)((mixed >> 33) % (uint64_t)limit);
}

static void grant(Account *account, Spot *spot, int64_t credit) {
    int64_t left = atomic_exchange_explicit(&spot->credit, credit, memory_order_relaxed);
    atomic_fetch_add_explicit(&account->granted, credit - left, memory_order_relaxed);
}

static bool has_become_hot(Tiers *tiers, int row) {
    if (tiers->accounts[row].is_wanted)
        return false;
    if (tiers->is_forced)
        return draw(tiers, 4) == 0;
    int64_t work = open_work(tiers, row);
    return work >= tiers->hot_work && (row < tiers->spot_count || work >= LASTING_WORK);
}

static void *notice(Watcher *watcher, Spot *spot, bool is_urgent) {
    Tiers *tiers = (Tiers *)watcher;
    int position = (int)(spot - tiers->table->spots);
    Account *account = &tiers->accounts[position];
    if (!account->is_optimised && (is_urgent || has_become_hot(tiers, position)))
        ask_optimiser(tiers, account,
                      is_urgent      ? WAIT_URGENTLY
                      : tiers->waits ? WAIT_IF_AFFORDABLE
                                     : WAIT_NOT);
    if (account->is_optimised)
        return spot->code;
    grant(account, spot, tiers->is_forced ? draw(tiers, 64) : CREDIT);
    return NULL;
}

static bool has_one_core(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) == 1;
}

static void choose_pace(Tiers *tiers) {
    const char *seed = getenv("URO_SWITCH");
    if (seed && *seed) {
        tiers->is_forced = true;
        tiers->chance = strtoull(seed, NULL, 10);
        tiers->waits = tiers->chance % 4 != 0;
    } else if (tiers->entry.unfinished_runs >= MOST_UNFINISHED_RUNS) {
        tiers->waits = true;
        tiers->hot_work = (int64_t)LASTING * HOT_WORK;
    } else {
        tiers->hot_work = has_one_core() ? HOT_WORK_ON_ONE_CORE : HOT_WORK;
    }
}

bool open_tiers(uro_script *script) {
    SpotTable *table = find_symbol(script, SPOT_TABLE);
    if (!table)
        return false;
    Tiers *tiers = NEW(&script->unit.arena, Tiers);
    *tiers = (Tiers){.watcher = {notice},
                     .script = script,
                     .table = table,
                     .spot_count = (int)table->count / 2,
                     .parts = NEW_ARRAY(&script->unit.arena, Part, table->count / 2 + 1),
                     .accounts = NEW_ARRAY(&script->unit.arena, Account, table->count + 1),
                     .door = PTHREAD_MUTEX_INITIALIZER,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .change = PTHREAD_COND_INITIALIZER,
                     .entry = script->cache.entry};
    for (int i = 0; i < table->count; i++)
        table->spots[i].watcher = &tiers->watcher;
    choose_pace(tiers);
    script->tiers = tiers;
    return install_cached_parts(tiers);
}

void close_tiers(uro_script *script) {
    Tiers *tiers = script->tiers;
    if (!tiers)
        return;
    join_optimiser(tiers);
    if (tiers->twin) {
        urt_hold_forks();
        unload_object(tiers->twin);
        urt_allow_forks();
        arena_free(&tiers->twin->unit.arena);
    }
    free(tiers->twin);
}

void renew_tiers(Tiers *tiers) {
    if (!tiers)
        return;
    tiers->door = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    tiers->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    tiers->change = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    tiers->has_thread = tiers->is_busy = tiers->must_stop = false;
    tiers->run_count = 0;
}

void begin_tiered_run(Tiers *tiers) {
    if (!tiers)
        return;
    pthread_mutex_lock(&tiers->door);
    if (tiers->run_count++ == 0)
        join_optimiser(tiers);
    pthread_mutex_unlock(&tiers->door);
}

static bool has_lasting_work(const Tiers *tiers) {
    for (int i = 0; i < tiers->table->count; i++)
        if (open_work(tiers, i) >= LASTING_WORK)
            return true;
    return false;
}

// The optimiser stores nothing from here on, so the process can end at any time.
static void leave_optimiser(Tiers *tiers) {
    pthread_mutex_lock(&tiers->lock);
    tiers->must_stop = true;
    pthread_cond_broadcast(&tiers->change);
    int unfinished_runs = has_lasting_work(tiers) && !tiers->waits && !tiers->has_failed
                              ? tiers->entry.unfinished_runs + 1
                              : 0;
    if (unfinished_runs != tiers->entry.unfinished_runs) {
        tiers->entry.unfinished_runs = unfinished_runs;
        store_parts(tiers);
    }
    pthread_mutex_unlock(&tiers->lock);
}

// A host may end once its call has returned, so by then no thread may be in LLVM. A run that began
// before a fork is not counted in the child.
void end_tiered_run(Tiers *tiers) {
    if (!tiers)
        return;
    pthread_mutex_lock(&tiers->door);
    tiers->run_count -= tiers->run_count > 0;
    if (tiers->run_count == 0)
        (tiers->script->options.leaves_optimiser ? leave_optimiser : join_optimiser)(tiers);
    pthread_mutex_unlock(&tiers->door);
}

uro_tier_report uro_tiers(const uro_script *script) {
    Tiers *tiers = script->tiers;
    if (!tiers)
        return (uro_tier_report){0};
    pthread_mutex_lock(&tiers->lock);
    uro_tier_report report = tiers->report;
    pthread_mutex_unlock(&tiers->lock);
    return report;
}
