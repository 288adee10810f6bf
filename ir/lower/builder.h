// Short ways to write common instructions.
#ifndef URO_IR_LOWER_BUILDER_H
#define URO_IR_LOWER_BUILDER_H

#include "ir/lower/lowering.h"

// A list of LLVM values, as the pointer and the count that the C API takes.
#define VALUES(...)                                                                                \
    (LLVMValueRef[]){__VA_ARGS__},                                                                 \
        (unsigned)(sizeof((LLVMValueRef[]){__VA_ARGS__}) / sizeof(LLVMValueRef))

LLVMValueRef word(Lowering *lowering, int64_t value);
LLVMValueRef bit(Lowering *lowering, bool value);
LLVMValueRef test(Lowering *lowering, LLVMValueRef left, LLVMIntPredicate how, LLVMValueRef right);
LLVMValueRef plus(Lowering *lowering, LLVMValueRef value, int64_t step);
LLVMValueRef sign_of(Lowering *lowering, LLVMValueRef value); // -1 or 0
LLVMValueRef byte_offset(Lowering *lowering, LLVMValueRef base, LLVMValueRef offset);
LLVMValueRef part_of(Lowering *lowering, LLVMValueRef aggregate, unsigned position);
LLVMValueRef with_part(Lowering *lowering, LLVMValueRef aggregate, LLVMValueRef part,
                       unsigned position);
LLVMValueRef pair(Lowering *lowering, LLVMTypeRef type, LLVMValueRef first, LLVMValueRef second);
LLVMValueRef load(Lowering *lowering, LLVMTypeRef type, LLVMValueRef address);
LLVMValueRef store(Lowering *lowering, LLVMValueRef value, LLVMValueRef address);

// Tells LLVM that a load or store touches other memory than those with other tags.
LLVMValueRef tagged(Lowering *lowering, LLVMValueRef access, LLVMValueRef tag);
LLVMValueRef new_access_tag(Lowering *lowering, const char *name);

// Tells LLVM that a loaded word is from 0 to `most`.
void mark_range(Lowering *lowering, LLVMValueRef loaded, int64_t most);

LLVMBasicBlockRef new_block(Lowering *lowering, const char *name);
LLVMBasicBlockRef current_block(Lowering *lowering);
void start_block(Lowering *lowering, LLVMBasicBlockRef block);
void jump(Lowering *lowering, LLVMBasicBlockRef target);
void fall_into(Lowering *lowering, LLVMBasicBlockRef block);

// Goes to `target` if the condition holds, and else on in a new block.
LLVMValueRef jump_if(Lowering *lowering, LLVMValueRef condition, LLVMBasicBlockRef target);
LLVMValueRef jump_unless(Lowering *lowering, LLVMValueRef condition, LLVMBasicBlockRef target);

// Marks the first way of a branch as the rare one.
void mark_rare(Lowering *lowering, LLVMValueRef branch);

// Keeps the code generator from making a branch of a select whose condition is slow to compute.
void mark_unpredictable(Lowering *lowering, LLVMValueRef select);

void forbid_vectors(Lowering *lowering, LLVMBasicBlockRef latch);

// Starts a block for the rare case that the condition holds. Returns the block for the other case.
LLVMBasicBlockRef begin_rare(Lowering *lowering, LLVMValueRef condition, const char *name);

// The value that arrives at one block from several.
typedef struct {
    LLVMBasicBlockRef block;
    LLVMValueRef phi; // or the slot, for a large value
} Merge;

Merge new_merge(Lowering *lowering, LLVMTypeRef type, const char *name);

// Says what the merge gets if control goes there from the current block.
void offer(Lowering *lowering, Merge merge, LLVMValueRef value);
void arrive(Lowering *lowering, Merge merge, LLVMValueRef value);
LLVMValueRef finish_merge(Lowering *lowering, Merge merge);

#endif
