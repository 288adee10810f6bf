// Records and variants.
#ifndef URO_IR_LOWER_RECORD_H
#define URO_IR_LOWER_RECORD_H

#include "ir/lower/lowering.h"

Address field_address(Lowering *lowering, Address record, int field);
Address member_address(Lowering *lowering, Address variant, const Type *member);
LLVMValueRef load_from(Lowering *lowering, Address address);
void store_to(Lowering *lowering, Address address, LLVMValueRef value);
Value lower_record(Lowering *lowering, const Node *node);
Value lower_field(Lowering *lowering, const Node *node);
LLVMValueRef wrap(Lowering *lowering, Value member, const Type *variant);
LLVMValueRef unwrap(Lowering *lowering, Value variant, const Type *member);
LLVMValueRef holds(Lowering *lowering, LLVMValueRef variant, int member);

#endif
