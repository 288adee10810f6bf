// LLVM's quick instruction selector cannot load, store or merge a structure, and Numbers and Texts
// are structures. Where it meets one it hands the block to the thorough selector, which is many
// times slower. So each such instruction is rewritten as one for each field. Until its users have
// been rewritten too, a chain of `insertvalue` stands for the whole.
//
// The quick register allocator takes time in the square of a block's length, so long ones are cut.
#include "jit/baseline.h"

#include <llvm-c/DebugInfo.h>

// A record with more fields than this is left whole.
enum { MAX_FIELDS = 8 };

enum { LONGEST_BLOCK = 256 };

static unsigned count_fields(LLVMValueRef value) {
    LLVMTypeRef type = LLVMTypeOf(value);
    unsigned count =
        LLVMGetTypeKind(type) == LLVMStructTypeKind ? LLVMCountStructElementTypes(type) : 0;
    return count <= MAX_FIELDS ? count : 0;
}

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

static LLVMValueRef load_field(LLVMBuilderRef builder, LLVMValueRef load, unsigned field) {
    LLVMTypeRef type = LLVMTypeOf(load);
    return LLVMBuildLoad2(builder, LLVMStructGetTypeAtIndex(type, field),
                          LLVMBuildStructGEP2(builder, type, LLVMGetOperand(load, 0), field, ""),
                          "");
}

static LLVMValueRef select_field(LLVMBuilderRef builder, LLVMValueRef select, unsigned field) {
    LLVMValueRef chosen = field_of(builder, LLVMGetOperand(select, 1), field);
    LLVMValueRef other = field_of(builder, LLVMGetOperand(select, 2), field);
    return LLVMBuildSelect(builder, LLVMGetOperand(select, 0), chosen, other, "");
}

// Leaves the builder after the block's phis.
static LLVMValueRef merge_field(LLVMBuilderRef builder, LLVMValueRef phi, unsigned field) {
    LLVMPositionBuilderBefore(builder, phi);
    LLVMValueRef merged =
        LLVMBuildPhi(builder, LLVMStructGetTypeAtIndex(LLVMTypeOf(phi), field), "");
    for (unsigned i = 0; i < LLVMCountIncoming(phi); i++) {
        LLVMBasicBlockRef from = LLVMGetIncomingBlock(phi, i);
        LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(from));
        // A block that arrives twice must bring the same value both times.
        bool repeats = i > 0 && LLVMGetIncomingBlock(phi, i - 1) == from;
        LLVMValueRef value = repeats ? LLVMGetIncomingValue(merged, i - 1)
                                     : field_of(builder, LLVMGetIncomingValue(phi, i), field);
        LLVMAddIncoming(merged, &value, &from, 1);
    }
    LLVMValueRef after = phi;
    while (LLVMIsAPHINode(after))
        after = LLVMGetNextInstruction(after);
    LLVMPositionBuilderBefore(builder, after);
    return merged;
}

typedef LLVMValueRef FieldMaker(LLVMBuilderRef builder, LLVMValueRef instruction, unsigned field);

static void split_value(LLVMBuilderRef builder, LLVMValueRef instruction, FieldMaker *make_field) {
    unsigned count = count_fields(instruction);
    if (count == 0)
        return;
    LLVMPositionBuilderBefore(builder, instruction);
    LLVMValueRef fields[MAX_FIELDS];
    for (unsigned i = 0; i < count; i++)
        fields[i] = make_field(builder, instruction, i);
    LLVMValueRef whole = LLVMGetPoison(LLVMTypeOf(instruction));
    for (unsigned i = 0; i < count; i++)
        whole = LLVMBuildInsertValue(builder, whole, fields[i], i, "");
    replace(instruction, whole);
}

static void split_store(LLVMBuilderRef builder, LLVMValueRef store) {
    LLVMValueRef whole = LLVMGetOperand(store, 0);
    unsigned count = count_fields(whole);
    if (count == 0)
        return;
    LLVMPositionBuilderBefore(builder, store);
    for (unsigned i = 0; i < count; i++) {
        LLVMValueRef address =
            LLVMBuildStructGEP2(builder, LLVMTypeOf(whole), LLVMGetOperand(store, 1), i, "");
        LLVMBuildStore(builder, field_of(builder, whole, i), address);
    }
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
            if (LLVMIsAInsertValueInst(instruction) && !LLVMGetFirstUse(instruction))
                LLVMInstructionEraseFromParent(instruction);
            instruction = previous;
        }
    }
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
    FOR_EACH_FUNCTION (function, module) {
        if (is_to_be_optimised(function))
            continue;
        FOR_EACH_BLOCK (block, function)
            FOR_EACH_INSTRUCTION (instruction, block)
                split_instruction(builder, instruction);
        erase_unused_wholes(function);
        cut_long_blocks(builder, function);
    }
    LLVMDisposeBuilder(builder);
}
