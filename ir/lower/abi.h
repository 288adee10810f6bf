// Calls into the runtime.
#ifndef URO_IR_LOWER_ABI_H
#define URO_IR_LOWER_ABI_H

#include "ir/lower/builder.h"

void add_attribute(Lowering *lowering, LLVMValueRef function, LLVMAttributeIndex where,
                   const char *name);
// The first is for a function that changes nothing and gives nothing to own; the second commits.
LLVMValueRef ask_c(Lowering *lowering, LLVMTypeRef result, const char *symbol,
                   LLVMValueRef *arguments, unsigned count);
LLVMValueRef call_c(Lowering *lowering, LLVMTypeRef result, const char *symbol,
                    LLVMValueRef *arguments, unsigned count);
LLVMValueRef call_intrinsic(Lowering *lowering, const char *name, LLVMValueRef *arguments,
                            unsigned count);
enum { INTEGER_REGISTERS = 6 }; // that carry arguments

// Says that the parameter at `where` points at a copy of a structure on the stack.
void mark_as_copied(Lowering *lowering, LLVMValueRef function, LLVMAttributeIndex where,
                    LLVMTypeRef type);
void add_call_attribute(Lowering *lowering, LLVMValueRef call, const char *name);
void mark_as_pure(Lowering *lowering, LLVMValueRef call);
LLVMValueRef site_of(Lowering *lowering, const Node *node);

// Tells the runtime where an error in the calls that follow is.
void mark_site(Lowering *lowering, const Node *node);

// Stops the run here if its host has asked for that.
void poll_interrupt(Lowering *lowering);

// Ends the block after a call that does not return.
void never_returns(Lowering *lowering, LLVMValueRef call);
void fail_if(Lowering *lowering, LLVMValueRef condition, const Node *node, const char *message);

#define ASK(lowering, result, symbol, ...) ask_c(lowering, result, symbol, VALUES(__VA_ARGS__))
#define CALL(lowering, result, symbol, ...) call_c(lowering, result, symbol, VALUES(__VA_ARGS__))
#define CALL_IN_CONTEXT(lowering, result, symbol, ...)                                             \
    CALL(lowering, result, symbol, (lowering)->frame->context, __VA_ARGS__)

#endif
