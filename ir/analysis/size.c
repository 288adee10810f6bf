// The sizes of functions, counted in nodes. LLVM's inliner counts every check for an error as code,
// and would pass over functions that are small in all but those.
#include "ir/analysis/cost.h"

enum { MAX_INLINED_SIZE = 80, MAX_UNROLLED_SIZE = 5 * MAX_INLINED_SIZE };

static int size_of_function(const Analysis *analysis, const Function *function);

static int size_of_node(const Analysis *analysis, const Node *node) {
    int size = node->kind == NODE_WHILE || node->kind == NODE_LOOP ? MAX_INLINED_SIZE : 1;
    if (node->kind == NODE_CALL && !node->function->is_recursive &&
        is_small_function(analysis, node->function))
        size += size_of_function(analysis, node->function);
    for (int i = 0; i < node->operands.count && size <= MAX_INLINED_SIZE; i++)
        size += size_of_node(analysis, operand(node, i));
    return size;
}

static int size_of_function(const Analysis *analysis, const Function *function) {
    int *size = &analysis->costs[function->id].size;
    if (!*size)
        *size = size_of_node(analysis, function->body);
    return *size;
}

bool is_small_function(const Analysis *analysis, const Function *function) {
    return size_of_function(analysis, function) <= MAX_INLINED_SIZE;
}

static int calls_of(const Node *node, const Function *function) {
    int count = node->kind == NODE_CALL && node->function == function;
    FOR_EACH (each, node->operands)
        count += calls_of(*each, function);
    return count;
}

int clones_to_unroll(const Analysis *analysis, const Function *function) {
    int copies = 1;
    int total = 1;
    for (int clones = 0; clones < MAX_CLONES; clones++) {
        copies *= calls_of(function->body, function);
        total += copies;
        if (total * size_of_function(analysis, function) > MAX_UNROLLED_SIZE)
            return clones;
    }
    return MAX_CLONES;
}
