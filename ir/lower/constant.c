// Values that are known while compiling. Texts and lists among them are read-only data with no
// reference count, so using one allocates nothing.
#include "ir/lower/constant.h"

#include "ir/lower/builder.h"
#include "ir/lower/type.h"

LLVMValueRef constant_global(Lowering *lowering, LLVMValueRef value, const char *name) {
    LLVMValueRef global = LLVMAddGlobal(lowering->module, LLVMTypeOf(value), name);
    LLVMSetInitializer(global, value);
    LLVMSetGlobalConstant(global, true);
    LLVMSetLinkage(global, LLVMPrivateLinkage);
    LLVMSetUnnamedAddress(global, LLVMGlobalUnnamedAddr);
    return global;
}

LLVMValueRef constant_string(Lowering *lowering, const char *bytes, size_t length) {
    LLVMValueRef string = LLVMConstStringInContext2(lowering->llvm, bytes, length, false);
    LLVMValueRef global = constant_global(lowering, string, "text");
    LLVMSetAlignment(global, 1);
    return global;
}

LLVMValueRef constant_text(Lowering *lowering, Text text) {
    LLVMValueRef bytes = constant_string(lowering, text.length ? text.bytes : "", text.length);
    return LLVMConstStructInContext(lowering->llvm, VALUES(bytes, word(lowering, text.length)),
                                    false);
}

static LLVMValueRef constant_number(Lowering *lowering, Number number) {
    return LLVMConstStructInContext(
        lowering->llvm,
        VALUES(word(lowering, number.coefficient), word(lowering, (int64_t)number.scale)), false);
}

static LLVMValueRef constant_scalar(Lowering *lowering, const Node *node) {
    switch (type_storage(node->type)) {
    case STORAGE_DOUBLES:
        return LLVMConstStructInContext(lowering->llvm,
                                        VALUES(LLVMConstReal(lowering->real, node->complex.re),
                                               LLVMConstReal(lowering->real, node->complex.im)),
                                        false);
    case STORAGE_PAIR:
    case STORAGE_NUMBER:
        return constant_number(lowering, node->number);
    case STORAGE_DOUBLE:
        return LLVMConstReal(lowering->real, node->real);
    case STORAGE_TEXT:
        return constant_text(lowering, node->text);
    default:
        return LLVMConstInt(llvm_type(lowering, node->type), (uint64_t)node->whole, true);
    }
}

static bool is_constant(Lowering *lowering, const Node *node) {
    bool is_data = node->kind == NODE_LIST || node->kind == NODE_RECORD ||
                   (is_cast(node, CAST_TO_LIST) && !lowering->options.show_casts);
    for (int i = 0; is_data && i < node->operands.count; i++)
        is_data = is_constant(lowering, operand(node, i));
    return is_data || node->kind == NODE_CONSTANT;
}

static LLVMValueRef *constant_operands(Lowering *lowering, const Node *node) {
    LLVMValueRef *values = NEW_ARRAY(lowering->arena, LLVMValueRef, node->operands.count);
    for (int i = 0; i < node->operands.count; i++)
        values[i] = constant_of(lowering, operand(node, i));
    return values;
}

static LLVMValueRef constant_list(Lowering *lowering, const Node *node) {
    int count = node->operands.count;
    LLVMValueRef *elements = constant_operands(lowering, node);
    LLVMTypeRef element = llvm_type(lowering, element_type(node->type));
    _Static_assert(sizeof(List) == 32 && offsetof(List, count) == 8, "the fields below");
    LLVMValueRef fields[] = {word(lowering, 0), word(lowering, count), word(lowering, count),
                             word(lowering, 0),
                             LLVMConstArray2(element, elements, (uint64_t)count)};
    LLVMValueRef list = constant_global(
        lowering, LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false),
        "list");
    LLVMSetAlignment(list, 16);
    return list;
}

LLVMValueRef constant_of(Lowering *lowering, const Node *node) {
    if (!is_constant(lowering, node))
        return NULL;
    if (node->kind == NODE_CONSTANT)
        return constant_scalar(lowering, node);
    if (node->kind == NODE_RECORD)
        return LLVMConstNamedStruct(llvm_type(lowering, node->type),
                                    constant_operands(lowering, node),
                                    (unsigned)node->operands.count);
    return constant_list(lowering, node);
}
