// A range as a stream. Its elements are counted before the first is given, so the loop is a plain
// counted one, and each element is `from + position * step`: in 64 bits if they all fit, and else
// in decimal arithmetic.
#include "ir/chain/chain.h"

#include "ir/analysis/fractions.h"
#include "ir/analysis/ranges.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/fixed.h"
#include "ir/lower/frame.h"
#include "ir/lower/type.h"
#include "ir/speculate/speculate.h"

static const State STATE_FROM = STATE_ARGUMENT;
static const State STATE_STEP = STATE_SECOND_ARGUMENT;

static bool is_of_integers(const Node *range) {
    return element_type(range->type)->kind == TYPE_INTEGER;
}

static LLVMValueRef coefficient(Lowering *lowering, LLVMValueRef value) {
    return LLVMTypeOf(value) == lowering->word ? value : part_of(lowering, value, 0);
}

static bool are_whole(const Node *range, const Value *parts) {
    for (int i = 0; i < range->operands.count; i++)
        if (!is_of_integers(range) && !is_whole(parts[i].llvm))
            return false;
    return true;
}

static LLVMValueRef count_whole(Lowering *lowering, const Node *range, LLVMValueRef from,
                                LLVMValueRef to, LLVMValueRef step) {
    from = coefficient(lowering, from);
    to = coefficient(lowering, to);
    step = coefficient(lowering, step);
    return ASK(lowering, lowering->word, "urt_range_count_whole", lowering->frame->context,
               site_of(lowering, range), from, to, step);
}

// Numbers that are not known to be whole mostly are.
static LLVMValueRef count_decimals(Lowering *lowering, const Node *range, LLVMValueRef from,
                                   LLVMValueRef to, LLVMValueRef step) {
    LLVMValueRef scales = part_of(lowering, from, 1);
    scales = LLVMBuildOr(lowering->builder, scales, part_of(lowering, to, 1), "");
    scales = LLVMBuildOr(lowering->builder, scales, part_of(lowering, step, 1), "");
    Merge count = new_merge(lowering, lowering->word, "counted");
    LLVMBasicBlockRef whole =
        begin_rare(lowering, LLVMBuildIsNotNull(lowering->builder, scales, ""), "decimal");
    arrive(lowering, count,
           ASK(lowering, lowering->word, "urt_range_count", lowering->frame->context,
               site_of(lowering, range), from, to, step));
    start_block(lowering, whole);
    arrive(lowering, count, count_whole(lowering, range, from, to, step));
    return finish_merge(lowering, count);
}

static LLVMValueRef count_elements(Lowering *lowering, const Node *range, const Value *parts) {
    LLVMValueRef from = parts[0].llvm;
    LLVMValueRef step = parts[range->operands.count - 1].llvm;
    if (is_endless(range) && !is_of_integers(range)) {
        LLVMValueRef is_zero = ASK(lowering, lowering->bit, "urt_number_equal", step,
                                   whole_number(lowering, word(lowering, 0)));
        fail_if(lowering, is_zero, range, "the step of a range cannot be 0");
        return word(lowering, INT64_MAX);
    }
    if (!are_whole(range, parts))
        return count_decimals(lowering, range, from, parts[1].llvm, step);
    if (!is_endless(range))
        return count_whole(lowering, range, from, parts[1].llvm, step);
    // An endless range of Integers is counted up to the last of them, where it overflows.
    LLVMValueRef falls = test(lowering, step, LLVMIntSLT, word(lowering, 0));
    return count_whole(lowering, range, from,
                       LLVMBuildSelect(lowering->builder, falls, word(lowering, INT64_MIN),
                                       word(lowering, INT64_MAX), ""),
                       step);
}

LLVMValueRef count_range(Lowering *lowering, const Node *range) {
    LLVMValueRef count = count_elements(lowering, range, lower_operands(lowering, range, 3));
    fail_if(lowering, test(lowering, count, LLVMIntEQ, word(lowering, INT64_MAX)), range,
            "this range has too many elements to count");
    return count;
}

static void open_range(Lowering *lowering, const Node *node) {
    Value *parts = lower_operands(lowering, node, node->operands.count);
    LLVMValueRef count = count_elements(lowering, node, parts);
    set_state(lowering, node, STATE_FROM, parts[0].llvm);
    LLVMValueRef step = parts[node->operands.count - 1].llvm;
    set_state(lowering, node, STATE_STEP, step);
    set_state(lowering, node, STATE_LIMIT, count);
    set_state(lowering, node, STATE_POSITION, word(lowering, 0));
    if (elements_always_fit(node))
        return;
    set_state(lowering, node, STATE_FITS,
              are_whole(node, parts) && !is_endless(node)
                  ? bit(lowering, true)
                  : ASK(lowering, lowering->bit, "urt_range_fits", parts[0].llvm, step, count));
}

// The product may wrap around on the way to a sum that fits, unless the step is 1 or -1.
LLVMValueRef whole_range_element(Lowering *lowering, const Node *node, LLVMValueRef position) {
    LLVMTypeRef type = llvm_type(lowering, element_type(node->type));
    LLVMValueRef from = get_state(lowering, node, STATE_FROM, type);
    LLVMValueRef step = get_state(lowering, node, STATE_STEP, type);
    LLVMBuilderRef builder = lowering->builder;
    LLVMValueRef distance = LLVMBuildMul(builder, position, coefficient(lowering, step), "");
    const Node *written = range_step(node);
    bool is_unit = written->kind == NODE_CONSTANT && (written->whole == 1 || written->whole == -1);
    LLVMValueRef element = (is_unit ? LLVMBuildNSWAdd : LLVMBuildAdd)(
        builder, coefficient(lowering, from), distance, "");
    return is_of_integers(node) ? element : whole_number(lowering, element);
}

static void fail_if_exhausted(Lowering *lowering, const Node *node) {
    LLVMValueRef position = get_state(lowering, node, STATE_POSITION, lowering->word);
    LLVMValueRef limit = get_state(lowering, node, STATE_LIMIT, lowering->word);
    fail_if(lowering, test(lowering, position, LLVMIntUGE, limit), node,
            "overflow: this endless range has run out of Integers");
}

static LLVMValueRef next_in_range(Lowering *lowering, const Node *node, Flow flow) {
    LLVMTypeRef type = llvm_type(lowering, element_type(node->type));
    if (is_endless(node) && is_of_integers(node))
        fail_if_exhausted(lowering, node);
    LLVMValueRef position = next_position(lowering, node, flow);
    if (elements_always_fit(node))
        return whole_range_element(lowering, node, position);
    Merge element = new_merge(lowering, type, "element");
    LLVMBasicBlockRef decimal = new_block(lowering, "decimal");
    jump_unless(lowering, get_state(lowering, node, STATE_FITS, lowering->bit), decimal);
    arrive(lowering, element, whole_range_element(lowering, node, position));
    start_block(lowering, decimal);
    LLVMValueRef from = get_state(lowering, node, STATE_FROM, type);
    LLVMValueRef step = get_state(lowering, node, STATE_STEP, type);
    arrive(lowering, element,
           CALL_IN_CONTEXT(lowering, type, "urt_range_element", site_of(lowering, node), from, step,
                           position));
    return finish_merge(lowering, element);
}

const Stage range_stage = {open_range, next_in_range, close_nothing};

void guard_range(Lowering *lowering, const Node *list) {
    while (list->kind == NODE_STEP && list->step != STEP_LAST && list->step != STEP_ORDER)
        list = operand(list, 0);
    if (!can_guard(lowering) || list->kind != NODE_RANGE || elements_always_fit(list) ||
        may_have_fraction(lowering->analysis, list))
        return;
    LLVMValueRef fits = get_state(lowering, list, STATE_FITS, lowering->bit);
    deoptimise_if(lowering, LLVMBuildNot(lowering->builder, fits, ""));
    set_state(lowering, list, STATE_FITS, bit(lowering, true));
}
