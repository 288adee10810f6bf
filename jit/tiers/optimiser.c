// The thread that optimises hot parts, one at a time. If anything fails here, the script stays in
// the code that it has.
#include "jit/tiers/state.h"

#include "jit/generate.h"
#include "jit/target.h"
#include "runtime/core/system.h"
#include "runtime/core/thread.h"

#include <stdio.h>
#include <stdlib.h>

static uro_script *new_twin(const uro_script *script) {
    uro_script *twin = calloc(1, sizeof *twin);
    if (!twin)
        return NULL;
    const Unit *unit = &script->unit;
    twin->unit = (Unit){.path = unit->path,
                        .source = unit->source,
                        .source_length = unit->source_length,
                        .sections = unit->sections,
                        .uses = unit->uses,
                        .host = unit->host,
                        .line_starts = unit->line_starts,
                        .character_marks = unit->character_marks,
                        .tables = unit->tables};
    twin->name = script->name;
    twin->options = (uro_options){.verify = script->options.verify,
                                  .uninterruptible = script->options.uninterruptible,
                                  .compile_seconds = script->options.compile_seconds,
                                  .compile_memory = script->options.compile_memory};
    twin->middle.off = script->middle.off;
    return twin;
}

static uro_status plan_task(uro_script *twin, void *data) {
    Tiers *tiers = data;
    need_program(twin);
    bool is_planned = !twin->unit.error_count &&
                      generate(twin, (Request){.kind = OUTPUT_PLAN, .tiers = &tiers->plan}).bytes &&
                      tiers->plan.spots.count == tiers->spot_count &&
                      tiers->plan.layout == tiers->table->layout &&
                      define_symbol(twin, SPOT_TABLE, tiers->table);
    return is_planned ? URO_OK : URO_COMPILE_ERROR;
}

static bool need_plan(Tiers *tiers) {
    if (tiers->twin)
        return true;
    tiers->twin = new_twin(tiers->script);
    if (!tiers->twin)
        return false;
    start_phases(tiers->twin);
    return run_task(tiers->twin, plan_task, tiers) == URO_OK;
}

static double compile_seconds(const uro_script *twin) {
    double seconds = 0;
    for (uro_phase phase = 0; phase < URO_PHASE_COUNT; phase++)
        seconds += uro_seconds(twin, phase);
    return seconds;
}

static uro_status part_task(uro_script *twin, void *data) {
    Tiers *tiers = data;
    HotPart part = choose_hot_part(tiers);
    if (part.spot == NO_SPOT)
        return URO_OK;
    start_phases(twin);
    Output object = generate(twin, (Request){.kind = OUTPUT_OBJECT,
                                             .cpu = HOST_CPU,
                                             .level = level_number(twin),
                                             .hot_part = &part});
    Part compiled = {object, part.roles, count_functions(tiers), part.is_draft, true};
    if (!object.bytes || !install_part(tiers, twin, part.spot, compiled))
        return URO_COMPILE_ERROR;
    settle_accounts(tiers, &part);
    end_phase(twin, URO_PHASE_LINK);

    pthread_mutex_lock(&tiers->lock);
    tiers->report.compiled_parts += !tiers->parts[part.spot].is_new;
    tiers->report.seconds = compile_seconds(twin);
    tiers->parts[part.spot] = compiled;
    if (!tiers->must_stop || !tiers->script->options.leaves_optimiser)
        store_parts(tiers);
    tiers->has_news |= !tiers->must_stop;
    pthread_mutex_unlock(&tiers->lock);
    return URO_OK;
}

// Under a test a fault of the compiler must not pass for a slow run.
static void fail_if_forced(const Tiers *tiers) {
    if (!tiers->is_forced)
        return;
    for (size_t i = 0; tiers->twin && i < uro_diagnostic_count(tiers->twin); i++)
        fprintf(stderr, "uro: in a hot part: %s\n", uro_diagnostic_at(tiers->twin, i)->message);
    abort();
}

// News that came before the run's end is still answered once, or short runs would never gain.
static void *optimise(void *data) {
    Tiers *tiers = data;
    urt_use_plain_locale();
    pthread_mutex_lock(&tiers->lock);
    while (!tiers->has_failed && (tiers->has_news || !tiers->must_stop)) {
        if (!tiers->has_news) {
            pthread_cond_wait(&tiers->change, &tiers->lock);
            continue;
        }
        tiers->has_news = false;
        tiers->is_busy = true;
        pthread_mutex_unlock(&tiers->lock);
        urt_hold_forks();
        bool has_failed = !need_plan(tiers) || run_task(tiers->twin, part_task, tiers) != URO_OK;
        if (has_failed)
            fail_if_forced(tiers);
        pthread_mutex_lock(&tiers->lock);
        tiers->is_busy = false;
        tiers->has_failed = has_failed;
        urt_allow_forks();
        pthread_cond_broadcast(&tiers->change);
    }
    pthread_mutex_unlock(&tiers->lock);
    return NULL;
}

void ask_optimiser(Tiers *tiers, Account *account, Wait wait) {
    pthread_mutex_lock(&tiers->lock);
    account->wait = wait;
    account->is_wanted = true;
    tiers->has_news = true;
    if (!tiers->has_thread && !tiers->has_failed) {
        tiers->has_thread = urt_start_thread(&tiers->thread, DEEP_STACK_SIZE, optimise, tiers) == 0;
        tiers->has_failed = !tiers->has_thread;
    }
    pthread_cond_broadcast(&tiers->change);
    while (wait != WAIT_NOT && !tiers->has_failed && (tiers->has_news || tiers->is_busy))
        pthread_cond_wait(&tiers->change, &tiers->lock);
    account->wait = WAIT_NOT;
    pthread_mutex_unlock(&tiers->lock);
}

// No run is in progress, so nothing can start the thread meanwhile.
void join_optimiser(Tiers *tiers) {
    pthread_mutex_lock(&tiers->lock);
    tiers->must_stop = true;
    pthread_cond_broadcast(&tiers->change);
    pthread_mutex_unlock(&tiers->lock);
    if (tiers->has_thread)
        pthread_join(tiers->thread, NULL);
    tiers->has_thread = tiers->must_stop = false;
}
