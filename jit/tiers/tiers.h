// Runs a script in tiers: it starts in baseline code, and a second thread optimises what proves
// hot.
#ifndef URO_JIT_TIERS_TIERS_H
#define URO_JIT_TIERS_TIERS_H

#include "include/uro.h"

#include <stdbool.h>

typedef struct Tiers Tiers;

// As far as the options and the process tell. A script that calls C does not.
bool may_run_in_tiers(const uro_script *script);

// Whether a test has asked for switches at random, so that the cache must stay out of it.
bool forces_switches(void);

// Sets `script->tiers` for baseline code that has just been loaded, and adds the hot parts of its
// cache entry. Must be called from a task. Returns false after reporting why it cannot.
bool open_tiers(uro_script *script);
void close_tiers(uro_script *script);

// For the child of a fork, which has no optimiser and no run but its own. Takes NULL too.
void renew_tiers(Tiers *tiers);

// These stand around each run, and do nothing for code that was compiled ahead.
void begin_tiered_run(Tiers *tiers);
void end_tiered_run(Tiers *tiers);

#endif
