// Ownership. Reading a variable or an element borrows; a count changes only when a value is stored
// or has to outlast what it was borrowed from.
#include "ir/lower/value.h"

#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/frame.h"
#include "ir/lower/large.h"
#include "ir/lower/record.h"
#include "ir/lower/type.h"
#include "ir/speculate/speculate.h"

Value borrowed(LLVMValueRef llvm, const Type *type) {
    return (Value){llvm, type, false};
}

Value owned(LLVMValueRef llvm, const Type *type) {
    return (Value){llvm, type, true};
}

static bool is_counted(LLVMValueRef value, const Type *type) {
    return type_owns_memory(type) && !LLVMIsConstant(value);
}

// Adds `step` to the count of a block, and returns the new count. A constant has none, and then
// control goes to `done`.
static LLVMValueRef change_count(Lowering *lowering, LLVMValueRef block, int step,
                                 LLVMBasicBlockRef done) {
    commit(lowering);
    LLVMValueRef count =
        tagged(lowering, load(lowering, lowering->word, block), lowering->references_tag);
    jump_if(lowering, LLVMBuildIsNull(lowering->builder, count, ""), done);
    count = plus(lowering, count, step);
    tagged(lowering, store(lowering, count, block), lowering->references_tag);
    return count;
}

typedef void Action(Lowering *lowering, LLVMValueRef value, const Type *type);

// Applies the action to each field of a record, or to the member that a variant holds.
static void for_parts(Lowering *lowering, LLVMValueRef value, const Type *type, Action *action) {
    for (int i = 0; i < type->parts.count; i++) {
        const Type *part = part_type(type, i);
        if (!type_owns_memory(part))
            continue;
        if (type_storage(type) == STORAGE_STRUCT) {
            action(lowering, part_of(lowering, value, (unsigned)i), part);
            continue;
        }
        LLVMBasicBlockRef next = new_block(lowering, "");
        jump_unless(lowering, holds(lowering, value, i), next);
        action(lowering, unwrap(lowering, borrowed(value, type), part), part);
        fall_into(lowering, next);
    }
}

// Returns what is left of `room`, or a negative number. Every member of a variant counts.
static int take_parts(const Type *type, int room) {
    room--;
    if (type_storage(type) == STORAGE_STRUCT || type_storage(type) == STORAGE_TAGGED)
        for (int i = 0; i < type->parts.count && room >= 0; i++)
            room = take_parts(part_type(type, i), room);
    return room;
}

// The row of a wide table would make a great deal of code, and so would records in records.
static bool is_wide(Lowering *lowering, const Type *type) {
    enum { MOST_INLINE_FIELDS = 32 };
    return (type_storage(type) == STORAGE_STRUCT && type->parts.count > MOST_INLINE_FIELDS) ||
           is_large(llvm_type(lowering, type)) || take_parts(type, MOST_SMALL_PARTS) < 0;
}

static void retain(Lowering *lowering, LLVMValueRef value, const Type *type) {
    if (!is_counted(value, type))
        return;
    if (is_wide(lowering, type)) {
        CALL(lowering, lowering->none, "urt_value_retain", address_for_call(lowering, value),
             shape_of(lowering, type));
    } else if (type_storage(type) == STORAGE_TEXT) {
        CALL(lowering, lowering->none, "urt_text_retain", value);
    } else if (type_storage(type) == STORAGE_COUNTED) {
        LLVMBasicBlockRef done = new_block(lowering, "retained");
        change_count(lowering, value, 1, done);
        fall_into(lowering, done);
    } else {
        for_parts(lowering, value, type, retain);
    }
}

LLVMValueRef call_on_block(Lowering *lowering, LLVMTypeRef result, const char *action,
                           LLVMValueRef block, const Type *type) {
    const char *symbol = arena_format(lowering->arena, "urt_%s_%s", kinds[type->kind].word, action);
    const Type *described = type->kind == TYPE_LIST ? element_type(type) : type;
    return CALL_IN_CONTEXT(lowering, result, symbol, block, shape_of(lowering, described));
}

static void release_block(Lowering *lowering, LLVMValueRef block, const Type *type) {
    LLVMBasicBlockRef done = new_block(lowering, "released");
    jump_if(lowering, LLVMBuildIsNull(lowering->builder, block, ""), done);
    LLVMValueRef count = change_count(lowering, block, -1, done);
    jump_unless(lowering, LLVMBuildIsNull(lowering->builder, count, ""), done);
    call_on_block(lowering, lowering->none, "free", block, type);
    fall_into(lowering, done);
}

void release(Lowering *lowering, LLVMValueRef value, const Type *type) {
    if (!is_counted(value, type))
        return;
    if (is_wide(lowering, type))
        CALL_IN_CONTEXT(lowering, lowering->none, "urt_value_release",
                        address_for_call(lowering, value), shape_of(lowering, type));
    else if (type_storage(type) == STORAGE_TEXT)
        CALL_IN_CONTEXT(lowering, lowering->none, "urt_text_release", value);
    else if (type_storage(type) == STORAGE_COUNTED)
        release_block(lowering, value, type);
    else
        for_parts(lowering, value, type, release);
}

void drop(Lowering *lowering, Value value) {
    if (value.is_owned)
        release(lowering, value.llvm, value.type);
}

void drop_all(Lowering *lowering, const Value *values, int count) {
    for (int i = 0; i < count; i++)
        drop(lowering, values[i]);
}

Value own(Lowering *lowering, Value value) {
    if (!value.is_owned)
        retain(lowering, value.llvm, value.type);
    return owned(value.llvm, value.type);
}

Value hand_over(Lowering *lowering, Value value) {
    return borrowed(own(lowering, value).llvm, value.type);
}

// A short slice of a large block, such as one line of the input buffer, is copied.
LLVMValueRef keep(Lowering *lowering, Value value) {
    if ((value.type->may_borrow || value.type->is_cell) && is_counted(value.llvm, value.type)) {
        LLVMValueRef slot = spill(lowering, own(lowering, value).llvm);
        CALL_IN_CONTEXT(lowering, lowering->none, "urt_value_keep", slot,
                        shape_of(lowering, value.type));
        return load_settled(lowering, LLVMTypeOf(value.llvm), slot);
    }
    if (type_storage(value.type) != STORAGE_TEXT || LLVMIsConstant(value.llvm))
        return own(lowering, value).llvm;
    LLVMValueRef kept = CALL_IN_CONTEXT(lowering, lowering->text, "urt_text_keep", value.llvm);
    drop(lowering, value);
    return kept;
}

Value outlive(Lowering *lowering, Value part, Value whole) {
    if (!whole.is_owned || !is_counted(whole.llvm, whole.type))
        return part;
    part = own(lowering, part);
    drop(lowering, whole);
    return part;
}
