// Calls between a script and C.
#ifndef URO_IR_HOST_HOST_H
#define URO_IR_HOST_HOST_H

#include "ir/lower/lowering.h"

// ---- entry_point.c

void lower_entry_points(Lowering *lowering);

// ---- export.c

void lower_export_helpers(Lowering *lowering);

// The table by which code that runs without the compiler finds the file of a Site.
LLVMValueRef file_table(Lowering *lowering);

// ---- foreign.c

Value lower_foreign_call(Lowering *lowering, const Node *call);

// Finds every C function now, so that a missing one stops the script before it has done anything.
void bind_foreign_functions(Lowering *lowering);

// A scalar as a host gets it: an Instant is its timestamp and its offset, without a fraction.
LLVMValueRef value_for_host(Lowering *lowering, LLVMValueRef value, const Type *type);

#endif
