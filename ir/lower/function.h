// The script's own functions, and function values.
#ifndef URO_IR_LOWER_FUNCTION_H
#define URO_IR_LOWER_FUNCTION_H

#include "ir/lower/lowering.h"

// ---- function.c

void start_functions(Lowering *lowering);
Value lower_call(Lowering *lowering, const Node *node);
void lower_return(Lowering *lowering, const Node *node);

// Writes the cleanups and returns. `result` is NULL if there is none.
void leave_function(Lowering *lowering, LLVMValueRef result);

// The function's code, which will be written. A function value's takes its closure last.
LLVMValueRef code_of(Lowering *lowering, const Function *function);

// The same for one that is called from no code, and for one that has been written.
void want_optimised(Lowering *lowering, const Function *function);
LLVMValueRef written_code(const Lowering *lowering, const Function *function);

// Calls such code, with the hidden parameters before the arguments.
LLVMValueRef call_code(Lowering *lowering, LLVMTypeRef result, LLVMValueRef code,
                       const Value *arguments, int count);
void guard_recursion(Lowering *lowering, const Node *call, bool is_inlined);
void receive_parameter(Lowering *lowering, const Variable *parameter, LLVMValueRef value,
                       bool is_owned);

// Calls the function from code that is no script's, with its body inlined. The result is owned.
LLVMValueRef call_inlined(Lowering *lowering, const Function *function, const Value *lent);

// Writes the functions that have been called, and those that they call.
void lower_functions(Lowering *lowering);

// ---- closure.c

Value lower_closure(Lowering *lowering, const Node *node);
Value lower_apply(Lowering *lowering, const Node *node);
void receive_captures(Lowering *lowering, const Function *function, LLVMValueRef closure);

#endif
