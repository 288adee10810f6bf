// One pass over all the trees. Each variable is bound by one node, so no flow has to be followed. A
// free constant is declared in the script and again for hosts, and the first stands for both.
#include "ir/analysis/variables.h"

static void visit(VariableFacts *variables, const Node *node) {
    FOR_EACH (each, node->operands)
        visit(variables, *each);
    if (node->kind == NODE_VARIABLE || node->kind == NODE_TAKE) {
        variables[node->variable->id].is_read = true;
        variables[node->variable->id].is_changed |= node->is_place;
    } else if (node->kind != NODE_CONSTANT && node->kind != NODE_RETURN) {
        const Variable *bound[] = {node->variable, node->second, node->index};
        for (int i = 0; i < COUNT_OF(bound); i++)
            if (bound[i] && !variables[bound[i]->id].binder)
                variables[bound[i]->id].binder = node;
    }
}

VariableFacts *find_variables(Arena *arena, const Program *program) {
    VariableFacts *variables = NEW_ARRAY(arena, VariableFacts, program->variable_count);
    Nodes trees = trees_of(arena, program);
    FOR_EACH (tree, trees)
        visit(variables, *tree);
    return variables;
}

const Node *definition_of(const VariableFacts *variables, const Variable *variable) {
    const VariableFacts *facts = &variables[variable->id];
    const Node *binder = facts->binder;
    bool defines = binder && (binder->kind == NODE_DECLARE || binder->kind == NODE_LET);
    return defines && !facts->is_changed ? operand(binder, 0) : NULL;
}
