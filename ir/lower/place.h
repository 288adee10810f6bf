// Changing places, and lending them to calls.
#ifndef URO_IR_LOWER_PLACE_H
#define URO_IR_LOWER_PLACE_H

#include "ir/lower/lowering.h"

void lower_assign(Lowering *lowering, const Node *node);
void lower_update(Lowering *lowering, const Node *node);
void lower_swap(Lowering *lowering, const Node *node);

// Makes the list at a place have no other owner.
void unshare_place(Lowering *lowering, const Node *list);

// Where the element or the value that an INDEX or a LOOKUP names is, in its list or map.
Address part_address(Lowering *lowering, LLVMValueRef block, Value position, const Node *node);

// Whether an earlier statement has found the entry of this LOOKUP, in a map with no other owner.
static inline bool has_known_entry(const Node *node) {
    return node->finder && node->finder != node;
}

Address known_entry(Lowering *lowering, const Node *lookup);

typedef struct Place Place;

// The arguments of a call. For one that is lent, the value is the address of a slot that holds it.
typedef struct {
    const Node *call;
    Value *values;
    Place **places; // NULL if none is lent
} Arguments;

Arguments lower_arguments(Lowering *lowering, const Node *call);

// After the call: puts back what was lent, and drops the rest.
void finish_arguments(Lowering *lowering, Arguments arguments);

#endif
