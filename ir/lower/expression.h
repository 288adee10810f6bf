// Expressions on scalars.
#ifndef URO_IR_LOWER_EXPRESSION_H
#define URO_IR_LOWER_EXPRESSION_H

#include "ir/lower/lowering.h"

// ---- expression.c

Value lower_value(Lowering *lowering, const Node *node);

// Gives an i1, where a Logic value is an i8.
LLVMValueRef lower_condition(Lowering *lowering, const Node *node);
LLVMValueRef lower_owned(Lowering *lowering, const Node *node);

// The first `count` operands, from left to right. None is lost to a change by a later one.
Value *lower_operands(Lowering *lowering, const Node *node, int count);
Value logic_value(Lowering *lowering, LLVMValueRef condition);
LLVMValueRef whole_number(Lowering *lowering, LLVMValueRef integer);

// ---- cast.c

Value lower_cast(Lowering *lowering, const Node *node);
LLVMValueRef show_cast(Lowering *lowering, LLVMValueRef value, const Node *cast);

LLVMValueRef count_from(Lowering *lowering, LLVMValueRef number);

// ---- builtin.c

Value lower_builtin(Lowering *lowering, const Node *node);
Value call_builtin_function(Lowering *lowering, const Node *node, const Value *values);

// ---- real.c

// Returns NULL for a built-in that has to be called.
LLVMValueRef compute_real_function(Lowering *lowering, const Node *node, const Value *values);

// ---- native.c

LLVMValueRef compute_native(Lowering *lowering, const Node *node, const Value *values);

// The divisor is neither 0 nor -1.
LLVMValueRef remainder_of(Lowering *lowering, const Node *node, LLVMValueRef left,
                          LLVMValueRef right);

// The result of `+`, `-` or `*` on two words. Sets `overflows` to NULL if it cannot. `node` is the
// operator that has this result, or NULL.
LLVMValueRef compute_checked(Lowering *lowering, Operator operation, const Node *node,
                             LLVMValueRef left, LLVMValueRef right, LLVMValueRef *overflows);

// ---- compare.c

LLVMValueRef compare_values(Lowering *lowering, Operator operation, Value left, Value right);
LLVMValueRef lower_compare(Lowering *lowering, const Node *node);
LLVMValueRef lower_contains(Lowering *lowering, const Node *node);

#endif
