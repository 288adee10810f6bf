// How types are laid out.
#ifndef URO_IR_LOWER_TYPE_H
#define URO_IR_LOWER_TYPE_H

#include "ir/lower/lowering.h"

// What has been made for one type.
struct TypeCode {
    LLVMTypeRef llvm;
    LLVMValueRef shape;
    LLVMValueRef access_tag;
    LLVMValueRef *field_tags;
};

void start_types(Lowering *lowering);
LLVMTypeRef llvm_type(Lowering *lowering, const Type *type);
int64_t size_of(Lowering *lowering, const Type *type);
LLVMValueRef shape_of(Lowering *lowering, const Type *type);
// Where a part is in a record, or in an entry of a map.
int64_t part_offset(Lowering *lowering, const Type *type, int part);
LLVMValueRef access_tag(Lowering *lowering, const Type *element);
const Type *plain_type(const Lowering *lowering, TypeKind kind);

#endif
