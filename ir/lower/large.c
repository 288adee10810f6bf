// LLVM takes an aggregate apart into its scalars, in time that grows faster than their number. So a
// large value stays in memory. A load stands for it while the IR is written, but no instruction
// uses that load: each reads from its address instead, and at the end it is erased.
//
// The memory may have changed since the load. If a use finds that it might have, a copy to a slot
// of its own is put where the load stands. A load from such a slot is *settled*, and is marked so
// by being volatile.
#include "ir/lower/large.h"

#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/frame.h"

#include <llvm-c/Target.h>

enum { LONGEST_SEARCH = 32 };

// Returns what is left of `room`, or a negative number.
static int64_t take_parts(LLVMTypeRef type, int64_t room) {
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (kind == LLVMArrayTypeKind) // of words
        return room - 1 - (int64_t)LLVMGetArrayLength2(type);
    room--;
    unsigned count = kind == LLVMStructTypeKind ? LLVMCountStructElementTypes(type) : 0;
    for (unsigned i = 0; i < count && room >= 0; i++)
        room = take_parts(LLVMStructGetTypeAtIndex(type, i), room);
    return room;
}

bool is_large(LLVMTypeRef type) {
    return take_parts(type, MOST_SMALL_PARTS) < 0;
}

static LLVMValueRef size_in_bytes(Lowering *lowering, LLVMTypeRef type) {
    return word(lowering,
                (int64_t)LLVMABISizeOfType(LLVMGetModuleDataLayout(lowering->module), type));
}

static unsigned alignment_of(Lowering *lowering, LLVMTypeRef type) {
    return LLVMABIAlignmentOfType(LLVMGetModuleDataLayout(lowering->module), type);
}

static LLVMValueRef copy(Lowering *lowering, LLVMBuilderRef builder, LLVMValueRef to,
                         LLVMValueRef from, LLVMTypeRef type) {
    unsigned alignment = alignment_of(lowering, type);
    return LLVMBuildMemCpy(builder, to, alignment, from, alignment, size_in_bytes(lowering, type));
}

LLVMValueRef note_large_load(Lowering *lowering, LLVMValueRef loaded) {
    APPEND(lowering->arena, lowering->large_loads, loaded);
    lowering->has_large_values = true;
    return loaded;
}

LLVMValueRef load_settled(Lowering *lowering, LLVMTypeRef type, LLVMValueRef slot) {
    LLVMValueRef value = load(lowering, type, slot);
    LLVMSetVolatile(value, is_large(type));
    return value;
}

// Whether nothing has been stored between the load and the end of the code so far.
static bool is_current(Lowering *lowering, LLVMValueRef loaded) {
    if (LLVMGetInstructionParent(loaded) != current_block(lowering))
        return false;
    LLVMValueRef retain = LLVMGetNamedFunction(lowering->module, "urt_value_retain");
    int length = 0;
    for (LLVMValueRef next = loaded; (next = LLVMGetNextInstruction(next));)
        if (++length > LONGEST_SEARCH || LLVMIsAStoreInst(next) ||
            (LLVMIsACallInst(next) && LLVMGetCalledValue(next) != retain))
            return false;
    return true;
}

static void settle(Lowering *lowering, LLVMValueRef loaded) {
    LLVMBuilderRef builder = lowering->side_builder;
    LLVMTypeRef type = LLVMTypeOf(loaded);
    LLVMPositionBuilderBefore(
        builder, LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(lowering->frame->function)));
    LLVMValueRef slot = LLVMBuildAlloca(builder, type, "copy");
    LLVMPositionBuilderBefore(builder, loaded);
    copy(lowering, builder, slot, LLVMGetOperand(loaded, 0), type);
    LLVMSetOperand(loaded, 0, slot);
    LLVMSetVolatile(loaded, true);
}

LLVMValueRef address_for_call(Lowering *lowering, LLVMValueRef value) {
    if (!is_large(LLVMTypeOf(value)) || LLVMIsNull(value))
        return spill(lowering, value);
    if (LLVMIsConstant(value))
        return constant_global(lowering, value, "record");
    if (!LLVMGetVolatile(value) && !is_current(lowering, value))
        settle(lowering, value);
    return LLVMGetOperand(value, 0);
}

LLVMValueRef store_large(Lowering *lowering, LLVMValueRef value, LLVMValueRef address) {
    LLVMTypeRef type = LLVMTypeOf(value);
    if (LLVMIsNull(value))
        return LLVMBuildMemSet(lowering->builder, address, LLVMConstNull(lowering->byte),
                               size_in_bytes(lowering, type), alignment_of(lowering, type));
    return copy(lowering, lowering->builder, address, address_for_call(lowering, value), type);
}

// The part is read where the whole was, so it needs no copy of the rest.
LLVMValueRef part_of_large(Lowering *lowering, LLVMValueRef aggregate, unsigned position) {
    if (LLVMIsConstant(aggregate))
        return LLVMGetAggregateElement(aggregate, position);
    bool is_settled = LLVMGetVolatile(aggregate);
    LLVMBuilderRef builder = is_settled ? lowering->builder : lowering->side_builder;
    if (!is_settled)
        LLVMPositionBuilderBefore(builder, aggregate);
    LLVMTypeRef whole = LLVMTypeOf(aggregate);
    LLVMTypeRef type = LLVMGetTypeKind(whole) == LLVMStructTypeKind
                           ? LLVMStructGetTypeAtIndex(whole, position)
                           : LLVMGetElementType(whole);
    LLVMValueRef address = LLVMBuildInBoundsGEP2(
        builder, whole, LLVMGetOperand(aggregate, 0),
        VALUES(word(lowering, 0), LLVMConstInt(lowering->half, position, false)), "");
    LLVMValueRef part = LLVMBuildLoad2(builder, type, address, "");
    if (!is_large(type))
        return part;
    LLVMSetVolatile(part, is_settled);
    return note_large_load(lowering, part);
}

void erase_large_loads(Lowering *lowering) {
    FOR_EACH (loaded, lowering->large_loads) {
        ASSUME(!LLVMGetFirstUse(*loaded));
        LLVMInstructionEraseFromParent(*loaded);
    }
    lowering->large_loads.count = 0;
}
