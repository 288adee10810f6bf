// In `s = s + x` the old value of `s` is not needed again, so it is moved into the result. It then
// keeps its one owner and grows in place, where a copy would make a loop of these quadratic.
#include "ir/rewrite/rewriter.h"

static bool is_read_of(const Node *node, const Variable *variable) {
    return node->kind == NODE_VARIABLE && node->variable == variable;
}

// Returns NULL if the value can take the variable over, and else what stands in the way.
static const char *obstacle_to_move(const Node *value, const Variable *variable) {
    if ((value->kind != NODE_JOIN && !has_flag(value, BUILTIN_TAKES)) ||
        !is_read_of(operand(value, 0), variable))
        return "@ may copy all of the old value; `add`, `+=` and `ref` change it in place";
    for (int i = 1; i < value->operands.count; i++)
        if (mentions_variable(operand(value, i), variable))
            return "@ uses the old value twice";
    return NULL;
}

// Whether the value is made from the whole of the variable, as by `l with x` or `f(l)`.
static bool grows_from(const Node *value, const Variable *variable) {
    bool may_grow = value->kind == NODE_JOIN || value->kind == NODE_CONCAT ||
                    value->kind == NODE_CALL || has_flag(value, BUILTIN_TAKES);
    for (int i = 0; may_grow && i < value->operands.count; i++)
        if (is_read_of(operand(value, i), variable))
            return type_owns_memory(variable->type);
    return false;
}

void move_into_result(Rewriter *rewriter, Node *node) {
    if (node->kind != NODE_ASSIGN || operand(node, 0)->kind != NODE_VARIABLE)
        return;
    const Variable *variable = operand(node, 0)->variable;
    const Node *value = operand(node, 1);
    if (!grows_from(value, variable))
        return;
    const char *obstacle = obstacle_to_move(value, variable);
    if (obstacle)
        refrain(rewriter->log, OPTIMISATION_MOVE, node, obstacle);
    else if (apply(rewriter->log, OPTIMISATION_MOVE, node, "@ changes the value in place"))
        operand(value, 0)->kind = NODE_TAKE;
}
