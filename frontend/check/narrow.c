// What is known of a variant or an optional. After `x is not none` the checker holds a fact about
// `x`, and each read of `x` is then cast to the type that it is known to have. A fact ends with its
// branch, or when something else is assigned.
#include "frontend/check/checker.h"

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

static Fact *find_fact(Checker *checker, const Node *subject) {
    for (int i = checker->facts.count - 1; i >= 0; i--) {
        Fact *fact = &checker->facts.items[i];
        if (!fact->is_forgotten && is_same_subject(fact->subject, subject))
            return fact;
    }
    return NULL;
}

static void learn_member(Checker *checker, const Node *test, bool holds) {
    const Node *subject = operand(test, 0);
    if (!is_same_subject(subject, subject))
        return;
    const Type *type = part_type(subject->type, test->part);
    if (!holds) {
        const Fact *known = find_fact(checker, subject);
        const Type *possible = known ? known->type : subject->type;
        int member = member_of(possible, type);
        type = member < 0 ? NULL : variant_without(checker->types, possible, member);
    }
    // That something is none is of no use, and would only stand in the way of `otherwise`.
    if (type && type->kind != TYPE_NONE)
        APPEND(checker->arena, checker->facts,
               (Fact){.subject = subject, .type = type, .loop_depth = checker->loop_depth});
}

void learn(Checker *checker, const Node *condition, bool holds) {
    if (condition->effects & EFFECT_VARIABLES)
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
    Fact *fact = subject->type->kind == TYPE_VARIANT ? find_fact(checker, subject) : NULL;
    if (!fact)
        return subject;
    fact->is_used_in_loop |= checker->loop_depth > fact->loop_depth;
    Node *narrowed = narrow_to(checker, subject, fact->type);
    narrowed->before_cast = subject;
    return narrowed;
}

static bool is_inside(const Node *subject, const Node *place) {
    subject = as_declared(subject);
    return subject->kind == NODE_FIELD &&
           (is_same_subject(operand(subject, 0), place) || is_inside(operand(subject, 0), place));
}

void forget(Checker *checker, const Node *place, const Type *type) {
    FOR_EACH (fact, checker->facts) {
        bool still_holds = fact->type == type || member_of(fact->type, type) >= 0;
        if (fact->is_forgotten ||
            (is_same_subject(fact->subject, place) ? still_holds
                                                   : !is_inside(fact->subject, place)))
            continue;
        fact->is_forgotten = true;
        // The next turn of the loop would rely on the fact again.
        if (fact->is_used_in_loop && type->kind != TYPE_INVALID) {
            report_error(checker->unit, place->span,
                         "this loop uses the value as %s, but this may make it something else",
                         a_type(checker, fact->type));
            report_hint(checker->unit, "test it inside the loop, as in `while x is not none`");
        }
    }
}

void leave_loop(Checker *checker) {
    checker->loop_depth--;
    FOR_EACH (fact, checker->facts)
        if (fact->loop_depth >= checker->loop_depth)
            fact->is_used_in_loop = false;
}
