// Chooses what to optimise next, from the accounts alone.
//
// It takes the hottest spot that is at work, and climbs to the loops and the callers around it as
// long as those turn often too: they would else need a compile of their own soon after. The
// functions that do a fair share of the work come along, and all others are called as they are.
//
// A part is a draft at first. If that proves hot too, and no baseline code is waiting, the same
// part is compiled again with all passes.
#include "jit/tiers/state.h"

#include "ir/analysis/cost.h"

#include <time.h>

enum {
    GLANCE = 200000, // nanoseconds for which the spots are watched, to see which are at work
    FEW_TURNS = 8,   // of a parent, which may be in its last long turn
    FAIR_SHARE = 64, // optimised code is up to this much faster, so such a part of the work counts
    TINY_SHARE = 1024, // for a parent that adds next to nothing
    TINY_SIZE = 12,
    TIGHT_SIZE = 56,
    LARGE_SHARE = 8,  // for a parent that is large
    SMALL_SIZE = 300, // in nodes
    FULL_SIZE = 1200, // from which on a part takes only small functions, so that it is ready soon
    // A node takes about a millisecond to optimise. A spot above the full size must first have run
    // for a tenth of that, since a run or a host may come to wait for it.
    WORK_FOR_A_NODE = 100000,
};

typedef struct Reading {
    int64_t before; // the glance
    int64_t work;
    int64_t whole_work; // with the loops in it
    bool is_covered;    // by the part that is being chosen
} Reading;

typedef struct {
    Tiers *tiers;
    const SpotPlan *spots;
    int count;
    Reading *readings;
    CalleeRole *roles;
    int64_t hottest_work;
    int size;
} Choice;

static void read_accounts(Choice *choice) {
    Tiers *tiers = choice->tiers;
    for (int i = 0; i < tiers->table->count; i++)
        choice->readings[i] = (Reading){.before = work_of_spot(tiers, i)};
    if (!tiers->waits)
        nanosleep(&(struct timespec){.tv_nsec = GLANCE}, NULL);
    for (int i = (int)tiers->table->count - 1; i >= 0; i--) {
        Reading *reading = &choice->readings[i];
        reading->work = work_of_spot(tiers, i);
        reading->whole_work += reading->work;
        if (i < choice->count && choice->spots[i].parent != NO_SPOT)
            choice->readings[choice->spots[i].parent].whole_work += reading->whole_work;
    }
}

static bool is_affordable(const Choice *choice, int spot) {
    int size = choice->spots[spot].size;
    return size <= FULL_SIZE || choice->tiers->is_forced ||
           choice->readings[spot].whole_work >= (int64_t)size * WORK_FOR_A_NODE;
}

// What is at work comes first, and then baseline code before a draft. Returns a row of the table.
static int find_hottest(Choice *choice) {
    Tiers *tiers = choice->tiers;
    int hottest = NO_SPOT, best_rank = -1;
    for (int i = 0; i < tiers->table->count; i++) {
        Account *account = &tiers->accounts[i];
        if (!account->is_wanted || account->is_optimised)
            continue;
        int64_t work = open_work(tiers, i);
        bool is_baseline = i < choice->count;
        bool is_at_work =
            account->wait != WAIT_NOT || choice->readings[i].work != choice->readings[i].before;
        int rank = 2 * is_at_work + is_baseline;
        if (is_baseline && account->wait != WAIT_URGENTLY && !is_affordable(choice, i)) {
            account->settled = choice->readings[i].work;
            account->is_wanted = false;
        } else if (!is_at_work && (!is_baseline || work < LASTING * tiers->hot_work)) {
            account->is_wanted = false;
        } else if (rank > best_rank || (rank == best_rank && work > choice->hottest_work)) {
            hottest = i;
            best_rank = rank;
            choice->hottest_work = work;
        }
    }
    return hottest;
}

static bool calls(const SpotPlan *spot, int function) {
    FOR_EACH (callee, spot->callees)
        if (*callee == function)
            return true;
    return false;
}

// The loop around a loop, or a function's busiest caller. NO_SPOT if there is none.
static int spot_above(const Choice *choice, int spot) {
    if (choice->spots[spot].node)
        return choice->spots[spot].parent;
    int busiest = NO_SPOT;
    for (int i = 0; i < choice->count; i++)
        if (!choice->readings[i].is_covered && calls(&choice->spots[i], spot) &&
            (busiest == NO_SPOT || open_work(choice->tiers, i) > open_work(choice->tiers, busiest)))
            busiest = i;
    return busiest;
}

static bool is_worth_climbing(const Choice *choice, int spot, int above) {
    Tiers *tiers = choice->tiers;
    if (above == NO_SPOT || choice->readings[above].is_covered ||
        tiers->accounts[above].is_optimised || choice->spots[above].is_free ||
        !is_affordable(choice, above))
        return false;
    if (tiers->is_forced)
        return draw(tiers, 3) == 0;
    const SpotPlan *plan = &choice->spots[above];
    int64_t work = open_work(tiers, above);
    bool is_large = plan->size > SMALL_SIZE + 2 * choice->spots[spot].size;
    bool is_tiny = plan->node && plan->size <= choice->spots[spot].size + TINY_SIZE;
    int share = is_large ? LARGE_SHARE : is_tiny ? TINY_SHARE : FAIR_SHARE;
    return work >= (int64_t)FEW_TURNS * plan->weight && work * share >= choice->hottest_work;
}

static int climb(Choice *choice, int spot) {
    for (;;) {
        choice->readings[spot].is_covered = true;
        if (!choice->spots[spot].node) {
            choice->roles[spot] = CALLEE_IS_REPLACED;
            choice->size += choice->spots[spot].size;
        }
        int above = spot_above(choice, spot);
        if (choice->size >= FULL_SIZE || !is_worth_climbing(choice, spot, above))
            return spot;
        spot = above;
    }
}

static bool is_inlined(const Choice *choice, int spot) {
    const Function *function = choice->spots[spot].function;
    return !function->is_value && is_small_function(choice->tiers->twin->middle.analysis, function);
}

static CalleeRole role_of(const Choice *choice, int spot) {
    Tiers *tiers = choice->tiers;
    const Function *function = choice->spots[spot].function;
    bool is_optimised = tiers->accounts[spot].is_optimised;
    if (tiers->is_forced)
        return draw(tiers, is_optimised ? CALLEE_IS_REPLACED : CALLEE_IS_REPLACED + 1);
    if (!choice->readings[spot].work && !is_optimised)
        return CALLEE_STAYS_OUT;
    if (is_inlined(choice, spot))
        return function->is_recursive && !is_optimised ? CALLEE_IS_REPLACED : CALLEE_IS_COPIED;
    return !is_optimised && choice->size < FULL_SIZE && is_affordable(choice, spot) &&
                   choice->readings[spot].whole_work * FAIR_SHARE >= choice->hottest_work
               ? CALLEE_IS_REPLACED
               : CALLEE_STAYS_OUT;
}

// Returns whether a function has joined the part.
static bool cover_more(Choice *choice) {
    bool has_grown = false;
    for (int i = 0; i < choice->count; i++) {
        int parent = choice->spots[i].parent;
        choice->readings[i].is_covered |= parent != NO_SPOT && choice->readings[parent].is_covered;
        if (!choice->readings[i].is_covered)
            continue;
        FOR_EACH (callee, choice->spots[i].callees) {
            if (choice->roles[*callee] || !(choice->roles[*callee] = role_of(choice, *callee)))
                continue;
            choice->size += choice->spots[*callee].size;
            has_grown = choice->readings[*callee].is_covered = true;
        }
    }
    return has_grown;
}

static bool only_computes(const Node *node) {
    if (node->kind == NODE_CALL || node->kind == NODE_APPLY ||
        type_mentions(node->type, TYPE_TEXT) || type_mentions(node->type, TYPE_MAP))
        return false;
    FOR_EACH (each, node->operands)
        if (!only_computes(*each))
            return false;
    return true;
}

// A small loop over numbers has its final code nearly as soon, and gains most from the later
// passes. A query leaves no core free, so a second compile would take its time from the run.
static bool needs_no_draft(const SpotPlan *spot) {
    if (spot->function && spot->function->is_kernel)
        return spot->size <= SMALL_SIZE;
    return spot->node && spot->size <= TIGHT_SIZE && only_computes(spot->node);
}

// The final code also inlines the small functions that have been called only since the draft.
static void revise_roles(Choice *choice, const Part *draft) {
    for (int i = 0; i < draft->role_count; i++) {
        bool is_called = choice->readings[i].work || choice->tiers->accounts[i].is_optimised;
        choice->roles[i] = draft->roles[i] == CALLEE_STAYS_OUT && is_called && is_inlined(choice, i)
                               ? CALLEE_IS_COPIED
                               : draft->roles[i];
    }
}

HotPart choose_hot_part(Tiers *tiers) {
    Arena *arena = &tiers->twin->unit.arena;
    int count = tiers->plan.spots.count;
    if (!tiers->readings)
        tiers->readings = NEW_ARRAY(arena, Reading, tiers->table->count);
    Choice choice = {tiers, tiers->plan.spots.items, count, tiers->readings, .size = 0};
    read_accounts(&choice);
    int spot = find_hottest(&choice);
    if (spot == NO_SPOT)
        return (HotPart){.spot = NO_SPOT};
    choice.roles = NEW_ARRAY(arena, CalleeRole, count_functions(tiers) + 1);
    if (spot >= count) {
        spot -= count;
        revise_roles(&choice, &tiers->parts[spot]);
        return (HotPart){&tiers->plan, spot, choice.roles, false,
                         symbol_of_part(arena, spot, false)};
    }
    // A run that waits in any case is spared the second step.
    bool is_draft = tiers->is_forced ? draw(tiers, 2) : tiers->accounts[spot].wait == WAIT_NOT;
    spot = climb(&choice, spot);
    choice.size += choice.spots[spot].node ? choice.spots[spot].size : 0;
    while (cover_more(&choice))
        continue;
    is_draft &= tiers->is_forced || !needs_no_draft(&choice.spots[spot]);
    return (HotPart){&tiers->plan, spot, choice.roles, is_draft,
                     symbol_of_part(arena, spot, is_draft)};
}

// Baseline code that is still running in one of these spots gets it wanted again.
void settle_accounts(Tiers *tiers, const HotPart *part) {
    for (int i = 0; i < part->plan->spots.count; i++) {
        if (tiers->readings[i].is_covered) {
            tiers->accounts[i].settled = work_of_spot(tiers, i);
            tiers->accounts[i].is_wanted = false;
        }
    }
}
