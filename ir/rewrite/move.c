// In `s = s + x` the old value of `s` is not needed again, so it is moved into the result. It then
// keeps its one owner and grows in place, where a copy would make a loop of these quadratic.
#include "ir/rewrite/rewriter.h"

void move_into_result(Rewriter *rewriter, Node *node) {
    if (node->kind != NODE_ASSIGN || operand(node, 0)->kind != NODE_VARIABLE)
        return;
    const Variable *variable = operand(node, 0)->variable;
    const Node *value = operand(node, 1);
    if (value->kind != NODE_JOIN && !has_flag(value, BUILTIN_TAKES))
        return;
    Node *first = operand(value, 0);
    if (first->kind != NODE_VARIABLE || first->variable != variable)
        return;
    for (int i = 1; i < value->operands.count; i++) {
        if (mentions_variable(operand(value, i), variable)) {
            refrain(rewriter->log, OPTIMISATION_MOVE, node, "@ uses the old value twice");
            return;
        }
    }
    if (apply(rewriter->log, OPTIMISATION_MOVE, node, "@ changes the value in place"))
        first->kind = NODE_TAKE;
}
