// Values that are too large to be LLVM aggregates. builder.c passes them on to here, so the rest of
// the lowering loads, stores, merges and takes apart a value of any size in one way.
#ifndef URO_IR_LOWER_LARGE_H
#define URO_IR_LOWER_LARGE_H

#include "ir/lower/lowering.h"

// Counted at all levels: a Number is three parts, itself and its two words.
enum { MOST_SMALL_PARTS = 128 };

bool is_large(LLVMTypeRef type);

// Notes a load of a large value, which from then on stands for the value.
LLVMValueRef note_large_load(Lowering *lowering, LLVMValueRef loaded);

// The value in a slot that does not change while the value is in use.
LLVMValueRef load_settled(Lowering *lowering, LLVMTypeRef type, LLVMValueRef slot);

LLVMValueRef store_large(Lowering *lowering, LLVMValueRef value, LLVMValueRef address);
LLVMValueRef part_of_large(Lowering *lowering, LLVMValueRef aggregate, unsigned position);

// Where the next call can read a value of any size. That may be its variable or its list.
LLVMValueRef address_for_call(Lowering *lowering, LLVMValueRef value);

// Comes after all functions have been written.
void erase_large_loads(Lowering *lowering);

#endif
