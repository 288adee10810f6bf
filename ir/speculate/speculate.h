// The speculative version of a loop. versions.c says how it works.
#ifndef URO_IR_SPECULATE_SPECULATE_H
#define URO_IR_SPECULATE_SPECULATE_H

#include "ir/lower/fixed.h"

// Where, by a statement or a condition, the general version of a loop can take over.
typedef enum { RESUME_BEFORE, RESUME_AFTER, RESUME_COUNT } Resume;

// What the checks before a loop have shown of a node in it.
typedef enum {
    PROVED_TO_FIT = 1 << 0,   // it does not overflow, or its position is inside its list
    PROVED_UNSHARED = 1 << 1, // the list that it is an element of has no other owner
} Proof;

struct SpeculatedNode {
    LLVMBasicBlockRef resumes[RESUME_COUNT];
    unsigned proofs;
};

// ---- versions.c

// Writes the turns of a loop in two versions, or returns false if that would gain nothing.
bool lower_both_versions(Lowering *lowering, const Node *loop);

// Marks a place where the general version can take over, and from which guards are allowed again.
void resume_point(Lowering *lowering, const Node *node, Resume where);

// Says that what has been written of this statement must not run twice.
void commit(Lowering *lowering);

static inline bool can_guard(const Lowering *lowering) {
    return lowering->frame->speculation.exit != NULL;
}

static inline bool is_speculative(const Lowering *lowering) {
    return lowering->frame->speculation.version == VERSION_SPECULATIVE;
}

void deoptimise_if(Lowering *lowering, LLVMValueRef condition);

// These two guard that a Number has the places that are likely, where a guard is allowed.
Value guard_value(Lowering *lowering, const Node *node, Value value);
void guard_variable(Lowering *lowering, const Variable *variable);

// ---- arithmetic.c

// The Number with exactly these places. It deoptimises if it has more, or would no longer fit.
Fixed guard_places(Lowering *lowering, LLVMValueRef number, int places);

// Where it can, replaces the two sides of a comparison by whole Numbers that compare the same.
void align_speculatively(Lowering *lowering, const Node *node, Value *sides);

// The result of a call on Numbers in 64 bits, or NULL if it has to be computed in the general way.
LLVMValueRef compute_speculatively(Lowering *lowering, const Node *node, const Value *values);

// For a node such as `floor(a / b)` or `round(a / b, 2)`. Returns false if it has to be computed in
// the general way.
bool lower_cut_quotient(Lowering *lowering, const Node *node, Value *result);

// ---- range_checks.c

// Comes after the loop's list is opened, and goes to `done` if there is nothing left of it.
void hoist_checks(Lowering *lowering, const Node *loop, LLVMBasicBlockRef done);
bool is_proved(const Lowering *lowering, const Node *node, Proof proof);

// ---- restate.c

// For the list of a loop that baseline code has opened.
void restate_list(Lowering *lowering, const Node *list);

// ---- select.c

// For a `? :` or an `if`: computes both arms and picks one, which an `if` then assigns. Gives NULL
// if a branch is better.
LLVMValueRef lower_as_select(Lowering *lowering, const Node *node, LLVMValueRef condition);

#endif
