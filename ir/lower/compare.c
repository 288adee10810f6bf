// Comparisons and `in`. Both sides have one type, and how that is stored decides the code.
#include "ir/lower/expression.h"

#include "ir/analysis/effects.h"
#include "ir/chain/chain.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/fixed.h"
#include "ir/lower/frame.h"
#include "ir/lower/large.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"

// A written list up to this long is searched by comparing with each element in line.
enum { MAX_INLINE_SEARCH = 16 };

static const LLVMIntPredicate predicates[] = {
    [OPERATOR_EQUAL] = LLVMIntEQ,    [OPERATOR_NOT_EQUAL] = LLVMIntNE,
    [OPERATOR_LESS] = LLVMIntSLT,    [OPERATOR_LESS_EQUAL] = LLVMIntSLE,
    [OPERATOR_GREATER] = LLVMIntSGT, [OPERATOR_GREATER_EQUAL] = LLVMIntSGE,
};

static const LLVMRealPredicate real_predicates[] = {
    [OPERATOR_EQUAL] = LLVMRealOEQ,   [OPERATOR_NOT_EQUAL] = LLVMRealUNE,
    [OPERATOR_LESS] = LLVMRealOLT,    [OPERATOR_LESS_EQUAL] = LLVMRealOLE,
    [OPERATOR_GREATER] = LLVMRealOGT, [OPERATOR_GREATER_EQUAL] = LLVMRealOGE,
};

static LLVMValueRef call_on_shape(Lowering *lowering, LLVMTypeRef result, const char *symbol,
                                  Value left, Value right) {
    LLVMValueRef one = address_for_call(lowering, left.llvm);
    LLVMValueRef other = address_for_call(lowering, right.llvm);
    return ASK(lowering, result, symbol, one, other, shape_of(lowering, left.type));
}

static LLVMValueRef call_on_values(Lowering *lowering, LLVMTypeRef result, const char *action,
                                   Value left, Value right) {
    const char *symbol =
        arena_format(lowering->arena, "urt_%s_%s", kinds[left.type->kind].word, action);
    return ASK(lowering, result, symbol, left.llvm, right.llvm);
}

static LLVMValueRef are_equal(Lowering *lowering, Value left, Value right) {
    switch (type_storage(left.type)) {
    case STORAGE_BYTE:
    case STORAGE_WORD:
        return test(lowering, left.llvm, LLVMIntEQ, right.llvm);
    case STORAGE_DOUBLE:
        return LLVMBuildFCmp(lowering->builder, LLVMRealOEQ, left.llvm, right.llvm, "");
    case STORAGE_NUMBER:
    case STORAGE_PAIR:
    case STORAGE_DOUBLES:
        return call_on_values(lowering, lowering->bit, "equal", left, right);
    case STORAGE_TEXT:
        return ASK(lowering, lowering->bit, "urt_text_equal", left.llvm, right.llvm);
    default:
        return call_on_shape(lowering, lowering->bit, "urt_values_equal", left, right);
    }
}

static LLVMValueRef order_numbers(Lowering *lowering, Operator operation, Value left, Value right) {
    bool swaps = operation == OPERATOR_GREATER || operation == OPERATOR_LESS_EQUAL;
    bool negates = operation == OPERATOR_GREATER_EQUAL || operation == OPERATOR_LESS_EQUAL;
    LLVMValueRef less = ASK(lowering, lowering->bit, "urt_number_less",
                            swaps ? right.llvm : left.llvm, swaps ? left.llvm : right.llvm);
    return negates ? LLVMBuildNot(lowering->builder, less, "") : less;
}

LLVMValueRef compare_values(Lowering *lowering, Operator operation, Value left, Value right) {
    Storage storage = type_storage(left.type);
    if (storage == STORAGE_NUMBER && is_whole(left.llvm) && is_whole(right.llvm)) {
        LLVMValueRef coefficient = part_of(lowering, left.llvm, 0);
        return test(lowering, coefficient, predicates[operation], part_of(lowering, right.llvm, 0));
    }
    if (storage == STORAGE_BYTE || storage == STORAGE_WORD)
        return test(lowering, left.llvm, predicates[operation], right.llvm);
    if (storage == STORAGE_DOUBLE)
        return LLVMBuildFCmp(lowering->builder, real_predicates[operation], left.llvm, right.llvm,
                             "");
    if (operation == OPERATOR_EQUAL)
        return are_equal(lowering, left, right);
    if (operation == OPERATOR_NOT_EQUAL)
        return LLVMBuildNot(lowering->builder, are_equal(lowering, left, right), "");
    if (storage == STORAGE_NUMBER)
        return order_numbers(lowering, operation, left, right);
    LLVMValueRef order =
        !is_composite(left.type)
            ? call_on_values(lowering, lowering->half, "compare", left, right)
            : call_on_shape(lowering, lowering->half, "urt_values_compare", left, right);
    return test(lowering, order, predicates[operation], LLVMConstNull(lowering->half));
}

LLVMValueRef lower_compare(Lowering *lowering, const Node *node) {
    Value *sides = lower_operands(lowering, node, 2);
    align_speculatively(lowering, node, sides);
    LLVMValueRef result = compare_values(lowering, node->operation, sides[0], sides[1]);
    drop_all(lowering, sides, 2);
    return result;
}

static LLVMValueRef search_written(Lowering *lowering, Value wanted, const Node *list) {
    int count = list->operands.count;
    Value *elements = lower_operands(lowering, list, count);
    Merge found = new_merge(lowering, lowering->bit, "in");
    for (int i = 0; i < count; i++) {
        LLVMValueRef is_equal = are_equal(lowering, wanted, elements[i]);
        offer(lowering, found, bit(lowering, true));
        jump_if(lowering, is_equal, found.block);
    }
    arrive(lowering, found, bit(lowering, false));
    LLVMValueRef result = finish_merge(lowering, found);
    drop_all(lowering, elements, count);
    return result;
}

static void search_one(Lowering *lowering, const Node *node, Flow flow) {
    const Type *type = operand(node, 0)->type;
    Value element = borrowed(stream_next(lowering, operand(node, 1), flow), type);
    Value wanted =
        borrowed(get_state(lowering, node, STATE_WANTED, llvm_type(lowering, type)), type);
    jump_unless(lowering, are_equal(lowering, wanted, element), flow.again);
    set_state(lowering, node, STATE_RESULT, bit(lowering, true));
    jump(lowering, flow.done);
    start_block(lowering, new_block(lowering, "unreached"));
}

static LLVMValueRef search_stream(Lowering *lowering, Value wanted, const Node *node) {
    stream_open(lowering, operand(node, 1));
    set_state(lowering, node, STATE_WANTED, wanted.llvm);
    set_state(lowering, node, STATE_RESULT, bit(lowering, false));
    lower_walk(lowering, node, search_one);
    stream_close(lowering, operand(node, 1));
    return get_state(lowering, node, STATE_RESULT, lowering->bit);
}

static LLVMValueRef search_stored(Lowering *lowering, Value wanted, const Node *node) {
    Value list = lower_value(lowering, node);
    LLVMValueRef address = spill(lowering, wanted.llvm);
    LLVMValueRef result = ASK(lowering, lowering->bit, "urt_list_contains", list.llvm, address,
                              shape_of(lowering, wanted.type));
    drop(lowering, list);
    return result;
}

LLVMValueRef lower_contains(Lowering *lowering, const Node *node) {
    const Node *list = operand(node, 1);
    Value wanted = lower_value(lowering, operand(node, 0));
    if (changes_variables(lowering->analysis, list))
        wanted = own(lowering, wanted);
    LLVMValueRef result = NULL;
    if (list->kind == NODE_LIST && list->operands.count <= MAX_INLINE_SEARCH)
        result = search_written(lowering, wanted, list);
    else if (is_stream(list))
        result = search_stream(lowering, wanted, node);
    else
        result = search_stored(lowering, wanted, list);
    drop(lowering, wanted);
    return result;
}
