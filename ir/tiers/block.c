// Baseline code that may be left in the middle of a loop has all the variables and states of a
// function in one block of its stack, at offsets that the hot part is compiled for.
#include "ir/tiers/tiers.h"

#include "ir/lower/builder.h"

#include <llvm-c/Target.h>

Kept *add_to_block(Lowering *lowering, Block *block, Kept kept, LLVMTypeRef type) {
    int64_t size = (int64_t)LLVMABISizeOfType(LLVMGetModuleDataLayout(lowering->module), type);
    Kept *copy = NEW(lowering->arena, Kept);
    *copy = kept;
    copy->offset = block->size;
    block->size += (size + 7) / 8 * 8;
    APPEND(lowering->arena, block->kept, copy);
    int id = kept.variable ? kept.variable->id : kept.node ? kept.node->id : 0;
    uint64_t *layout = &lowering->options.tiers->layout;
    *layout = (*layout + (uint64_t)id * STATE_COUNT + kept.state) * 1000003 + (uint64_t)block->size;
    return copy;
}

LLVMValueRef block_address(Lowering *lowering, int64_t offset) {
    Frame *frame = lowering->frame;
    if (!frame->block_start)
        frame->block_start = new_slot(lowering, lowering->word, "block");
    return offset ? byte_offset(lowering, frame->block_start, word(lowering, offset))
                  : frame->block_start;
}

void close_block(Lowering *lowering) {
    const Frame *frame = lowering->frame;
    if (frame->block_start)
        LLVMSetOperand(frame->block_start, 0, word(lowering, frame->block->size / 8 + 1));
}

static bool read_word(LLVMValueRef value, int64_t *result) {
    if (!value || !LLVMIsAConstantInt(value))
        return false;
    *result = LLVMConstIntGetSExtValue(value);
    return true;
}

// The start and the step of a range are mostly constants, which LLVM must see to do its best.
void note_write(Lowering *lowering, Kept *state, LLVMValueRef value) {
    bool is_number = LLVMTypeOf(value) == lowering->number && LLVMIsConstant(value);
    state->is_constant =
        state->write_count++ == 0 &&
        (is_number ? read_word(LLVMGetAggregateElement(value, 0), &state->words[0]) &&
                         read_word(LLVMGetAggregateElement(value, 1), &state->words[1])
                   : read_word(value, &state->words[0]));
}

static bool is_never_negative(const Kept *kept) {
    return kept->node && (kept->state == STATE_POSITION ||
                          (kept->state == STATE_LIMIT && kept->node->kind != NODE_STEP));
}

LLVMValueRef inherited_value(Lowering *lowering, const Kept *kept, LLVMTypeRef type) {
    if (kept->is_constant)
        return type == lowering->number ? pair(lowering, type, word(lowering, kept->words[0]),
                                               word(lowering, kept->words[1]))
                                        : LLVMConstInt(type, (uint64_t)kept->words[0], true);
    LLVMValueRef value = load(lowering, type, block_address(lowering, kept->offset));
    if (is_never_negative(kept))
        value = LLVMBuildAnd(lowering->builder, value, word(lowering, INT64_MAX), "");
    return value;
}
