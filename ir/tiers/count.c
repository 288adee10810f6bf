// The counting in baseline code and in drafts. A spot pays for a turn or a call by the number of
// its own nodes, so its account is a rough measure of the time that optimising it could save.
#include "ir/tiers/tiers.h"

#include "ir/analysis/effects.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/function.h"
#include "ir/lower/type.h"

// A long body has branches, and few of them are taken in one turn.
enum { LEAST_WEIGHT = 4, SHORT_BODY = 100, SHARE_TAKEN = 8 };

static SpotPlan *plan_of(Lowering *lowering, int spot) {
    return &lowering->options.tiers->spots.items[spot];
}

// Leaves the builder where the credit is used up, and `usual` at the block for the other case.
static LLVMValueRef pay_at(Lowering *lowering, int row, LLVMBasicBlockRef *usual) {
    LLVMValueRef credit = spot_field(lowering, row, offsetof(Spot, credit));
    LLVMValueRef payment = plus(lowering, load(lowering, lowering->word, credit), -LEAST_WEIGHT);
    store(lowering, payment, credit);
    *usual =
        begin_rare(lowering, test(lowering, payment, LLVMIntSLT, word(lowering, 0)), "no.credit");
    return payment;
}

static Counter pay(Lowering *lowering, int spot, LLVMBasicBlockRef *usual) {
    Counter counter = {spot, lowering->frame->spot, lowering->node_count,
                       pay_at(lowering, spot, usual)};
    lowering->frame->spot = spot;
    return counter;
}

// `function` is NULL in a loop.
static LLVMValueRef ask_for_better_code(Lowering *lowering, int row, const Function *function) {
    bool recurses = function && (function->is_recursive || function->is_value);
    return ASK(lowering, lowering->pointer, "urt_spot_call",
               recurses ? lowering->frame->context : LLVMConstNull(lowering->pointer),
               spot_field(lowering, row, 0));
}

// A closure holds the address of the baseline code for good, so that passes the call on.
static void forward_call(Lowering *lowering, LLVMValueRef code) {
    LLVMValueRef function = lowering->frame->function;
    unsigned count = LLVMCountParams(function);
    LLVMValueRef *arguments = NEW_ARRAY(lowering->arena, LLVMValueRef, count);
    LLVMGetParams(function, arguments);
    LLVMValueRef result = LLVMBuildCall2(lowering->builder, LLVMGlobalGetValueType(function), code,
                                         arguments, count, "");
    leave_function(lowering, LLVMTypeOf(result) == lowering->none ? NULL : result);
}

Counter count_call(Lowering *lowering, const Function *function) {
    if (plan_of(lowering, function->id)->is_free) {
        lowering->frame->spot = function->id;
        return (Counter){function->id, NO_SPOT, lowering->node_count, NULL};
    }
    LLVMBasicBlockRef usual;
    Counter counter = pay(lowering, function->id, &usual);
    LLVMValueRef code = ask_for_better_code(lowering, function->id, function);
    if (function->is_value) {
        jump_if(lowering, LLVMBuildIsNull(lowering->builder, code, ""), usual);
        forward_call(lowering, code);
    } else {
        jump(lowering, usual);
    }
    start_block(lowering, usual);
    return counter;
}

static LLVMTypeRef result_type(Lowering *lowering, const SpotPlan *spot) {
    ASSUME(spot->function); // only a function has a `return`
    return llvm_type(lowering, spot->function->result->type);
}

static int add_loop(Lowering *lowering, const Node *node, Turn *turn, bool may_return) {
    TierPlan *plan = lowering->options.tiers;
    const Frame *frame = lowering->frame;
    SpotPlan spot = {
        .function = frame->spot == NO_SPOT ? NULL : plan_of(lowering, frame->spot)->function,
        .parent = frame->spot,
        .node = node,
        .turn = turn,
        .statement = frame->statement,
        .block = frame->block,
        .inherited_count = frame->block->kept.count,
        .first_global = plan->globals.kept.count,
    };
    if (may_return && result_type(lowering, &spot) != lowering->none)
        spot.result_offset =
            add_to_block(lowering, frame->block, (Kept){0}, result_type(lowering, &spot))->offset;
    APPEND(lowering->arena, plan->spots, spot);
    return plan->spots.count - 1;
}

static void pass_result_on(Lowering *lowering, const SpotPlan *spot) {
    LLVMTypeRef type = result_type(lowering, spot);
    leave_function(lowering,
                   type == lowering->none
                       ? NULL
                       : load(lowering, type, block_address(lowering, spot->result_offset)));
}

Counter count_turn(Lowering *lowering, const Node *node, Turn *turn, Flow flow) {
    bool may_return = has_effect(lowering->analysis, node, EFFECT_RETURNS);
    int spot = add_loop(lowering, node, turn, may_return);
    LLVMBasicBlockRef usual;
    Counter counter = pay(lowering, spot, &usual);
    LLVMValueRef outcome =
        ASK(lowering, lowering->word, "urt_spot_turn", lowering->frame->context,
            block_address(lowering, 0), lowering->frame->depth, spot_field(lowering, spot, 0));
    if (may_return) {
        LLVMBasicBlockRef other = begin_rare(
            lowering, test(lowering, outcome, LLVMIntEQ, word(lowering, LOOP_HAS_RETURNED)),
            "returned");
        pass_result_on(lowering, plan_of(lowering, spot));
        start_block(lowering, other);
    }
    LLVMBuildCondBr(lowering->builder,
                    test(lowering, outcome, LLVMIntEQ, word(lowering, LOOP_GOES_ON)), usual,
                    flow.done);
    start_block(lowering, usual);
    return counter;
}

// Until a spot ends, its weight is minus the sizes of the loops in it.
void end_count(Lowering *lowering, Counter counter) {
    SpotPlan *spot = plan_of(lowering, counter.spot);
    spot->size = lowering->node_count - counter.first_node + 1;
    int own = spot->size + spot->weight;
    spot->weight = LEAST_WEIGHT + (own < SHORT_BODY ? own : SHORT_BODY + own / SHARE_TAKEN);
    spot->end_global = lowering->options.tiers->globals.kept.count;
    if (counter.payment)
        LLVMSetOperand(counter.payment, 1, word(lowering, -spot->weight));
    if (counter.outer != NO_SPOT)
        plan_of(lowering, counter.outer)->weight -= spot->size;
    lowering->frame->spot = counter.outer;
}

static int own_row(const HotPart *part) {
    return row_of_draft(part->plan->spots.count, part->spot);
}

void count_draft_call(Lowering *lowering, const Function *function) {
    const HotPart *part = lowering->options.hot_part;
    if (!is_draft(lowering) || part->roles[function->id] != CALLEE_IS_REPLACED)
        return;
    LLVMBasicBlockRef usual;
    pay_at(lowering, own_row(part), &usual);
    ask_for_better_code(lowering, own_row(part), function);
    fall_into(lowering, usual);
}

void count_draft_turn(Lowering *lowering, const Node *node) {
    const HotPart *part = lowering->options.hot_part;
    if (!is_draft(lowering))
        return;
    LLVMBasicBlockRef usual;
    pay_at(lowering, own_row(part), &usual);
    LLVMValueRef code = ask_for_better_code(lowering, own_row(part), NULL);
    if (lowering->frame->departure && node == part->plan->spots.items[part->spot].node) {
        jump_if(lowering, LLVMBuildIsNull(lowering->builder, code, ""), usual);
        depart(lowering, LOOP_GOES_ON);
    } else {
        jump(lowering, usual);
    }
    start_block(lowering, usual);
}

void note_callee(Lowering *lowering, const Function *function) {
    if (lowering->frame->spot != NO_SPOT)
        APPEND(lowering->arena, plan_of(lowering, lowering->frame->spot)->callees, function->id);
}
