// LLVM's quick instruction selector cannot load, store or merge a structure, and Numbers and Texts
// are structures. Where it meets one it hands the block to the thorough selector, which is many
// times slower. So each such instruction is rewritten as one for each field. Until its users have
// been rewritten too, a chain of `insertvalue` stands for the whole.
//
// The quick register allocator takes time in the square of a block's length, so long ones are cut.
#include "jit/baseline.h"

#include "jit/flatten.h"

#include <llvm-c/DebugInfo.h>
#include <llvm-c/Target.h>

enum { LONGEST_BLOCK = 256 };

// Returns NULL if the field is not at hand.
static LLVMValueRef known_field(LLVMValueRef whole, unsigned field) {
    for (; LLVMIsAInsertValueInst(whole); whole = LLVMGetOperand(whole, 0))
        if (LLVMGetIndices(whole)[0] == field)
            return LLVMGetNumIndices(whole) == 1 ? LLVMGetOperand(whole, 1) : NULL;
    return NULL;
}

static LLVMValueRef field_of(LLVMBuilderRef builder, LLVMValueRef whole, unsigned field) {
    LLVMValueRef known = known_field(whole, field);
    return known ? known : LLVMBuildExtractValue(builder, whole, field, "");
}

static void replace(LLVMValueRef instruction, LLVMValueRef value) {
    LLVMReplaceAllUsesWith(instruction, value);
    LLVMInstructionEraseFromParent(instruction);
}

static bool is_constant_offset(LLVMValueRef address) {
    if (!LLVMIsAGetElementPtrInst(address) || LLVMGetNumOperands(address) != 2)
        return false;
    LLVMTypeRef unit = LLVMGetGEPSourceElementType(address);
    return unit == LLVMInt8TypeInContext(LLVMGetTypeContext(unit)) &&
           LLVMIsAConstantInt(LLVMGetOperand(address, 1));
}

// At most one instruction, as each costs time in every pass.
static LLVMValueRef address_of_field(LLVMBuilderRef builder, LLVMValueRef address, LLVMTypeRef type,
                                     unsigned field) {
    if (!field)
        return address;
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(
        LLVMGetGlobalParent(LLVMGetBasicBlockParent(LLVMGetInsertBlock(builder))));
    uint64_t offset = LLVMGetTypeKind(type) == LLVMStructTypeKind
                          ? LLVMOffsetOfElement(layout, type, field)
                          : field * LLVMABISizeOfType(layout, LLVMGetElementType(type));
    if (is_constant_offset(address)) {
        offset += (uint64_t)LLVMConstIntGetSExtValue(LLVMGetOperand(address, 1));
        address = LLVMGetOperand(address, 0);
    }
    LLVMContextRef context = LLVMGetTypeContext(type);
    LLVMValueRef distance = LLVMConstInt(LLVMInt64TypeInContext(context), offset, true);
    return LLVMBuildInBoundsGEP2(builder, LLVMInt8TypeInContext(context), address, &distance, 1,
                                 "");
}

static LLVMValueRef load_field(LLVMBuilderRef builder, LLVMValueRef load, unsigned field) {
    LLVMTypeRef type = LLVMTypeOf(load);
    return LLVMBuildLoad2(builder, type_of_field(type, field),
                          address_of_field(builder, LLVMGetOperand(load, 0), type, field), "");
}

static LLVMValueRef select_field(LLVMBuilderRef builder, LLVMValueRef select, unsigned field) {
    LLVMValueRef chosen = field_of(builder, LLVMGetOperand(select, 1), field);
    LLVMValueRef other = field_of(builder, LLVMGetOperand(select, 2), field);
    return LLVMBuildSelect(builder, LLVMGetOperand(select, 0), chosen, other, "");
}

static LLVMValueRef merge_field(LLVMBuilderRef builder, LLVMValueRef phi, unsigned field) {
    LLVMPositionBuilderBefore(builder, phi);
    LLVMValueRef merged = LLVMBuildPhi(builder, type_of_field(LLVMTypeOf(phi), field), "");
    for (unsigned i = 0; i < LLVMCountIncoming(phi); i++) {
        LLVMBasicBlockRef from = LLVMGetIncomingBlock(phi, i);
        LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(from));
        // A block that arrives twice must bring the same value both times.
        bool repeats = i > 0 && LLVMGetIncomingBlock(phi, i - 1) == from;
        LLVMValueRef value = repeats ? LLVMGetIncomingValue(merged, i - 1)
                                     : field_of(builder, LLVMGetIncomingValue(phi, i), field);
        LLVMAddIncoming(merged, &value, &from, 1);
    }
    return merged;
}

typedef LLVMValueRef FieldMaker(LLVMBuilderRef builder, LLVMValueRef instruction, unsigned field);

static LLVMValueRef after_phis(LLVMValueRef instruction) {
    while (LLVMIsAPHINode(instruction))
        instruction = LLVMGetNextInstruction(instruction);
    return instruction;
}

// Returns what stands for the instruction from now on.
static LLVMValueRef split_value(LLVMBuilderRef builder, LLVMValueRef instruction,
                                FieldMaker *make_field) {
    unsigned count = count_fields(LLVMTypeOf(instruction));
    if (count == 0 || !LLVMIsAInstruction(instruction))
        return instruction;
    LLVMValueRef place = after_phis(instruction);
    LLVMValueRef whole = LLVMGetPoison(LLVMTypeOf(instruction));
    for (unsigned i = 0; i < count; i++) {
        LLVMPositionBuilderBefore(builder, place);
        LLVMValueRef field = split_value(builder, make_field(builder, instruction, i), make_field);
        LLVMPositionBuilderBefore(builder, place);
        whole = LLVMBuildInsertValue(builder, whole, field, i, "");
    }
    replace(instruction, whole);
    return whole;
}

static void store_fields(LLVMBuilderRef builder, LLVMValueRef whole, LLVMValueRef address) {
    LLVMTypeRef type = LLVMTypeOf(whole);
    unsigned count = count_fields(type);
    for (unsigned i = 0; i < count; i++)
        store_fields(builder, field_of(builder, whole, i),
                     address_of_field(builder, address, type, i));
    if (!count && !LLVMIsUndef(whole))
        LLVMBuildStore(builder, whole, address);
}

static void split_store(LLVMBuilderRef builder, LLVMValueRef store) {
    if (!count_fields(LLVMTypeOf(LLVMGetOperand(store, 0))))
        return;
    LLVMPositionBuilderBefore(builder, store);
    store_fields(builder, LLVMGetOperand(store, 0), LLVMGetOperand(store, 1));
    LLVMInstructionEraseFromParent(store);
}

static void split_instruction(LLVMBuilderRef builder, LLVMValueRef instruction) {
    switch (LLVMGetInstructionOpcode(instruction)) {
    case LLVMLoad:
        split_value(builder, instruction, load_field);
        break;
    case LLVMSelect:
        split_value(builder, instruction, select_field);
        break;
    case LLVMPHI:
        split_value(builder, instruction, merge_field);
        break;
    case LLVMStore:
        split_store(builder, instruction);
        break;
    case LLVMExtractValue: {
        LLVMValueRef known =
            known_field(LLVMGetOperand(instruction, 0), LLVMGetIndices(instruction)[0]);
        if (known && LLVMGetNumIndices(instruction) == 1)
            replace(instruction, known);
        break;
    }
    default:
        break;
    }
}

// Backwards, so that a whole chain goes in one sweep.
static void erase_unused_wholes(LLVMValueRef function) {
    for (LLVMBasicBlockRef block = LLVMGetLastBasicBlock(function); block;
         block = LLVMGetPreviousBasicBlock(block)) {
        LLVMValueRef instruction = LLVMGetLastInstruction(block);
        while (instruction) {
            LLVMValueRef previous = LLVMGetPreviousInstruction(instruction);
            if (!LLVMGetFirstUse(instruction) &&
                (LLVMIsAInsertValueInst(instruction) || LLVMIsAExtractValueInst(instruction)))
                LLVMInstructionEraseFromParent(instruction);
            instruction = previous;
        }
    }
}

// Only the thorough selector can return a structure, so it gets one block with nothing else in it.
static void merge_returns(LLVMBuilderRef builder, LLVMValueRef function) {
    LLVMTypeRef type = LLVMGetReturnType(LLVMGlobalGetValueType(function));
    if (!count_fields(type) || LLVMIsDeclaration(function) || LLVMGetSubprogram(function))
        return;
    LLVMBasicBlockRef last = LLVMAppendBasicBlockInContext(LLVMGetTypeContext(type), function, "");
    LLVMPositionBuilderAtEnd(builder, last);
    LLVMSetCurrentDebugLocation2(builder, NULL);
    LLVMValueRef result = LLVMBuildPhi(builder, type, "");
    LLVMBuildRet(builder, result);
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block != last;
         block = LLVMGetNextBasicBlock(block)) {
        LLVMValueRef end = LLVMGetBasicBlockTerminator(block);
        if (!LLVMIsAReturnInst(end))
            continue;
        LLVMValueRef value = LLVMGetOperand(end, 0);
        LLVMAddIncoming(result, &value, &block, 1);
        LLVMInstructionEraseFromParent(end);
        LLVMPositionBuilderAtEnd(builder, block);
        LLVMBuildBr(builder, last);
    }
    if (!LLVMCountIncoming(result))
        LLVMDeleteBasicBlock(last);
}

static void redirect_jumps(LLVMBasicBlockRef from, LLVMBasicBlockRef to) {
    LLVMValueRef old = LLVMBasicBlockAsValue(from);
    for (LLVMUseRef use = LLVMGetFirstUse(old); use; use = LLVMGetFirstUse(old)) {
        LLVMValueRef jump = LLVMGetUser(use);
        for (unsigned i = 0; i < LLVMGetNumSuccessors(jump); i++)
            if (LLVMGetSuccessor(jump, i) == from)
                LLVMSetSuccessor(jump, i, to);
    }
}

// Moves what comes before `rest` to a new block in front. The old one keeps its end, so the phis
// that name it stay right.
static void cut_before(LLVMBuilderRef builder, LLVMValueRef rest) {
    LLVMBasicBlockRef block = LLVMGetInstructionParent(rest);
    LLVMBasicBlockRef front =
        LLVMInsertBasicBlockInContext(LLVMGetTypeContext(LLVMTypeOf(rest)), block, "");
    redirect_jumps(block, front);
    LLVMPositionBuilderAtEnd(builder, front);
    for (LLVMValueRef first = LLVMGetFirstInstruction(block); first != rest;
         first = LLVMGetFirstInstruction(block)) {
        LLVMSetCurrentDebugLocation2(builder, LLVMInstructionGetDebugLoc(first));
        LLVMInstructionRemoveFromParent(first);
        LLVMInsertIntoBuilder(builder, first);
    }
    LLVMBuildBr(builder, block);
}

// The first block is left whole, as slots must stay there.
static void cut_long_blocks(LLVMBuilderRef builder, LLVMValueRef function) {
    FOR_EACH_BLOCK (block, function) {
        if (block == LLVMGetFirstBasicBlock(function))
            continue;
        int length = 0;
        FOR_EACH_INSTRUCTION (instruction, block) {
            if (++length > LONGEST_BLOCK && !LLVMIsAPHINode(instruction) &&
                !LLVMIsAExtractValueInst(instruction)) {
                cut_before(builder, instruction);
                length = 0;
            }
        }
    }
}

void prepare_baseline_code(LLVMModuleRef module) {
    LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetModuleContext(module));
    bool has_optimised_code = false;
    FOR_EACH_FUNCTION (function, module)
        has_optimised_code |= is_to_be_optimised(function);
    if (!has_optimised_code) // whose passes would take a call of another type for a fault
        flatten_calls(module, builder);
    FOR_EACH_FUNCTION (function, module) {
        if (is_to_be_optimised(function))
            continue;
        merge_returns(builder, function);
        FOR_EACH_BLOCK (block, function)
            FOR_EACH_INSTRUCTION (instruction, block)
                split_instruction(builder, instruction);
        erase_unused_wholes(function);
        cut_long_blocks(builder, function);
    }
    LLVMDisposeBuilder(builder);
}
