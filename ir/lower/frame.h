// The function being written: its slots, its variables and its scopes.
#ifndef URO_IR_LOWER_FRAME_H
#define URO_IR_LOWER_FRAME_H

#include "ir/lower/lowering.h"

// The state that a loop or a step of a chain may keep.
typedef enum {
    STATE_LIST,
    STATE_POSITION,
    STATE_LIMIT,
    STATE_INDEX,
    STATE_HELD,
    STATE_SET,
    STATE_CURSOR,
    STATE_RESULT,
    STATE_ARGUMENT,
    STATE_SECOND_ARGUMENT,
    STATE_THIRD_ARGUMENT,
    STATE_FITS,
    STATE_WANTED,
    STATE_COUNT,
} State;

// The function's first parameter is the Context. Returns the frame to give to `end_function`.
Frame *begin_function(Lowering *lowering, Frame *frame, LLVMValueRef function, bool is_hot);
void end_function(Lowering *lowering, Frame *outer);

bool is_worth_optimising(const Lowering *lowering, const Node *node);

// Tells the optimiser's budget if the function, which is for this node, has deeply nested loops.
void note_nesting(Lowering *lowering, const Node *node);

// Notes for `uro explain` whether the loop or the chain is in optimised code.
void note_tier(Lowering *lowering, const Node *node);

void start_slots(Lowering *lowering);
int64_t size_of_globals(const Lowering *lowering);
LLVMValueRef new_slot(Lowering *lowering, LLVMTypeRef type, const char *name);
LLVMValueRef spill(Lowering *lowering, LLVMValueRef value);
LLVMValueRef state_slot(Lowering *lowering, const Node *node, State state, LLVMTypeRef type);
LLVMValueRef get_state(Lowering *lowering, const Node *node, State state, LLVMTypeRef type);
void set_state(Lowering *lowering, const Node *node, State state, LLVMValueRef value);
void make_global(Lowering *lowering, const Variable *variable);
LLVMValueRef variable_address(Lowering *lowering, const Variable *variable);
LLVMValueRef get_variable(Lowering *lowering, const Variable *variable);
void set_variable(Lowering *lowering, const Variable *variable, LLVMValueRef value);

// For a hot part: says where the baseline code has a value.
void inherit(Lowering *lowering, Kept *kept);
void inherit_global(Lowering *lowering, const Kept *kept);
void return_borrowed(Lowering *lowering);

void release_at_exit(Lowering *lowering, const Variable *variable);

// Writes the cleanups above `depth`, for a jump out of their scopes, and leaves them in force.
void write_cleanups(Lowering *lowering, int depth);

// Each of many jumps would write them all again, so more than a few are written once and shared.
bool has_many_cleanups(const Lowering *lowering, int depth);
void jump_out(Lowering *lowering, int depth, Exit exit, LLVMBasicBlockRef target);

void leave_scope(Lowering *lowering, int depth);

#endif
