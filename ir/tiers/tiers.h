// The two kinds of module of a script that runs in tiers: its baseline code, which counts what it
// does, and a part that has proved hot.
#ifndef URO_IR_TIERS_TIERS_H
#define URO_IR_TIERS_TIERS_H

#include "ir/tiers/plan.h"

static inline bool has_tiers(const Lowering *lowering) {
    return lowering->options.tiers || lowering->options.hot_part;
}

static inline bool is_draft(const Lowering *lowering) {
    return lowering->options.hot_part && lowering->options.hot_part->is_draft;
}

// ---- table.c

void declare_spot_table(Lowering *lowering);
void define_spot_table(Lowering *lowering);
LLVMValueRef spot_field(Lowering *lowering, int spot, size_t offset);

// The best code that there is for the function at the time of the call.
LLVMValueRef present_code(Lowering *lowering, const Function *function);

// ---- count.c

// A spot while its baseline code is being written.
typedef struct {
    int spot;
    int outer;
    int first_node;
    LLVMValueRef payment;
} Counter;

// These two come at the start of a call and of a turn, and `end_count` after its last node.
Counter count_call(Lowering *lowering, const Function *function);
Counter count_turn(Lowering *lowering, const Node *node, Turn *turn, Flow flow);
void end_count(Lowering *lowering, Counter counter);

// These do nothing but in a draft. Its outermost loop leaves at the start of a turn, once there is
// final code for the baseline code to enter.
void count_draft_call(Lowering *lowering, const Function *function);
void count_draft_turn(Lowering *lowering, const Node *node);

void note_callee(Lowering *lowering, const Function *function);

// ---- block.c

Kept *add_to_block(Lowering *lowering, Block *block, Kept kept, LLVMTypeRef type);

// An address in the block of the function being written.
LLVMValueRef block_address(Lowering *lowering, int64_t offset);
void close_block(Lowering *lowering);

void note_write(Lowering *lowering, Kept *state, LLVMValueRef value);
LLVMValueRef inherited_value(Lowering *lowering, const Kept *kept, LLVMTypeRef type);

// ---- hot_part.c

void lower_hot_part(Lowering *lowering);

// Leaves the loop of a hot part for the baseline code.
void depart(Lowering *lowering, LoopOutcome outcome);

// For a `return` in the loop of a hot part, whose own cleanups have been written.
void return_through_baseline(Lowering *lowering, LLVMValueRef result);

#endif
