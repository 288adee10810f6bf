// Statements and loops, and the functions that a script is laid out in.
#ifndef URO_IR_LOWER_STATEMENT_H
#define URO_IR_LOWER_STATEMENT_H

#include "ir/lower/lowering.h"

// ---- statement.c

void lower_statement(Lowering *lowering, const Node *node);

// Only the statement itself: not the choice of a function for it, or the scope of what it declares.
void lower_in_place(Lowering *lowering, const Node *node);

// ---- loop.c

void lower_loop(Lowering *lowering, const Node *node);

// All that comes after its list is opened.
void lower_turns(Lowering *lowering, const Node *node);

// Gets the next element or tests the condition, then runs the body once.
void lower_iteration(Lowering *lowering, const Node *node, Flow flow);
void lower_jump(Lowering *lowering, const Node *node);

// ---- script.c

// The function that computes the constants, which comes before any that reads them.
LLVMValueRef lower_constants(Lowering *lowering);

// Returns the function that runs the script.
LLVMValueRef lower_script(Lowering *lowering, const Node *script);

// Returns the function that runs `script`, which `lower_script` gave, on a stack with room for it.
LLVMValueRef provide_stack(Lowering *lowering, LLVMValueRef script);

// Writes the statement as an optimised function of its own, and calls that.
void lower_hot_statement(Lowering *lowering, const Node *node);

#endif
