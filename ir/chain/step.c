// The list operations as stages of a stream. Most pass elements on as they come; `last` and
// `order by` have to see all of their input first, and do so when they are opened.
#include "ir/chain/chain.h"

#include "ir/analysis/ranges.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"

static const Node *input(const Node *step) {
    return operand(step, 0);
}

static void open_input(Lowering *lowering, const Node *node) {
    stream_open(lowering, input(node));
    set_state(lowering, node, STATE_INDEX, word(lowering, 0));
}

static void close_input(Lowering *lowering, const Node *node) {
    stream_close(lowering, input(node));
}

static LLVMValueRef least(Lowering *lowering, LLVMValueRef one, LLVMValueRef other) {
    return call_intrinsic(lowering, "llvm.smin", VALUES(one, other));
}

static LLVMValueRef at_least_zero(Lowering *lowering, LLVMValueRef count) {
    return call_intrinsic(lowering, "llvm.smax", VALUES(count, word(lowering, 0)));
}

// These three are for an open list that a fused step leaps in: a range, a list in memory, or a
// `first` or a fused `skip` of such a list.

LLVMValueRef elements_left(Lowering *lowering, const Node *list) {
    if (is_step(list, STEP_SKIP))
        return elements_left(lowering, input(list));
    bool is_cut = is_step(list, STEP_FIRST);
    LLVMValueRef limit = get_state(lowering, list, STATE_LIMIT, lowering->word);
    LLVMValueRef done =
        get_state(lowering, list, is_cut ? STATE_INDEX : STATE_POSITION, lowering->word);
    LLVMValueRef left = LLVMBuildSub(lowering->builder, at_least_zero(lowering, limit), done, "");
    return is_cut ? least(lowering, left, elements_left(lowering, input(list))) : left;
}

static void pass_over(Lowering *lowering, const Node *list, LLVMValueRef count) {
    bool is_cut = is_step(list, STEP_FIRST);
    if (is_cut || is_step(list, STEP_SKIP))
        pass_over(lowering, input(list), count);
    if (is_step(list, STEP_SKIP))
        return;
    State state = is_cut ? STATE_INDEX : STATE_POSITION;
    LLVMValueRef done = get_state(lowering, list, state, lowering->word);
    set_state(lowering, list, state, LLVMBuildAdd(lowering->builder, done, count, ""));
}

// Moves on by up to `count` elements, and returns how many. The bound on a range keeps true that a
// small step never takes an element out of 64 bits.
static LLVMValueRef leap(Lowering *lowering, const Node *list, LLVMValueRef count) {
    count = least(lowering, count, elements_left(lowering, list));
    if (list->kind == NODE_RANGE)
        count = least(lowering, count, word(lowering, MOST_TURNS));
    count = at_least_zero(lowering, count);
    pass_over(lowering, list, count);
    return count;
}

// where

static void open_filter(Lowering *lowering, const Node *node) {
    open_input(lowering, node);
    prefilter_lines(lowering, node);
}

static LLVMValueRef next_passing(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef element = stream_next(lowering, input(node), flow);
    bind_element(lowering, node, element);
    jump_unless(lowering, lower_condition(lowering, operand(node, 1)), flow.again);
    return element;
}

// ->

static void open_mapping(Lowering *lowering, const Node *node) {
    open_input(lowering, node);
    hold_nothing(lowering, node);
}

static LLVMValueRef next_mapped(Lowering *lowering, const Node *node, Flow flow) {
    release_held(lowering, node);
    bind_element(lowering, node, stream_next(lowering, input(node), flow));
    return hold(lowering, node, own(lowering, lower_value(lowering, operand(node, 1))));
}

static void close_mapping(Lowering *lowering, const Node *node) {
    release_held(lowering, node);
    close_input(lowering, node);
}

// first, skip and each

static void open_counted(Lowering *lowering, const Node *node) {
    open_input(lowering, node);
    LLVMValueRef count = lower_value(lowering, operand(node, 1)).llvm;
    if (node->step == STEP_EACH)
        fail_if(lowering, test(lowering, count, LLVMIntSLT, word(lowering, 1)), operand(node, 1),
                "`each` needs a count of at least 1");
    set_state(lowering, node, STATE_LIMIT, count);
    if (node->is_fused)
        set_state(lowering, node, STATE_INDEX, leap(lowering, input(node), count));
}

// A sort just before it need not put the later elements in order.
static void open_first(Lowering *lowering, const Node *node) {
    const Node *list = input(node);
    if (!node->is_fused) {
        open_counted(lowering, node);
        return;
    }
    LLVMValueRef count = lower_value(lowering, operand(node, 1)).llvm;
    open_stored(lowering, list, lower_sorted(lowering, list, count));
    set_state(lowering, node, STATE_INDEX, word(lowering, 0));
    set_state(lowering, node, STATE_LIMIT, count);
}

static LLVMValueRef is_below_limit(Lowering *lowering, const Node *node, LLVMValueRef count) {
    return test(lowering, count, LLVMIntSLT,
                get_state(lowering, node, STATE_LIMIT, lowering->word));
}

static LLVMValueRef next_of_first(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef taken = get_state(lowering, node, STATE_INDEX, lowering->word);
    jump_unless(lowering, is_below_limit(lowering, node, taken), flow.done);
    LLVMValueRef element = stream_next(lowering, input(node), flow);
    count_up(lowering, node, STATE_INDEX);
    return element;
}

static LLVMValueRef next_after_skipped(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef element = stream_next(lowering, input(node), flow);
    jump_if(lowering, is_below_limit(lowering, node, count_up(lowering, node, STATE_INDEX)),
            flow.again);
    return element;
}

static LLVMValueRef next_of_each(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef element = stream_next(lowering, input(node), flow);
    LLVMValueRef phase = get_state(lowering, node, STATE_INDEX, lowering->word);
    LLVMValueRef later = plus(lowering, phase, 1);
    set_state(lowering, node, STATE_INDEX,
              LLVMBuildSelect(lowering->builder, is_below_limit(lowering, node, later), later,
                              word(lowering, 0), ""));
    jump_if(lowering, LLVMBuildIsNotNull(lowering->builder, phase, ""), flow.again);
    return element;
}

// without and unique, which keep a set of the values to leave out

static void open_with_set(Lowering *lowering, const Node *node) {
    open_input(lowering, node);
    LLVMValueRef shape = shape_of(lowering, node->helper_type);
    if (node->step == STEP_UNIQUE) {
        mark_site(lowering, node);
        set_state(lowering, node, STATE_SET,
                  CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_map_new", shape));
        return;
    }
    Value unwanted = lower_value(lowering, operand(node, 1));
    mark_site(lowering, node);
    set_state(lowering, node, STATE_SET,
              CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_set_of", unwanted.llvm, shape));
    drop(lowering, unwanted);
}

static LLVMValueRef next_outside_set(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef element = stream_next(lowering, input(node), flow);
    LLVMValueRef set = get_state(lowering, node, STATE_SET, lowering->pointer);
    LLVMValueRef key = spill(lowering, element);
    LLVMValueRef shape = shape_of(lowering, node->helper_type);
    if (node->step == STEP_UNIQUE) {
        mark_site(lowering, node);
        jump_unless(lowering,
                    CALL_IN_CONTEXT(lowering, lowering->bit, "urt_map_add_key", set, key, shape),
                    flow.again);
    } else {
        jump_if(lowering, CALL(lowering, lowering->bit, "urt_map_has", set, key, shape),
                flow.again);
    }
    return element;
}

static void close_with_set(Lowering *lowering, const Node *node) {
    release(lowering, get_state(lowering, node, STATE_SET, lowering->pointer), node->helper_type);
    close_input(lowering, node);
}

// last, which keeps about twice as many elements as it needs, and drops the older half at a time

static LLVMValueRef keep_last(Lowering *lowering, const Node *node, LLVMValueRef list,
                              LLVMValueRef wanted) {
    LLVMValueRef surplus = LLVMBuildSub(lowering->builder, list_count(lowering, list), wanted, "");
    return CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_list_drop_front", list, surplus,
                           shape_of(lowering, element_type(node->type)));
}

static void take_for_last(Lowering *lowering, const Node *node, Flow flow) {
    enum { SLACK = 32 };
    Value value = borrowed(stream_next(lowering, input(node), flow), element_type(node->type));
    LLVMValueRef list =
        push(lowering, get_state(lowering, node, STATE_LIST, lowering->pointer), value, node);
    set_state(lowering, node, STATE_LIST, list);
    LLVMValueRef wanted = get_state(lowering, node, STATE_WANTED, lowering->word);
    LLVMValueRef half =
        LLVMBuildLShr(lowering->builder, list_count(lowering, list), word(lowering, 1), "");
    jump_if(lowering, test(lowering, plus(lowering, half, -SLACK), LLVMIntSLT, wanted), flow.again);
    set_state(lowering, node, STATE_LIST, keep_last(lowering, node, list, wanted));
}

static void open_last(Lowering *lowering, const Node *node) {
    const Type *element = element_type(node->type);
    LLVMBuilderRef builder = lowering->builder;
    stream_open(lowering, input(node));
    LLVMValueRef wanted = lower_value(lowering, operand(node, 1)).llvm;
    wanted = LLVMBuildSelect(builder, test(lowering, wanted, LLVMIntSLT, word(lowering, 0)),
                             word(lowering, 0), wanted, "");
    if (node->is_fused) {
        LLVMValueRef count = elements_left(lowering, input(node));
        leap(lowering, input(node), LLVMBuildSub(builder, count, wanted, ""));
    }
    mark_site(lowering, node);
    set_state(lowering, node, STATE_LIST, new_list(lowering, element, word(lowering, 0)));
    set_state(lowering, node, STATE_WANTED, wanted);
    lower_walk(lowering, node, take_for_last);
    close_input(lowering, node);
    LLVMValueRef list = get_state(lowering, node, STATE_LIST, lowering->pointer);
    open_stored(lowering, node, keep_last(lowering, node, list, wanted));
}

static void open_sorted(Lowering *lowering, const Node *node) {
    open_stored(lowering, node, lower_sorted(lowering, node, word(lowering, INT64_MAX)));
}

const Stage *stage_of_step(Step step) {
    static const Stage stages[] = {
        [STEP_WHERE] = {open_filter, next_passing, close_input},
        [STEP_FIRST] = {open_first, next_of_first, close_input},
        [STEP_LAST] = {open_last, next_stored, close_stored},
        [STEP_SKIP] = {open_counted, next_after_skipped, close_input},
        [STEP_EACH] = {open_counted, next_of_each, close_input},
        [STEP_WITHOUT] = {open_with_set, next_outside_set, close_with_set},
        [STEP_ORDER] = {open_sorted, next_stored, close_stored},
        [STEP_MAP] = {open_mapping, next_mapped, close_mapping},
        [STEP_UNIQUE] = {open_with_set, next_outside_set, close_with_set},
    };
    if (step == STEP_GROUP || step == STEP_TOP)
        return &summary_stage;
    return step == STEP_DIVIDED ? &divided_stage : &stages[step];
}
