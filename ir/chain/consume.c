// Expressions that read a whole stream: to build it, count it, fold it or sort it.
#include "ir/lower/lowering.h"
#include "runtime/collections/list.h"

static void push_onto(Lowering *lowering, const Node *node, Value element) {
    LLVMValueRef list = get_state(lowering, node, STATE_RESULT, lowering->pointer);
    set_state(lowering, node, STATE_RESULT, push(lowering, list, element, node));
}

Value collect(Lowering *lowering, const Node *list) {
    if (list->kind == NODE_STEP && list->step == STEP_ORDER)
        return owned(lower_sorted(lowering, list, word(lowering, INT64_MAX)), list->type);
    const Type *element = element_type(list->type);
    stream_open(lowering, list);
    mark_site(lowering, list);
    // A range knows its size, so one that is too large for a list is refused at once.
    LLVMValueRef room = list->kind == NODE_RANGE
                            ? get_state(lowering, list, STATE_LIMIT, lowering->word)
                            : word(lowering, 0);
    set_state(lowering, list, STATE_RESULT, new_list(lowering, element, room));
    Flow flow = begin_walk(lowering);
    push_onto(lowering, list, borrowed(stream_next(lowering, list, flow), element));
    end_walk(lowering, flow);
    stream_close(lowering, list);
    return owned(get_state(lowering, list, STATE_RESULT, lowering->pointer), list->type);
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
    set_state(lowering, node, STATE_INDEX, word(lowering, 0));
    Flow flow = begin_walk(lowering);
    stream_next(lowering, list, flow);
    count_up(lowering, node, STATE_INDEX);
    end_walk(lowering, flow);
    stream_close(lowering, list);
    return owned(get_state(lowering, node, STATE_INDEX, lowering->word), node->type);
}

// The elements and the total are numbers or durations, which own no memory.
Value lower_fold(Lowering *lowering, const Node *node) {
    const Node *list = operand(node, 0);
    stream_open(lowering, list);
    set_variable(lowering, node->second, lower_value(lowering, operand(node, 1)).llvm);
    set_state(lowering, node, STATE_INDEX, word(lowering, 0));

    Flow flow = begin_walk(lowering);
    LLVMValueRef element = stream_next(lowering, list, flow);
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
    end_walk(lowering, flow);

    stream_close(lowering, list);
    LLVMValueRef count = get_state(lowering, node, STATE_INDEX, lowering->word);
    if (node->empty_error)
        fail_if(lowering, LLVMBuildIsNull(lowering->builder, count, ""), node, node->empty_error);
    set_variable(lowering, node->index, whole_number(lowering, count));
    return lower_value(lowering, operand(node, 3));
}

static bool is_element_itself(const Node *step, const Node *key) {
    return operand(key, 0)->kind == NODE_VARIABLE && operand(key, 0)->variable == step->variable;
}

// Gives each key that has to be computed a list of its own. False if there is none.
static bool open_keys(Lowering *lowering, const Node *step, LLVMValueRef room) {
    bool has_any = false;
    for (int i = 1; i < step->operands.count; i++) {
        const Node *key = operand(step, i);
        bool is_computed = !is_element_itself(step, key);
        set_state(lowering, key, STATE_RESULT,
                  is_computed ? new_list(lowering, key->type, room)
                              : LLVMConstNull(lowering->pointer));
        has_any |= is_computed;
    }
    set_state(lowering, step, STATE_INDEX, word(lowering, 0));
    return has_any;
}

static void push_keys(Lowering *lowering, const Node *step, LLVMValueRef element) {
    bind_element(lowering, step, element);
    for (int i = 1; i < step->operands.count; i++)
        if (!is_element_itself(step, operand(step, i)))
            push_onto(lowering, operand(step, i),
                      lower_value(lowering, operand(operand(step, i), 0)));
}

static LLVMValueRef collect_then_keys(Lowering *lowering, const Node *step) {
    LLVMValueRef list = lower_owned(lowering, operand(step, 0));
    mark_site(lowering, step);
    if (!open_keys(lowering, step, list_count(lowering, list)))
        return list;
    open_stored(lowering, step, list);
    Flow flow = begin_walk(lowering);
    push_keys(lowering, step, next_stored(lowering, step, flow));
    end_walk(lowering, flow);
    return list;
}

static bool calls_function(const Node *node) {
    for (int i = 0; i < node->operands.count; i++)
        if (calls_function(operand(node, i)))
            return true;
    return node->kind == NODE_CALL || node->kind == NODE_APPLY;
}

// A file's properties are cheapest while the walk is at it. Only a function of the script could
// tell that the keys were computed so early.
static bool wants_keys_early(const Node *step) {
    const Node *source = step;
    while (source->kind == NODE_STEP)
        source = operand(source, 0);
    return source->kind == NODE_BUILTIN && source->operands.count == 0 &&
           (source->signature->builtin->flags & BUILTIN_FILES) && is_stream(operand(step, 0)) &&
           !calls_function(step);
}

static LLVMValueRef collect_with_keys(Lowering *lowering, const Node *step) {
    const Node *list = operand(step, 0);
    const Type *type = element_type(list->type);
    stream_open(lowering, list);
    mark_site(lowering, step);
    set_state(lowering, list, STATE_RESULT, new_list(lowering, type, word(lowering, 0)));
    open_keys(lowering, step, word(lowering, 0));
    Flow flow = begin_walk(lowering);
    LLVMValueRef element = stream_next(lowering, list, flow);
    push_onto(lowering, list, borrowed(element, type));
    push_keys(lowering, step, element);
    end_walk(lowering, flow);
    stream_close(lowering, list);
    return get_state(lowering, list, STATE_RESULT, lowering->pointer);
}

static LLVMValueRef describe_keys(Lowering *lowering, const Node *step) {
    _Static_assert(sizeof(SortKey) == 24 && offsetof(SortKey, shape) == 8, "the fields below");
    unsigned count = (unsigned)step->operands.count - 1;
    LLVMValueRef keys = new_slot(lowering, LLVMArrayType2(lowering->word, 3ULL * count), "keys");
    for (unsigned i = 0; i < count; i++) {
        const Node *key = operand(step, (int)i + 1);
        LLVMValueRef fields[] = {get_state(lowering, key, STATE_RESULT, lowering->pointer),
                                 shape_of(lowering, key->type), word(lowering, key->descending)};
        for (int j = 0; j < COUNT_OF(fields); j++)
            store(lowering, fields[j],
                  byte_offset(lowering, keys, word(lowering, 24LL * i + 8LL * j)));
    }
    return keys;
}

LLVMValueRef lower_sorted(Lowering *lowering, const Node *step, LLVMValueRef wanted) {
    LLVMValueRef list = wants_keys_early(step) ? collect_with_keys(lowering, step)
                                               : collect_then_keys(lowering, step);
    LLVMValueRef keys = describe_keys(lowering, step);
    mark_site(lowering, step);
    list = CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_list_sort_first", list,
                           shape_of(lowering, element_type(step->type)),
                           word(lowering, step->operands.count - 1), keys, wanted);
    for (int i = 1; i < step->operands.count; i++) {
        const Node *key = operand(step, i);
        if (!is_element_itself(step, key))
            CALL_IN_CONTEXT(lowering, lowering->none, "urt_list_free",
                            get_state(lowering, key, STATE_RESULT, lowering->pointer),
                            shape_of(lowering, key->type));
    }
    return list;
}
