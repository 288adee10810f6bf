// Narrowing: what is known of a variant or an optional at the point being checked.
#ifndef URO_FRONTEND_CHECK_NARROW_H
#define URO_FRONTEND_CHECK_NARROW_H

#include "frontend/typed.h"

typedef struct Checker Checker;

typedef struct Fact Fact;
struct Fact {
    int id;            // counts up from 0
    const Node *test;  // the NODE_IS that shows it
    const Fact *basis; // the fact that it narrows further, or NULL
    const Type *type;  // of the test's subject: a variable, or a field of a subject
    bool is_forgotten;
};

// A read that was cast because of a fact.
typedef struct {
    const Node *read;
    const Fact *fact;
} Reliance;

// A place that gets a value of this type.
typedef struct {
    const Node *place;
    const Type *type;
} Store;

typedef struct {
    ARRAY(Fact *) known; // at this point, the newest last
    int first_known;     // those before it are outside the function being checked

    // Of the whole script, for `verify_narrowing`.
    ARRAY(Fact *) facts;
    ARRAY(Reliance) reliances;
    ARRAY(Store) stores;
} Narrowing;

// ---- narrow.c

// What is learnt after a mark lasts until the facts are dropped back to it.
int mark_facts(const Checker *checker);
void drop_facts(Checker *checker, int mark);
void learn(Checker *checker, const Node *condition, bool holds);
Node *with_facts(Checker *checker, Node *subject);
Node *without_facts(Node *subject);

// For a place that gets a value of `type`.
void forget(Checker *checker, const Node *place, const Type *type);
bool spoils_fact(Store store, const Fact *fact);

// The variable that a subject or a place is part of.
Variable *root_of_subject(const Node *subject);

// ---- narrow_verify.c

// Reports each narrowed read that may run while its fact does not hold.
void verify_narrowing(Checker *checker);

// Adds to `statements` a run-time test of each fact that the declaration takes from outside itself.
void add_fact_tests(Checker *checker, const Node *declaration, Nodes *statements);

#endif
