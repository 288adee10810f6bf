// Function values. A closure is a counted block: its code, the shape of what it has captured, and
// then those values. One that has captured nothing is a constant.
#include "ir/lower/function.h"

#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/expression.h"
#include "ir/lower/record.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"
#include "runtime/collections/closure.h"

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
                      field_address(lowering, captures_of(lowering, function, closure), i)),
            false);
}

Value lower_apply(Lowering *lowering, const Node *node) {
    int count = node->operands.count;
    Value *operands = lower_operands(lowering, node, count);
    for (int i = 1; i < count; i++)
        if (value_takes_over(operand(node, i)->type, node->type))
            operands[i] = hand_over(lowering, operands[i]);
    Value *arguments = NEW_ARRAY(lowering->arena, Value, count);
    for (int i = 0; i < count; i++) // the closure goes last
        arguments[i] = operands[(i + 1) % count];

    poll_interrupt(lowering);
    guard_recursion(lowering, node, false);
    commit(lowering);
    LLVMValueRef code =
        load(lowering, lowering->pointer,
             byte_offset(lowering, operands[0].llvm, word(lowering, offsetof(Closure, code))));
    LLVMValueRef result =
        call_code(lowering, llvm_type(lowering, node->type), code, arguments, count);
    drop_all(lowering, operands, count);
    return owned(result, node->type);
}
