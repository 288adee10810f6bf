// Expressions that read a whole stream: to build it, count it or fold it.
#include "ir/chain/chain.h"

#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/value.h"

void push_onto(Lowering *lowering, const Node *node, Value element) {
    LLVMValueRef list = get_state(lowering, node, STATE_RESULT, lowering->pointer);
    set_state(lowering, node, STATE_RESULT, push(lowering, list, element, node));
}

// A `->` owns what it has made, and can give it away.
static void collect_one(Lowering *lowering, const Node *list, Flow flow) {
    LLVMValueRef element = stream_next(lowering, list, flow);
    bool is_given = is_step(list, STEP_MAP);
    if (is_given)
        hold_nothing(lowering, list);
    push_onto(lowering, list, (is_given ? owned : borrowed)(element, element_type(list->type)));
}

Value collect(Lowering *lowering, const Node *list) {
    if (list->kind == NODE_STEP && list->step == STEP_ORDER)
        return owned(lower_sorted(lowering, list, word(lowering, INT64_MAX)), list->type);
    const Type *element = element_type(list->type);
    stream_open(lowering, list);
    mark_site(lowering, list);
    // A range knows its size, so one that is too large for a list is refused at once. A kernel
    // gives no more than its batch has.
    const Node *sized = list;
    while (list->is_fleeting && is_stream(sized))
        sized = operand(sized, 0);
    LLVMValueRef room = list->kind == NODE_RANGE || list->is_fleeting
                            ? get_state(lowering, sized, STATE_LIMIT, lowering->word)
                            : word(lowering, 0);
    set_state(lowering, list, STATE_RESULT, new_list(lowering, element, room));
    lower_walk(lowering, list, collect_one);
    stream_close(lowering, list);
    return owned(get_state(lowering, list, STATE_RESULT, lowering->pointer), list->type);
}

static void count_one(Lowering *lowering, const Node *node, Flow flow) {
    stream_next(lowering, operand(node, 0), flow);
    count_up(lowering, node, STATE_INDEX);
}

Value lower_count(Lowering *lowering, const Node *node) {
    const Node *list = operand(node, 0);
    if (!is_stream(list)) {
        Value stored = lower_value(lowering, list);
        return outlive(lowering, owned(list_count(lowering, stored.llvm), node->type), stored);
    }
    if (list->kind == NODE_RANGE)
        return owned(count_range(lowering, list), node->type);
    stream_open(lowering, list);
    if (node->is_fused) {
        LLVMValueRef count = elements_left(lowering, list);
        stream_close(lowering, list);
        return owned(count, node->type);
    }
    set_state(lowering, node, STATE_INDEX, word(lowering, 0));
    lower_walk(lowering, node, count_one);
    stream_close(lowering, list);
    return owned(get_state(lowering, node, STATE_INDEX, lowering->word), node->type);
}

static void fold_one(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef element = stream_next(lowering, operand(node, 0), flow);
    LLVMValueRef position = count_up(lowering, node, STATE_INDEX);
    if (node->empty_error) {
        LLVMBasicBlockRef later =
            begin_rare(lowering, LLVMBuildIsNull(lowering->builder, position, ""), "first");
        set_variable(lowering, node->second, element);
        jump(lowering, flow.again);
        start_block(lowering, later);
    }
    set_variable(lowering, node->variable, element);
    set_variable(lowering, node->second, lower_value(lowering, operand(node, 2)).llvm);
}

// The elements and the total are numbers or durations, which own no memory.
Value lower_fold(Lowering *lowering, const Node *node) {
    const Node *list = operand(node, 0);
    note_tier(lowering, node);
    stream_open(lowering, list);
    set_variable(lowering, node->second, lower_value(lowering, operand(node, 1)).llvm);
    set_state(lowering, node, STATE_INDEX, word(lowering, 0));
    lower_walk(lowering, node, fold_one);
    stream_close(lowering, list);
    LLVMValueRef count = get_state(lowering, node, STATE_INDEX, lowering->word);
    if (node->empty_error)
        fail_if(lowering, LLVMBuildIsNull(lowering->builder, count, ""), node, node->empty_error);
    set_variable(lowering, node->index, whole_number(lowering, count));
    return lower_value(lowering, operand(node, 3));
}
