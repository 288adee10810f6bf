// What is known of a variant or an optional. After `x is not none` the checker holds a fact about
// `x`, and each read of `x` is then cast to the type that it is known to have. A fact ends with its
// branch, or when something else is assigned. narrow_verify.c then holds all that to the order in
// which the script runs.
#include "frontend/check/narrow.h"

#include "frontend/check/cast.h"

Node *without_facts(Node *subject) {
    return subject->is_explicit && subject->before_cast ? subject->before_cast : subject;
}

static const Node *as_declared(const Node *subject) {
    return without_facts((Node *)subject);
}

static bool is_same_subject(const Node *one, const Node *other) {
    one = as_declared(one);
    other = as_declared(other);
    if (one->kind == NODE_VARIABLE && other->kind == NODE_VARIABLE)
        return one->variable == other->variable;
    return one->kind == NODE_FIELD && other->kind == NODE_FIELD && one->part == other->part &&
           is_same_subject(operand(one, 0), operand(other, 0));
}

static const Node *subject_of(const Fact *fact) {
    return operand(fact->test, 0);
}

Variable *root_of_subject(const Node *subject) {
    while ((subject = as_declared(subject))->kind != NODE_VARIABLE)
        subject = operand(subject, 0);
    return subject->variable;
}

int mark_facts(const Checker *checker) {
    return checker->narrowing.known.count;
}

void drop_facts(Checker *checker, int mark) {
    checker->narrowing.known.count = mark;
}

static const Fact *find_fact(const Checker *checker, const Node *subject) {
    const Narrowing *narrowing = &checker->narrowing;
    for (int i = narrowing->known.count - 1; i >= narrowing->first_known; i--) {
        const Fact *fact = narrowing->known.items[i];
        if (!fact->is_forgotten && is_same_subject(subject_of(fact), subject))
            return fact;
    }
    return NULL;
}

static void learn_member(Checker *checker, const Node *test, bool holds) {
    const Node *subject = operand(test, 0);
    if (!is_same_subject(subject, subject))
        return;
    const Type *type = part_type(subject->type, test->part);
    const Fact *basis = holds ? NULL : find_fact(checker, subject);
    if (!holds) {
        const Type *possible = basis ? basis->type : subject->type;
        int member = member_of(possible, type);
        type = member < 0 ? NULL : variant_without(checker->types, possible, member);
    }
    // That something is none is of no use, and would only stand in the way of `otherwise`.
    if (!type || type->kind == TYPE_NONE)
        return;
    Narrowing *narrowing = &checker->narrowing;
    Fact *fact = NEW(checker->arena, Fact);
    *fact = (Fact){.id = narrowing->facts.count, .test = test, .basis = basis, .type = type};
    APPEND(checker->arena, narrowing->facts, fact);
    APPEND(checker->arena, narrowing->known, fact);
}

void learn(Checker *checker, const Node *condition, bool holds) {
    if (condition->actions & ACTS_ON_VARIABLES)
        return;
    if (condition->kind == NODE_IS)
        learn_member(checker, condition, holds);
    else if (condition->kind == NODE_NOT)
        learn(checker, operand(condition, 0), !holds);
    else if (condition->kind == (holds ? NODE_AND : NODE_OR))
        FOR_EACH (side, condition->operands)
            learn(checker, *side, holds);
}

Node *with_facts(Checker *checker, Node *subject) {
    const Fact *fact = subject->type->kind == TYPE_VARIANT ? find_fact(checker, subject) : NULL;
    if (!fact)
        return subject;

    Node *narrowed = narrow_to(checker, subject, fact->type);
    narrowed->before_cast = subject;
    APPEND(checker->arena, checker->narrowing.reliances, (Reliance){narrowed, fact});
    return narrowed;
}

static bool is_inside(const Node *subject, const Node *place) {
    subject = as_declared(subject);
    return subject->kind == NODE_FIELD &&
           (is_same_subject(operand(subject, 0), place) || is_inside(operand(subject, 0), place));
}

bool spoils_fact(Store store, const Fact *fact) {
    if (!is_same_subject(subject_of(fact), store.place))
        return is_inside(subject_of(fact), store.place);
    return fact->type != store.type && member_of(fact->type, store.type) < 0;
}

void forget(Checker *checker, const Node *place, const Type *type) {
    Narrowing *narrowing = &checker->narrowing;
    Store store = {place, type};
    for (int i = narrowing->first_known; i < narrowing->known.count; i++)
        narrowing->known.items[i]->is_forgotten |= spoils_fact(store, narrowing->known.items[i]);
    if (is_same_subject(place, place))
        APPEND(checker->arena, narrowing->stores, store);
}
