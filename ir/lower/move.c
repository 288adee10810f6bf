// A value that is moved leaves zero bytes behind, which can be released like any other value. A
// part is taken out only if no list or map on the way to it has another owner, who would see the
// hole. If one has, the part gets one more owner, as in any read.
#include "ir/lower/move.h"

#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/place.h"
#include "ir/lower/record.h"
#include "ir/lower/value.h"

typedef struct {
    Address address;
    LLVMValueRef is_shared; // NULL where it cannot be
} Source;

static Source find_source(Lowering *lowering, const Node *node) {
    if (!node->operands.count)
        return (Source){{variable_address(lowering, node->variable), NULL, node->type}, NULL};
    if (has_known_entry(node))
        return (Source){known_entry(lowering, node), NULL};
    Source whole = find_source(lowering, operand(node, 0));
    if (node->kind == NODE_FIELD)
        return (Source){field_address(lowering, whole.address, node->part), whole.is_shared};
    if (node->kind == NODE_CAST)
        return (Source){member_address(lowering, whole.address, node->type), whole.is_shared};

    LLVMValueRef block = load_from(lowering, whole.address);
    Value position = lower_value(lowering, operand(node, 1));
    Address address = part_address(lowering, block, position, node);
    drop(lowering, position);
    LLVMValueRef shared = is_shared(lowering, block);
    if (whole.is_shared)
        shared = LLVMBuildOr(lowering->builder, whole.is_shared, shared, "");
    return (Source){address, shared};
}

Value lower_move(Lowering *lowering, const Node *node) {
    Source source = find_source(lowering, node);
    LLVMValueRef value = load_from(lowering, source.address);
    if (!type_owns_memory(node->type))
        return owned(value, node->type);
    LLVMBasicBlockRef done = NULL;
    if (source.is_shared) {
        done = new_block(lowering, "moved");
        LLVMBasicBlockRef alone = begin_rare(lowering, source.is_shared, "shared");
        own(lowering, borrowed(value, node->type));
        jump(lowering, done);
        start_block(lowering, alone);
    }
    store_to(lowering, source.address, LLVMConstNull(LLVMTypeOf(value)));
    if (done)
        fall_into(lowering, done);
    return owned(value, node->type);
}

Value begin_late_move(Lowering *lowering, const Node *node) {
    find_source(lowering, node);
    return owned(NULL, node->type);
}

// From the last to the first, since the positions of one may read what an earlier one takes.
void finish_late_moves(Lowering *lowering, const Node *node, Value *values, int count) {
    int first = 0;
    while (first < count && operand(node, first)->move != MOVE_LATE)
        first++;
    for (int i = first; i < count; i++)
        values[i] = own(lowering, values[i]);
    for (int i = count - 1; i >= first; i--)
        if (operand(node, i)->move == MOVE_LATE)
            values[i] = lower_move(lowering, operand(node, i));
}
