// Chooses which calls of the script's functions are always inlined.
#include "ir/lower/lowering.h"

// LLVM's inliner counts every check for an error as code, and would pass over these.
enum { MAX_INLINED_SIZE = 80 };

static int size_of_function(Lowering *lowering, const Function *function);

static int size_of_node(Lowering *lowering, const Node *node) {
    int size = node->kind == NODE_WHILE || node->kind == NODE_LOOP ? MAX_INLINED_SIZE : 1;
    if (node->kind == NODE_CALL && !node->function->is_recursive &&
        size_of_function(lowering, node->function) <= MAX_INLINED_SIZE)
        size += size_of_function(lowering, node->function);
    for (int i = 0; i < node->operands.count && size <= MAX_INLINED_SIZE; i++)
        size += size_of_node(lowering, operand(node, i));
    return size;
}

static int size_of_function(Lowering *lowering, const Function *function) {
    FunctionCode *code = &lowering->functions[function->id];
    if (!code->size)
        code->size = size_of_node(lowering, function->body);
    return code->size;
}

static int calls_of(const Node *node, const Function *function) {
    int count = node->kind == NODE_CALL && node->function == function;
    FOR_EACH (each, node->operands)
        count += calls_of(*each, function);
    return count;
}

// A small function that calls itself calls a twin, which is inlined and calls the next, for as long
// as the whole stays small. Each twin halves the number of real calls or better.
static LLVMValueRef choose_twin(Lowering *lowering, const Function *function) {
    enum { MAX_UNFOLDED_SIZE = 5 * MAX_INLINED_SIZE };
    FunctionCode *code = &lowering->functions[function->id];
    LLVMValueRef caller = code->llvm;
    int copies = 1;
    int total = 1;
    for (int i = 0; i < MAX_TWINS; caller = code->twins[i++]) {
        copies *= calls_of(function->body, function);
        total += copies;
        if (total * size_of_function(lowering, function) > MAX_UNFOLDED_SIZE)
            break;
        if (caller == lowering->frame->function)
            return code->twins[i] =
                       code->twins[i] ? code->twins[i] : declare_code(lowering, function);
    }
    return NULL;
}

LLVMValueRef callee_to_inline(Lowering *lowering, const Function *function) {
    const Frame *frame = lowering->frame;
    if (!frame->is_optimised || frame->copy == COPY_GENERAL ||
        size_of_function(lowering, function) > MAX_INLINED_SIZE)
        return NULL;
    return function->is_recursive ? choose_twin(lowering, function)
                                  : lowering->functions[function->id].llvm;
}
