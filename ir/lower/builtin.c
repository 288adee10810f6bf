// Calls a built-in's C function, by the convention that frontend/builtin.h describes.
#include "ir/lower/expression.h"

#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/frame.h"
#include "ir/lower/large.h"
#include "ir/lower/place.h"
#include "ir/lower/record.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"

enum { MAX_ARGUMENTS = 12 };

static LLVMValueRef as_c_argument(Lowering *lowering, Value value, const Parameter *parameter) {
    if (parameter->is_ref)
        return value.llvm;
    if (parameter->type->kind == TYPE_ANY)
        return spill(lowering, value.llvm);
    if (parameter->type->kind == TYPE_LOGIC)
        return LLVMBuildIsNotNull(lowering->builder, value.llvm, "");
    return value.llvm;
}

static bool is_on_scalars(const Node *node) {
    FOR_EACH (argument, node->operands)
        if (type_owns_memory((*argument)->type) || is_composite((*argument)->type))
            return false;
    return !type_owns_memory(node->type) && !node->helper_type &&
           !(node->signature->builtin->flags & BUILTIN_EFFECT) && node->operands.count < 3;
}

static Value optional_result(Lowering *lowering, LLVMValueRef is_there, LLVMValueRef out,
                             const Type *type) {
    const Type *member = part_type(type, 0);
    LLVMValueRef none = wrap(lowering, borrowed(NULL, part_type(type, 1)), type);
    Merge result = new_merge(lowering, llvm_type(lowering, type), "optional");
    offer(lowering, result, none);
    jump_unless(lowering, is_there, result.block);
    arrive(
        lowering, result,
        wrap(lowering, borrowed(load(lowering, llvm_type(lowering, member), out), member), type));
    return owned(finish_merge(lowering, result), type);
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
        arguments[count++] = as_c_argument(lowering, values[i], &signature->parameters.items[i]);

    const Type *result = signature->result;
    bool is_optional = result->kind == TYPE_VARIANT;
    const Type *written = is_optional ? part_type(result, 0) : node->type;
    LLVMValueRef out = NULL;
    if (is_optional || result->kind == TYPE_ANY)
        arguments[count++] = out = new_slot(lowering, llvm_type(lowering, written), "");
    if (node->helper_type)
        arguments[count++] = shape_of(lowering, node->helper_type);

    LLVMTypeRef returned = out ? lowering->none : llvm_type(lowering, node->type);
    if (is_optional || result->kind == TYPE_LOGIC)
        returned = lowering->bit;
    bool can_repeat = !(flags & (BUILTIN_EFFECT | BUILTIN_TAKES)) && !type_owns_memory(node->type);
    LLVMValueRef call = (can_repeat ? ask_c : call_c)(lowering, returned,
                                                      signature->builtin->symbol, arguments, count);
    if (flags & BUILTIN_PURE && !out && is_on_scalars(node))
        mark_as_pure(lowering, call);
    if (result->kind == TYPE_LOGIC)
        return logic_value(lowering, call);
    if (is_optional)
        return optional_result(lowering, call, out, node->type);
    return owned(out ? load_settled(lowering, llvm_type(lowering, written), out) : call,
                 node->type);
}

static Value apply_builtin(Lowering *lowering, const Node *node, Value *values) {
    if (has_flag(node, BUILTIN_TAKES))
        values[0] = borrowed(own(lowering, values[0]).llvm, values[0].type);
    switch (primitive_of(node)) {
    case PRIMITIVE_PUSH: {
        Value element = values[1];
        values[1].is_owned = false;
        return owned(push(lowering, values[0].llvm, element, node), node->type);
    }
    case PRIMITIVE_POP:
        return lower_pop(lowering, node, values[0].llvm);
    default:
        break;
    }
    LLVMValueRef computed = has_flag(node, BUILTIN_NATIVE)
                                ? compute_native(lowering, node, values)
                                : compute_real_function(lowering, node, values);
    if (!computed)
        computed = compute_speculatively(lowering, node, values);
    return computed ? owned(computed, node->type) : call_builtin_function(lowering, node, values);
}

Value lower_builtin(Lowering *lowering, const Node *node) {
    Arguments arguments = lower_arguments(lowering, node);
    Value result = apply_builtin(lowering, node, arguments.values);
    finish_arguments(lowering, arguments);
    return result;
}
