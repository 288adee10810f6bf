// What the threads that run a script share with the one that optimises it.
#ifndef URO_JIT_TIERS_STATE_H
#define URO_JIT_TIERS_STATE_H

#include "ir/tiers/plan.h"
#include "jit/script.h"

#include <stdatomic.h>

// Whether a run stands still until a spot is optimised.
typedef enum { WAIT_NOT, WAIT_IF_AFFORDABLE, WAIT_URGENTLY } Wait;

// The account of one row of the table, in the weights of ir/tiers/count.c. One of those is about a
// nanosecond.
typedef struct {
    _Atomic int64_t granted; // all the credit that it has had
    _Atomic int64_t settled; // the work that an optimised part has answered for
    atomic_bool is_wanted;
    _Atomic Wait wait;
    atomic_bool is_optimised;
} Account;

// A hot part that has been compiled, by this process or an earlier one.
typedef struct {
    Output object; // `bytes` is NULL if there is none
    const CalleeRole *roles;
    int role_count;
    bool is_draft;
    bool is_new;
} Part;

struct Tiers {
    Watcher watcher;
    uro_script *script; // of which the optimiser reads only what never changes
    SpotTable *table;
    int spot_count;
    Account *accounts; // by row
    int64_t hot_work;  // from which on a spot is wanted
    bool waits;        // the run stands still until a wanted spot is optimised
    bool is_forced;    // see `draw`
    _Atomic uint64_t chance;

    // The optimiser's own. It checks the source anew, so it shares no tree and no arena with a run.
    uro_script *twin;
    TierPlan plan;
    struct Reading *readings; // by spot; see choose.c

    pthread_mutex_t door; // held while a run begins or ends
    int run_count;

    pthread_mutex_t lock; // for all the rest
    pthread_cond_t change;
    pthread_t thread;
    bool has_thread, has_news, is_busy, must_stop, has_failed;
    Part *parts; // by spot; the optimiser alone changes them
    CacheEntry entry;
    uro_tier_report report;
};

// Baseline code that is not at work just now may be again, or in the next run, if it was for this
// many times `hot_work`.
enum { LASTING = 4 };

static inline int64_t work_of_spot(const Tiers *tiers, int spot) {
    return atomic_load_explicit(&tiers->accounts[spot].granted, memory_order_relaxed) -
           atomic_load_explicit(&tiers->table->spots[spot].credit, memory_order_relaxed);
}

static inline int64_t open_work(const Tiers *tiers, int spot) {
    const Account *account = &tiers->accounts[spot];
    return account->is_optimised ? 0 : work_of_spot(tiers, spot) - account->settled;
}

// With those that the rewrites have made.
static inline int count_functions(const Tiers *tiers) {
    return tiers->twin->middle.analysis->program->functions.count;
}

// ---- watch.c

// A number below `limit`. URO_SWITCH leaves every choice to these, for tests.
int draw(Tiers *tiers, int limit);

// ---- optimiser.c

// Tells the optimiser that a spot is wanted, and starts its thread if need be.
void ask_optimiser(Tiers *tiers, Account *account, Wait wait);
void join_optimiser(Tiers *tiers);

// ---- choose.c

// Both are for the optimiser's thread. The first gives NO_SPOT if nothing is worth it.
HotPart choose_hot_part(Tiers *tiers);
void settle_accounts(Tiers *tiers, const HotPart *part);

// ---- parts.c

const char *symbol_of_part(Arena *arena, int spot, bool is_draft);

// Links the part into `owner`'s code, from where runs take it. Must be called from a task.
bool install_part(Tiers *tiers, uro_script *owner, int spot, Part part);
bool install_cached_parts(Tiers *tiers);

// Writes the script's entry in the cache anew. Needs the lock.
void store_parts(Tiers *tiers);

#endif
