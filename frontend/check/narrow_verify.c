// The checker learns and forgets facts as it reads the script, which is not always the order in
// which the script runs: a loop comes round again, a chain's steps run after its arguments, and a
// constant moves up to the first call that needs it. So the finished tree is walked in the order of
// evaluation, and each narrowed read must find its fact tested and not spoilt since.
#include "frontend/check/narrow.h"

#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/statement.h"

#include <string.h>

typedef ARRAY(const Fact *) Facts;

typedef struct {
    bool is_tested;
    bool is_reported;
    const Node *spoiler; // the place whose change has spoilt it since the test, or NULL
} FactState;

// What running one node means for the facts.
typedef struct {
    Facts shown;
    Facts needed;
    const Store *store;
} Event;

typedef struct {
    OrderedWalk walk; // first, so that the walk's functions can reach the rest
    Checker *checker;
    FactState *states; // by fact
    Event **events;    // by node; NULL for most
    Facts *about;      // by variable
} Verifier;

static Event *event_at(Verifier *verifier, const Node *node) {
    Event **event = &verifier->events[node->id];
    return *event = *event ? *event : NEW(verifier->checker->arena, Event);
}

static void show_facts(Verifier *verifier, const Event *event) {
    FOR_EACH (fact, event->shown) {
        const Fact *basis = (*fact)->basis;
        FactState *state = &verifier->states[(*fact)->id];
        state->is_tested = !basis || verifier->states[basis->id].is_tested;
        state->spoiler = basis ? verifier->states[basis->id].spoiler : NULL;
    }
}

static void need_fact(Verifier *verifier, const Node *read, const Fact *fact) {
    Checker *checker = verifier->checker;
    FactState *state = &verifier->states[fact->id];
    if (state->is_reported || (state->is_tested && !state->spoiler))
        return;
    state->is_reported = true;
    const char *type = a_type(checker, fact->type);
    if (!state->is_tested) {
        report_error(checker->unit, read->span, "this may be needed before it is known to be %s",
                     type);
        report_hint(checker->unit, "test it before the first call that needs this constant");
    } else if (verifier->walk.is_later_turn) {
        report_error(checker->unit, state->spoiler->span,
                     "this loop uses the value as %s, but this may make it something else", type);
        report_hint(checker->unit, "test it inside the loop, as in `while x is not none`");
    } else {
        report_error(checker->unit, state->spoiler->span,
                     "this may change the value, which is used as %s afterwards", type);
        report_hint(checker->unit, "make the change in a statement of its own, or use a copy");
    }
}

static void apply_store(Verifier *verifier, Store store) {
    FOR_EACH (fact, verifier->about[root_of_subject(store.place)->id]) {
        FactState *state = &verifier->states[(*fact)->id];
        if (state->is_tested && !state->spoiler && spoils_fact(store, *fact))
            state->spoiler = store.place;
    }
}

static void has_run(OrderedWalk *walk, const Node *node) {
    Verifier *verifier = (Verifier *)walk;
    for (int i = 0; i < node->operands.count; i++) {
        const Event *change = verifier->events[operand(node, i)->id];
        if (change && change->store && timing_of(node, i) == RUNS_AS_PLACE)
            apply_store(verifier, *change->store);
    }
    const Event *event = verifier->events[node->id];
    if (!event)
        return;
    show_facts(verifier, event);
    FOR_EACH (fact, event->needed)
        need_fact(verifier, node, *fact);
}

// What a branch has changed is not changed where it did not run.
static void passes_over(OrderedWalk *walk, const Node *condition) {
    Verifier *verifier = (Verifier *)walk;
    if (condition->kind == NODE_NOT || condition->kind == NODE_AND || condition->kind == NODE_OR)
        FOR_EACH (side, condition->operands)
            passes_over(walk, *side);
    else if (verifier->events[condition->id])
        show_facts(verifier, verifier->events[condition->id]);
}

// A chain under a loop may read a copy of the variable, and then the fact is needed by the copying.
static const Node *where_needed(Reliance reliance) {
    const Variable *read = root_of_subject(reliance.read);
    return read == root_of_subject(operand(reliance.fact->test, 0)) ? reliance.read
                                                                    : read->first_value;
}

void verify_narrowing(Checker *checker) {
    const Narrowing *narrowing = &checker->narrowing;
    const Program *program = checker->program;
    Arena *arena = checker->arena;
    if (!narrowing->reliances.count)
        return;
    Verifier verifier = {
        .walk = {has_run, passes_over, false},
        .checker = checker,
        .states = NEW_ARRAY(arena, FactState, narrowing->facts.count),
        .events = NEW_ARRAY(arena, Event *, program->node_count),
        .about = NEW_ARRAY(arena, Facts, program->variable_count),
    };
    FOR_EACH (fact, narrowing->facts) {
        Event *event = event_at(&verifier, (*fact)->test);
        APPEND(arena, event->shown, *fact);
        APPEND(arena, verifier.about[root_of_subject(operand((*fact)->test, 0))->id], *fact);
    }
    FOR_EACH (reliance, narrowing->reliances) {
        Event *event = event_at(&verifier, where_needed(*reliance));
        APPEND(arena, event->needed, reliance->fact);
    }
    FOR_EACH (store, narrowing->stores)
        event_at(&verifier, store->place)->store = store;
    walk_in_order(&verifier.walk, program->script);
    FOR_EACH (function, program->functions)
        walk_in_order(&verifier.walk, (*function)->body);
}

static bool lies_in(const Node *node, Span span) {
    return node->span.start >= span.start && node->span.start < span.end;
}

static Node *test_of_fact(Checker *checker, const Fact *fact, Span span) {
    Node *subject = operand(fact->test, 0);
    Node *is_other = whole_constant(checker, TYPE_LOGIC, false, span);
    for (int i = 0; i < subject->type->parts.count; i++) {
        const Type *member = part_type(subject->type, i);
        if (member != fact->type && member_of(fact->type, member) < 0)
            is_other = node_with(checker, NODE_OR, is_other->type, span,
                                 NODES(is_other, holds_member(checker, subject, i, span)));
    }
    const char *message =
        arena_format(checker->arena, "this is not %s, and the script's test of that has not run",
                     a_type(checker, fact->type));
    return failure_if(checker, is_other, message, span);
}

void add_fact_tests(Checker *checker, const Node *declaration, Nodes *statements) {
    FOR_EACH (reliance, checker->narrowing.reliances)
        if (lies_in(reliance->read, declaration->span) &&
            !lies_in(reliance->fact->test, declaration->span))
            APPEND(checker->arena, *statements,
                   test_of_fact(checker, reliance->fact, reliance->read->span));
}
