// In the quick copy, a choice between two cheap whole numbers computes both and picks one. A branch
// on data is often mispredicted, and LLVM cannot remove one whose arms check for overflow. Here an
// arm that fails only leaves for the general copy, so it is safe to compute one that is not taken.
#include "ir/lower/lowering.h"

enum { MAX_OPERATIONS = 3, TOO_DEAR = MAX_OPERATIONS + 1 };

static bool is_power_of_two(const Node *node) {
    return node->kind == NODE_CONSTANT && node->whole > 0 && (node->whole & (node->whole - 1)) == 0;
}

static int operations_in(const Lowering *lowering, const Node *node) {
    if (!is_likely_whole(lowering, node))
        return TOO_DEAR;
    if (node->kind == NODE_CONSTANT || node->kind == NODE_VARIABLE)
        return 0;
    if (is_cut_quotient(lowering, node))
        node = operand(node, 0);
    bool divides = node->operation == OPERATOR_DIVIDE || node->operation == OPERATOR_REMAINDER ||
                   calls_symbol(node, "urt_integer_div");
    if (node->kind != NODE_BUILTIN ||
        (divides ? !is_power_of_two(operand(node, 1)) : !node->operation))
        return TOO_DEAR;
    int total = 1;
    for (int i = 0; i < node->operands.count && total < TOO_DEAR; i++)
        total += operations_in(lowering, operand(node, i));
    return total;
}

static bool is_cheap(const Lowering *lowering, const Node *node) {
    return lowering->frame->bail && operations_in(lowering, node) <= MAX_OPERATIONS;
}

static LLVMValueRef lower_arm(Lowering *lowering, const Node *arm, LLVMValueRef is_taken) {
    Frame *frame = lowering->frame;
    bool was_probing = frame->is_probing;
    frame->is_probing = true;
    frame->guard = is_taken;
    LLVMValueRef value = lower_value(lowering, arm).llvm;
    frame->guard = NULL;
    frame->is_probing = was_probing;
    return arm->type->kind == TYPE_NUMBER ? part_of(lowering, value, 0) : value;
}

static int real_operations_in(const Node *node) {
    if (node->type->kind != TYPE_REAL)
        return TOO_DEAR;
    if (node->kind == NODE_CONSTANT || node->kind == NODE_VARIABLE)
        return 0;
    if (node->kind != NODE_BUILTIN || !(node->signature->builtin->flags & BUILTIN_NATIVE) ||
        node->operation == OPERATOR_DIVIDE || node->operation == OPERATOR_REMAINDER)
        return TOO_DEAR;
    int total = 1;
    for (int i = 0; i < node->operands.count && total < TOO_DEAR; i++)
        total += real_operations_in(operand(node, i));
    return total;
}

// Reals cannot fail, so this needs no quick copy.
static LLVMValueRef select_real(Lowering *lowering, LLVMValueRef condition, const Node *one,
                                const Node *other) {
    if (real_operations_in(one) > MAX_OPERATIONS || real_operations_in(other) > MAX_OPERATIONS)
        return NULL;
    LLVMValueRef first = lower_value(lowering, one).llvm;
    LLVMValueRef second = lower_value(lowering, other).llvm;
    return LLVMBuildSelect(lowering->builder, condition, first, second, "");
}

LLVMValueRef select_cheaply(Lowering *lowering, LLVMValueRef condition, const Node *one,
                            const Node *other) {
    // In a loop the choice is left to LLVM, as a branch may be what keeps a turn short.
    if (one->type->kind == TYPE_REAL && lowering->options.entry_count > 0 && !lowering->frame->loop)
        return select_real(lowering, condition, one, other);
    if (!is_cheap(lowering, one) || !is_cheap(lowering, other))
        return NULL;
    LLVMValueRef first = lower_arm(lowering, one, condition);
    LLVMValueRef second =
        lower_arm(lowering, other, LLVMBuildNot(lowering->builder, condition, ""));
    LLVMValueRef chosen = LLVMBuildSelect(lowering->builder, condition, first, second, "");
    return one->type->kind == TYPE_NUMBER ? whole_number(lowering, chosen) : chosen;
}

// The block's only statement, if that assigns to a variable.
static const Node *only_assignment(const Node *block) {
    const Node *statement = block->operands.count == 1 ? operand(block, 0) : NULL;
    return statement && statement->kind == NODE_ASSIGN &&
                   operand(statement, 0)->kind == NODE_VARIABLE
               ? statement
               : NULL;
}

bool lower_if_as_select(Lowering *lowering, const Node *node, LLVMValueRef condition) {
    int count = node->operands.count;
    const Node *one = count <= 3 ? only_assignment(operand(node, 1)) : NULL;
    const Node *other = count == 3 ? only_assignment(operand(node, 2)) : one;
    if (!one || !other || operand(one, 0)->variable != operand(other, 0)->variable)
        return false;
    // Without an `else`, the variable keeps its value.
    LLVMValueRef value =
        select_cheaply(lowering, condition, operand(one, 1), operand(other, count == 3));
    if (value)
        set_variable(lowering, operand(one, 0)->variable, value);
    return value != NULL;
}
