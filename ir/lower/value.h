// Ownership of values.
#ifndef URO_IR_LOWER_VALUE_H
#define URO_IR_LOWER_VALUE_H

#include "ir/lower/lowering.h"

Value borrowed(LLVMValueRef llvm, const Type *type);
Value owned(LLVMValueRef llvm, const Type *type);
void release(Lowering *lowering, LLVMValueRef value, const Type *type);
void drop(Lowering *lowering, Value value);
void drop_all(Lowering *lowering, const Value *values, int count);
Value own(Lowering *lowering, Value value);

// For an argument that the callee takes over: owns it, and leaves the caller nothing to drop.
Value hand_over(Lowering *lowering, Value value);

// Calls urt_list_ACTION or urt_map_ACTION, with the shape that it takes.
LLVMValueRef call_on_block(Lowering *lowering, LLVMTypeRef result, const char *action,
                           LLVMValueRef block, const Type *type);

// An owned value that is fit to stay in a collection.
LLVMValueRef keep(Lowering *lowering, Value value);

// `part` was borrowed from `whole`, which is dropped.
Value outlive(Lowering *lowering, Value part, Value whole);

#endif
