// Short ways to write the instructions and the control flow that the rest of the lowering needs.
#include "ir/lower/builder.h"

#include "ir/lower/frame.h"
#include "ir/lower/large.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

LLVMValueRef word(Lowering *lowering, int64_t value) {
    return LLVMConstInt(lowering->word, (uint64_t)value, true);
}

LLVMValueRef bit(Lowering *lowering, bool value) {
    return LLVMConstInt(lowering->bit, value, false);
}

LLVMValueRef test(Lowering *lowering, LLVMValueRef left, LLVMIntPredicate how, LLVMValueRef right) {
    return LLVMBuildICmp(lowering->builder, how, left, right, "");
}

LLVMValueRef plus(Lowering *lowering, LLVMValueRef value, int64_t step) {
    return LLVMBuildNSWAdd(lowering->builder, value, word(lowering, step), "");
}

LLVMValueRef sign_of(Lowering *lowering, LLVMValueRef value) {
    return LLVMBuildAShr(lowering->builder, value, word(lowering, 63), "");
}

LLVMValueRef byte_offset(Lowering *lowering, LLVMValueRef base, LLVMValueRef offset) {
    return LLVMBuildInBoundsGEP2(lowering->builder, lowering->byte, base, &offset, 1, "");
}

LLVMValueRef part_of(Lowering *lowering, LLVMValueRef aggregate, unsigned position) {
    if (is_large(LLVMTypeOf(aggregate)))
        return part_of_large(lowering, aggregate, position);
    for (LLVMValueRef built = aggregate; LLVMIsAInsertValueInst(built);
         built = LLVMGetOperand(built, 0))
        if (LLVMGetIndices(built)[0] == position)
            return LLVMGetOperand(built, 1);
    return LLVMBuildExtractValue(lowering->builder, aggregate, position, "");
}

LLVMValueRef with_part(Lowering *lowering, LLVMValueRef aggregate, LLVMValueRef part,
                       unsigned position) {
    LLVMTypeRef type = LLVMTypeOf(aggregate);
    if (!is_large(type))
        return LLVMBuildInsertValue(lowering->builder, aggregate, part, position, "");
    LLVMValueRef slot = spill(lowering, aggregate);
    store(lowering, part,
          LLVMBuildInBoundsGEP2(
              lowering->builder, type, slot,
              VALUES(word(lowering, 0), LLVMConstInt(lowering->half, position, false)), ""));
    return load_settled(lowering, type, slot);
}

LLVMValueRef pair(Lowering *lowering, LLVMTypeRef type, LLVMValueRef first, LLVMValueRef second) {
    LLVMValueRef half = LLVMBuildInsertValue(lowering->builder, LLVMGetPoison(type), first, 0, "");
    return LLVMBuildInsertValue(lowering->builder, half, second, 1, "");
}

LLVMValueRef load(Lowering *lowering, LLVMTypeRef type, LLVMValueRef address) {
    arena_spend(lowering->arena, INSTRUCTION_BYTES);
    LLVMValueRef loaded = LLVMBuildLoad2(lowering->builder, type, address, "");
    return is_large(type) ? note_large_load(lowering, loaded) : loaded;
}

LLVMValueRef store(Lowering *lowering, LLVMValueRef value, LLVMValueRef address) {
    arena_spend(lowering->arena, INSTRUCTION_BYTES);
    return is_large(LLVMTypeOf(value)) ? store_large(lowering, value, address)
                                       : LLVMBuildStore(lowering->builder, value, address);
}

static void set_metadata(Lowering *lowering, LLVMValueRef instruction, const char *kind,
                         LLVMValueRef node) {
    LLVMSetMetadata(instruction, LLVMGetMDKindIDInContext(lowering->llvm, kind, strlen(kind)),
                    node);
}

static LLVMValueRef metadata_string(Lowering *lowering, const char *text) {
    return LLVMMDStringInContext(lowering->llvm, text, strlen(text));
}

LLVMValueRef tagged(Lowering *lowering, LLVMValueRef access, LLVMValueRef tag) {
    if (tag && lowering->frame->is_optimised)
        set_metadata(lowering, access, "tbaa", tag);
    return access;
}

void mark_range(Lowering *lowering, LLVMValueRef loaded, int64_t most) {
    if (lowering->frame->is_optimised)
        set_metadata(lowering, loaded, "range",
                     LLVMMDNodeInContext(lowering->llvm,
                                         VALUES(word(lowering, 0), word(lowering, most + 1))));
}

// The tags have a root of their own, so they claim nothing about what the runtime's C code touches.
LLVMValueRef new_access_tag(Lowering *lowering, const char *name) {
    LLVMValueRef zero = word(lowering, 0);
    LLVMValueRef root =
        LLVMMDNodeInContext(lowering->llvm, VALUES(metadata_string(lowering, "Uro")));
    LLVMValueRef type =
        LLVMMDNodeInContext(lowering->llvm, VALUES(metadata_string(lowering, name), root, zero));
    return LLVMMDNodeInContext(lowering->llvm, VALUES(type, type, zero));
}

LLVMBasicBlockRef new_block(Lowering *lowering, const char *name) {
    arena_spend(lowering->arena, INSTRUCTION_BYTES);
    return LLVMAppendBasicBlockInContext(lowering->llvm, lowering->frame->function, name);
}

LLVMBasicBlockRef current_block(Lowering *lowering) {
    return LLVMGetInsertBlock(lowering->builder);
}

// Blocks stand in the order in which they were filled, which is the order to read them in.
void start_block(Lowering *lowering, LLVMBasicBlockRef block) {
    if (block != current_block(lowering))
        LLVMMoveBasicBlockAfter(block, current_block(lowering));
    LLVMPositionBuilderAtEnd(lowering->builder, block);
}

void jump(Lowering *lowering, LLVMBasicBlockRef target) {
    LLVMBuildBr(lowering->builder, target);
}

void fall_into(Lowering *lowering, LLVMBasicBlockRef block) {
    jump(lowering, block);
    start_block(lowering, block);
}

LLVMValueRef jump_if(Lowering *lowering, LLVMValueRef condition, LLVMBasicBlockRef target) {
    LLVMBasicBlockRef onward = new_block(lowering, "");
    LLVMValueRef branch = LLVMBuildCondBr(lowering->builder, condition, target, onward);
    start_block(lowering, onward);
    return branch;
}

LLVMValueRef jump_unless(Lowering *lowering, LLVMValueRef condition, LLVMBasicBlockRef target) {
    LLVMBasicBlockRef onward = new_block(lowering, "");
    LLVMValueRef branch = LLVMBuildCondBr(lowering->builder, condition, onward, target);
    start_block(lowering, onward);
    return branch;
}

void mark_rare(Lowering *lowering, LLVMValueRef branch) {
    if (!lowering->frame->is_optimised)
        return;
    LLVMValueRef weights =
        LLVMMDNodeInContext(lowering->llvm, VALUES(metadata_string(lowering, "branch_weights"),
                                                   LLVMConstInt(lowering->half, 1, false),
                                                   LLVMConstInt(lowering->half, 1 << 20, false)));
    set_metadata(lowering, branch, "prof", weights);
}

void mark_unpredictable(Lowering *lowering, LLVMValueRef select) {
    if (LLVMIsASelectInst(select)) // and was not folded to a constant
        set_metadata(lowering, select, "unpredictable",
                     LLVMMDNodeInContext(lowering->llvm, NULL, 0));
}

void forbid_vectors(Lowering *lowering, LLVMBasicBlockRef latch) {
    LLVMContextRef llvm = lowering->llvm;
    LLVMValueRef option =
        LLVMMDNodeInContext(llvm, VALUES(metadata_string(lowering, "llvm.loop.vectorize.width"),
                                         LLVMConstInt(lowering->half, 1, false)));
    // A loop's metadata has to begin with itself.
    LLVMMetadataRef itself = LLVMTemporaryMDNode(llvm, NULL, 0);
    LLVMMetadataRef loop =
        LLVMMDNodeInContext2(llvm, (LLVMMetadataRef[]){itself, LLVMValueAsMetadata(option)}, 2);
    LLVMMetadataReplaceAllUsesWith(itself, loop);
    set_metadata(lowering, LLVMGetBasicBlockTerminator(latch), "llvm.loop",
                 LLVMMetadataAsValue(llvm, loop));
}

LLVMBasicBlockRef begin_rare(Lowering *lowering, LLVMValueRef condition, const char *name) {
    LLVMBasicBlockRef rare = new_block(lowering, name);
    LLVMBasicBlockRef usual = new_block(lowering, "");
    mark_rare(lowering, LLVMBuildCondBr(lowering->builder, condition, rare, usual));
    start_block(lowering, rare);
    return usual;
}

Merge new_merge(Lowering *lowering, LLVMTypeRef type, const char *name) {
    LLVMBasicBlockRef here = current_block(lowering);
    Merge merge = {.block = new_block(lowering, name)};
    if (is_large(type))
        return (Merge){merge.block, new_slot(lowering, type, name)};
    LLVMPositionBuilderAtEnd(lowering->builder, merge.block);
    merge.phi = LLVMBuildPhi(lowering->builder, type, "");
    LLVMPositionBuilderAtEnd(lowering->builder, here);
    return merge;
}

void offer(Lowering *lowering, Merge merge, LLVMValueRef value) {
    LLVMBasicBlockRef here = current_block(lowering);
    if (LLVMIsAPHINode(merge.phi))
        LLVMAddIncoming(merge.phi, &value, &here, 1);
    else
        store(lowering, value, merge.phi);
}

void arrive(Lowering *lowering, Merge merge, LLVMValueRef value) {
    offer(lowering, merge, value);
    jump(lowering, merge.block);
}

LLVMValueRef finish_merge(Lowering *lowering, Merge merge) {
    start_block(lowering, merge.block);
    return LLVMIsAPHINode(merge.phi)
               ? merge.phi
               : load_settled(lowering, LLVMGetAllocatedType(merge.phi), merge.phi);
}
