// How much stack the code of a module needs, so that a thread with too little is not overrun.
#ifndef URO_IR_LOWER_STACK_H
#define URO_IR_LOWER_STACK_H

#include "ir/lower/lowering.h"

typedef struct StackUse StackUse;

// Comes after the script's functions have been written.
StackUse *measure_stack(Lowering *lowering);

// The bytes for `urt_with_stack` that calls of these functions need, or 0 if any thread has the
// room. Either may be NULL or a null constant. `effects` are those of what they run.
int64_t stack_for(Lowering *lowering, StackUse *use, LLVMValueRef one, LLVMValueRef other,
                  unsigned effects);

// The same for whatever the module holds.
int64_t stack_for_module(Lowering *lowering, StackUse *use, unsigned effects);

// Adds such a need to the flags of an EntryPoint or a kernel, which are at this offset in it.
void note_stack(Lowering *lowering, LLVMValueRef global, size_t offset, int64_t bytes);

#endif
