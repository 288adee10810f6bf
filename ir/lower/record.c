// Records and variants. A record is a structure. A variant is a tag and some words, which a member
// is put into and taken out of through a slot that LLVM then removes.
#include "ir/lower/record.h"

#include "ir/analysis/fractions.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/large.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"

static LLVMValueRef field_tag(Lowering *lowering, const Type *record, int field) {
    TypeCode *code = &lowering->types[record->id];
    if (!code->field_tags)
        code->field_tags = NEW_ARRAY(lowering->arena, LLVMValueRef, record->parts.count);
    if (!code->field_tags[field])
        code->field_tags[field] =
            new_access_tag(lowering, arena_format(lowering->arena, "%s.%s", record->name,
                                                  record->parts.items[field].name->text));
    return code->field_tags[field];
}

Address field_address(Lowering *lowering, Address record, int field) {
    LLVMValueRef pointer = LLVMBuildStructGEP2(lowering->builder, llvm_type(lowering, record.type),
                                               record.pointer, (unsigned)field, "");
    return (Address){pointer, record.tag ? field_tag(lowering, record.type, field) : NULL,
                     part_type(record.type, field)};
}

Address member_address(Lowering *lowering, Address variant, const Type *member) {
    LLVMValueRef offset = word(lowering, part_offset(lowering, variant.type, 0));
    return (Address){byte_offset(lowering, variant.pointer, offset), NULL, member};
}

// In a list, a record is read and written field by field. Each field has a tag of its own, so LLVM
// knows that storing `x` changes no `y`, and it drops the loads that nothing uses.
static bool goes_by_field(Address address) {
    return address.tag && type_storage(address.type) == STORAGE_STRUCT;
}

LLVMValueRef load_from(Lowering *lowering, Address address) {
    LLVMTypeRef type = llvm_type(lowering, address.type);
    if (is_large(type))
        return load(lowering, type, address.pointer);
    if (!goes_by_field(address))
        return tagged(lowering, load(lowering, type, address.pointer), address.tag);
    LLVMValueRef record = LLVMGetPoison(type);
    for (int i = 0; i < address.type->parts.count; i++) {
        LLVMValueRef field = load_from(lowering, field_address(lowering, address, i));
        record = LLVMBuildInsertValue(lowering->builder, record, field, (unsigned)i, "");
    }
    return record;
}

void store_to(Lowering *lowering, Address address, LLVMValueRef value) {
    commit(lowering);
    if (is_large(LLVMTypeOf(value)))
        address.tag = NULL; // it would not be that of the fields
    if (!goes_by_field(address)) {
        tagged(lowering, store(lowering, value, address.pointer), address.tag);
        return;
    }
    for (int i = 0; i < address.type->parts.count; i++)
        store_to(lowering, field_address(lowering, address, i),
                 part_of(lowering, value, (unsigned)i));
}

// With one scale in a field of all records, the code that reads it has a branch that it can
// predict.
static Value pad_field(Lowering *lowering, Value field, int places) {
    if (places == 0 || places == ANY_PLACES || known_scale(field.llvm) == places)
        return field;
    field.llvm =
        ASK(lowering, lowering->number, "urt_number_pad", field.llvm, word(lowering, places));
    return field;
}

Value lower_record(Lowering *lowering, const Node *node) {
    Value *fields = lower_operands(lowering, node, node->operands.count);
    for (int i = 0; i < node->operands.count; i++)
        fields[i] =
            pad_field(lowering, fields[i], places_in_field(lowering->analysis, node->type, i));
    bool keeps = !node->type->may_borrow;
    if (keeps && type_owns_memory(node->type))
        mark_site(lowering, node);
    LLVMTypeRef type = llvm_type(lowering, node->type);
    LLVMValueRef record = LLVMGetPoison(type);
    Address slot = {is_large(type) ? new_slot(lowering, type, "record") : NULL, NULL, node->type};
    for (int i = 0; i < node->operands.count; i++) {
        LLVMValueRef field = keeps ? keep(lowering, fields[i]) : own(lowering, fields[i]).llvm;
        if (slot.pointer)
            store(lowering, field, field_address(lowering, slot, i).pointer);
        else
            record = with_part(lowering, record, field, (unsigned)i);
    }
    return owned(slot.pointer ? load_settled(lowering, type, slot.pointer) : record, node->type);
}

Value lower_field(Lowering *lowering, const Node *node) {
    Value record = lower_value(lowering, operand(node, 0));
    LLVMValueRef field = part_of(lowering, record.llvm, (unsigned)node->part);
    return outlive(lowering, borrowed(field, node->type), record);
}

LLVMValueRef wrap(Lowering *lowering, Value member, const Type *variant) {
    LLVMTypeRef type = llvm_type(lowering, variant);
    LLVMValueRef tag = word(lowering, member_of(variant, member.type));
    LLVMValueRef empty = with_part(lowering, LLVMConstNull(type), tag, 0);
    if (member.type->kind == TYPE_NONE)
        return empty;
    Address slot = {address_for_call(lowering, empty), NULL, variant};
    store(lowering, member.llvm, member_address(lowering, slot, member.type).pointer);
    return load_settled(lowering, type, slot.pointer);
}

LLVMValueRef unwrap(Lowering *lowering, Value variant, const Type *member) {
    Address slot = {address_for_call(lowering, variant.llvm), NULL, variant.type};
    return load_from(lowering, member_address(lowering, slot, member));
}

LLVMValueRef holds(Lowering *lowering, LLVMValueRef variant, int member) {
    return test(lowering, part_of(lowering, variant, 0), LLVMIntEQ, word(lowering, member));
}
