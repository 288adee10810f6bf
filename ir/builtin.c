// Calls a built-in's C function, by the convention that frontend/builtin.h describes.
#include "ir/lowering.h"

enum { MAX_ARGUMENTS = 12 };

static LLVMValueRef as_c_argument(Lowering *lowering, Value value, const Type *parameter) {
    if (parameter->kind == TYPE_ANY)
        return spill(lowering, value.llvm);
    if (parameter->kind == TYPE_LOGIC)
        return LLVMBuildIsNotNull(lowering->builder, value.llvm, "");
    return value.llvm;
}

Value call_builtin_function(Lowering *lowering, const Node *node, const Value *values) {
    const Signature *signature = node->signature;
    unsigned flags = signature->builtin->flags;
    LLVMValueRef arguments[MAX_ARGUMENTS];
    unsigned count = 0;
    if (!(flags & BUILTIN_PURE))
        arguments[count++] = lowering->frame->context;
    if (flags & BUILTIN_SITE)
        arguments[count++] = site_of(lowering, node);
    else if (!(flags & BUILTIN_PURE))
        mark_site(lowering, node);
    for (int i = 0; i < node->operands.count; i++)
        arguments[count++] =
            as_c_argument(lowering, values[i], signature->parameters.items[i].type);

    LLVMTypeRef type = llvm_type(lowering, node->type);
    LLVMValueRef out = signature->result->kind == TYPE_ANY ? new_slot(lowering, type, "") : NULL;
    if (out)
        arguments[count++] = out;
    if (node->helper_type)
        arguments[count++] = shape_of(lowering, node->helper_type);

    bool is_logic = signature->result->kind == TYPE_LOGIC;
    LLVMTypeRef returned = is_logic ? lowering->bit : type;
    bool can_repeat = !(flags & (BUILTIN_EFFECT | BUILTIN_TAKES)) && !type_owns_memory(node->type);
    LLVMValueRef result = (can_repeat ? ask_c : call_c)(
        lowering, out ? lowering->none : returned, signature->builtin->symbol, arguments, count);
    if (is_logic)
        return logic_value(lowering, result);
    return owned(out ? load(lowering, type, out) : result, node->type);
}

Value lower_builtin(Lowering *lowering, const Node *node) {
    int count = node->operands.count;
    Value *values = lower_operands(lowering, node, count);
    if (node->signature->builtin->flags & BUILTIN_TAKES)
        values[0] = borrowed(own(lowering, values[0]).llvm, values[0].type);
    if (calls_symbol(node, "push"))
        return owned(push(lowering, values[0].llvm, values[1], node), node->type);
    LLVMValueRef whole = compute_whole(lowering, node, values);
    if (whole)
        return owned(whole, node->type);
    Value result = call_builtin_function(lowering, node, values);
    drop_all(lowering, values, count);
    return result;
}
