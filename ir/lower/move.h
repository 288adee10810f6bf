// Taking a value out of a variable, or out of a part of one.
#ifndef URO_IR_LOWER_MOVE_H
#define URO_IR_LOWER_MOVE_H

#include "ir/lower/lowering.h"

// For a NODE_TAKE, or a read with a Move.
Value lower_move(Lowering *lowering, const Node *node);

// A late move fails in its place among the operands, if it does. It gives its value only when the
// `values` of all have been computed.
Value begin_late_move(Lowering *lowering, const Node *node);
void finish_late_moves(Lowering *lowering, const Node *node, Value *values, int count);

#endif
