// Function values. A closure is a counted block: its code, the shape of what it has captured, and
// then those values. One that has captured nothing is a constant.
#include "runtime/collections/closure.h"
#include "ir/lower/lowering.h"

static Address captures_of(Lowering *lowering, const Function *function, LLVMValueRef closure) {
    return (Address){byte_offset(lowering, closure, word(lowering, sizeof(Closure))), NULL,
                     function->captured};
}

Value lower_closure(Lowering *lowering, const Node *node) {
    const Function *function = node->function;
    LLVMValueRef code = code_of(lowering, function);
    int count = node->operands.count;
    if (!count) {
        _Static_assert(sizeof(Closure) == 32 && offsetof(Closure, code) == 8, "the fields below");
        LLVMValueRef fields[] = {word(lowering, 0), code, word(lowering, 0), word(lowering, 0)};
        LLVMValueRef closure =
            LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false);
        return borrowed(constant_global(lowering, closure, "closure"), node->type);
    }
    Value *values = lower_operands(lowering, node, count);
    mark_site(lowering, node);
    LLVMValueRef closure = CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_closure_new", code,
                                           shape_of(lowering, function->captured));
    for (int i = 0; i < count; i++)
        store_to(lowering, field_address(lowering, captures_of(lowering, function, closure), i),
                 keep(lowering, values[i]));
    return owned(closure, node->type);
}

void receive_captures(Lowering *lowering, const Function *function, LLVMValueRef closure) {
    for (int i = 0; i < function->captures.count; i++)
        receive_parameter(
            lowering, function->captures.items[i],
            load_from(lowering,
                      field_address(lowering, captures_of(lowering, function, closure), i)));
}

Value lower_apply(Lowering *lowering, const Node *node) {
    int count = node->operands.count;
    Value *operands = lower_operands(lowering, node, count);
    LLVMValueRef *values = NEW_ARRAY(lowering->arena, LLVMValueRef, count + 2);
    LLVMTypeRef *types = NEW_ARRAY(lowering->arena, LLVMTypeRef, count + 2);
    values[0] = lowering->frame->context;
    values[1] = plus(lowering, lowering->frame->depth, 1);
    for (int i = 1; i < count; i++)
        values[i + 1] = operands[i].llvm;
    values[count + 1] = operands[0].llvm;
    for (int i = 0; i < count + 2; i++)
        types[i] = LLVMTypeOf(values[i]);

    poll_interrupt(lowering);
    guard_recursion(lowering, node, false);
    commit(lowering);
    LLVMValueRef code =
        load(lowering, lowering->pointer,
             byte_offset(lowering, operands[0].llvm, word(lowering, offsetof(Closure, code))));
    LLVMTypeRef type =
        LLVMFunctionType(llvm_type(lowering, node->type), types, (unsigned)count + 2, false);
    LLVMValueRef result =
        LLVMBuildCall2(lowering->builder, type, code, values, (unsigned)count + 2, "");
    drop_all(lowering, operands, count);
    return owned(result, node->type);
}
