// Values that are known while compiling.
#ifndef URO_IR_LOWER_CONSTANT_H
#define URO_IR_LOWER_CONSTANT_H

#include "ir/lower/lowering.h"

LLVMValueRef constant_global(Lowering *lowering, LLVMValueRef value, const char *name);
LLVMValueRef constant_string(Lowering *lowering, const char *bytes, size_t length);
LLVMValueRef constant_text(Lowering *lowering, Text text);

// The node's value if it is known now, or NULL.
LLVMValueRef constant_of(Lowering *lowering, const Node *node);

#endif
