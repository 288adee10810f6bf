// `order by`. Each key that has to be computed gets a list beside that of the elements, and the
// runtime sorts by those.
#include "ir/chain/chain.h"

#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "runtime/collections/list.h"

static bool is_element_itself(const Node *step, const Node *key) {
    return operand(key, 0)->kind == NODE_VARIABLE && operand(key, 0)->variable == step->variable;
}

// Gives each key that has to be computed a list of its own.
static void open_keys(Lowering *lowering, const Node *step, LLVMValueRef room) {
    for (int i = 1; i < step->operands.count; i++) {
        const Node *key = operand(step, i);
        set_state(lowering, key, STATE_RESULT,
                  is_element_itself(step, key) ? LLVMConstNull(lowering->pointer)
                                               : new_list(lowering, key->type, room));
    }
    set_state(lowering, step, STATE_INDEX, word(lowering, 0));
}

static void push_keys(Lowering *lowering, const Node *step, LLVMValueRef element) {
    bind_element(lowering, step, element);
    for (int i = 1; i < step->operands.count; i++)
        if (!is_element_itself(step, operand(step, i)))
            push_onto(lowering, operand(step, i),
                      lower_value(lowering, operand(operand(step, i), 0)));
}

static bool has_computed_key(const Node *step) {
    for (int i = 1; i < step->operands.count; i++)
        if (!is_element_itself(step, operand(step, i)))
            return true;
    return false;
}

static void take_with_keys(Lowering *lowering, const Node *step, Flow flow) {
    const Node *input = operand(step, 0);
    LLVMValueRef element = stream_next(lowering, input, flow);
    if (is_stream(input))
        push_onto(lowering, input, borrowed(element, element_type(input->type)));
    push_keys(lowering, step, element);
}

// Gives the elements as a list. One that is stored already is taken over from its stage.
static LLVMValueRef collect_with_keys(Lowering *lowering, const Node *step) {
    const Node *input = operand(step, 0);
    const Type *type = element_type(input->type);
    if (!has_computed_key(step)) {
        open_keys(lowering, step, NULL);
        return lower_owned(lowering, input);
    }
    bool builds = is_stream(input);
    stream_open(lowering, input);
    mark_site(lowering, step);
    if (builds)
        set_state(lowering, input, STATE_RESULT, new_list(lowering, type, word(lowering, 0)));
    open_keys(lowering, step,
              builds ? word(lowering, 0) : get_state(lowering, input, STATE_LIMIT, lowering->word));
    lower_walk(lowering, step, take_with_keys);
    if (builds)
        stream_close(lowering, input);
    return get_state(lowering, input, builds ? STATE_RESULT : STATE_LIST, lowering->pointer);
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
    note_tier(lowering, step);
    LLVMValueRef list = collect_with_keys(lowering, step);
    LLVMValueRef keys = describe_keys(lowering, step);
    mark_site(lowering, step);
    const char *sort = "urt_list_sort_first";
    for (int i = 1; i < step->operands.count; i++)
        sort = operand(step, i)->type->is_cell ? "urt_list_sort_missing_last" : sort;
    list = CALL_IN_CONTEXT(lowering, lowering->pointer, sort, list,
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
