// A branch on data is often mispredicted, which costs about as much as a dozen additions. An arm is
// cheap if it has a few, and nothing else.
#include "ir/analysis/branches.h"

#include "frontend/pattern.h"
#include "ir/analysis/fractions.h"

enum { MAX_OPERATIONS = 3, TOO_DEAR = MAX_OPERATIONS + 1 };

// The block's only statement, if that assigns to a variable.
static const Node *only_assignment(const Node *block) {
    const Node *statement = block->operands.count == 1 ? operand(block, 0) : NULL;
    return statement && statement->kind == NODE_ASSIGN &&
                   operand(statement, 0)->kind == NODE_VARIABLE
               ? statement
               : NULL;
}

bool find_arms(const Node *node, Arms *arms) {
    if (node->kind == NODE_CHOICE) {
        *arms = (Arms){operand(node, 1), operand(node, 2), NULL};
        return true;
    }
    int count = node->operands.count;
    const Node *one = count <= 3 ? only_assignment(operand(node, 1)) : NULL;
    const Node *other = count == 3 ? only_assignment(operand(node, 2)) : one;
    if (!one || !other || operand(one, 0)->variable != operand(other, 0)->variable)
        return false;
    // Without an `else`, the variable keeps its value.
    *arms = (Arms){operand(one, 1), operand(other, count == 3), operand(one, 0)->variable};
    return true;
}

static bool is_power_of_two(const Node *node) {
    return node->kind == NODE_CONSTANT && node->whole > 0 && (node->whole & (node->whole - 1)) == 0;
}

static int whole_operations_in(const Analysis *analysis, const Node *node) {
    if (!is_likely_whole(analysis, node))
        return TOO_DEAR;
    if (node->kind == NODE_CONSTANT || node->kind == NODE_VARIABLE)
        return 0;
    if (is_cut_quotient(analysis, node))
        node = operand(node, 0);
    bool divides = node->operation == OPERATOR_DIVIDE || node->operation == OPERATOR_REMAINDER ||
                   primitive_of(node) == PRIMITIVE_QUOTIENT;
    if (node->kind != NODE_BUILTIN ||
        (divides ? !is_power_of_two(operand(node, 1)) : !node->operation))
        return TOO_DEAR;
    int total = 1;
    for (int i = 0; i < node->operands.count && total < TOO_DEAR; i++)
        total += whole_operations_in(analysis, operand(node, i));
    return total;
}

bool are_cheap_and_whole(const Analysis *analysis, Arms arms) {
    return whole_operations_in(analysis, arms.one) <= MAX_OPERATIONS &&
           whole_operations_in(analysis, arms.other) <= MAX_OPERATIONS;
}

static int real_operations_in(const Node *node) {
    if (node->type->kind != TYPE_REAL)
        return TOO_DEAR;
    if (node->kind == NODE_CONSTANT || node->kind == NODE_VARIABLE)
        return 0;
    if (!has_flag(node, BUILTIN_NATIVE) || !node->operation || node->operation == OPERATOR_DIVIDE ||
        node->operation == OPERATOR_REMAINDER)
        return TOO_DEAR;
    int total = 1;
    for (int i = 0; i < node->operands.count && total < TOO_DEAR; i++)
        total += real_operations_in(operand(node, i));
    return total;
}

bool are_cheap_and_real(Arms arms) {
    return real_operations_in(arms.one) <= MAX_OPERATIONS &&
           real_operations_in(arms.other) <= MAX_OPERATIONS;
}

bool is_dearer_than_branch(const Node *node) {
    FOR_EACH (each, node->operands)
        if (is_dearer_than_branch(*each) ||
            (node->kind == NODE_BUILTIN && (*each)->type->kind == TYPE_TEXT))
            return true;
    return node->kind == NODE_LIKE && node->pattern->middle.count;
}
