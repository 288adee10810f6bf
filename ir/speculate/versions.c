// Writes a hot loop twice: a general copy, and a quick one that bets on the usual case.
//
// The quick copy takes Numbers to be whole and to fit 64 bits, and positions to be inside their
// lists. It has few slow paths, so LLVM sees a loop much like C's. When a bet
// fails it jumps to the start of the same statement in the general copy, which does that statement
// again and goes on. The two share all their slots, and meet again at the outermost loop's next
// turn.
//
// Doing a statement again is right only while nothing of it has been done. So `bail` is set at the
// start of each and cleared by the first thing that cannot be taken back; from there the rest of
// the statement is written in the general way. No result or error can differ between the copies.
#include "ir/lower/lowering.h"

// A larger loop would cost more to compile twice than it is likely to gain.
enum { MAX_NODES_TO_COPY = 4000 };

void commit(Lowering *lowering) {
    lowering->frame->bail = NULL;
}

void bail_if(Lowering *lowering, LLVMValueRef condition) {
    mark_rare(lowering, jump_if(lowering, condition, lowering->frame->bail));
}

void resume_point(Lowering *lowering, const Node *node, Resume where) {
    Frame *frame = lowering->frame;
    LLVMBasicBlockRef *block = &lowering->resumes[node->id][where];
    if (frame->copy == COPY_GENERAL) {
        *block = new_block(lowering, "resume");
        fall_into(lowering, *block);
    }
    frame->bail = frame->copy == COPY_QUICK ? *block : NULL;
}

bool is_whole(LLVMValueRef number) {
    LLVMValueRef scale = LLVMIsAInsertValueInst(number) ? LLVMGetOperand(number, 1) : NULL;
    if (LLVMIsConstant(number))
        scale = LLVMGetAggregateElement(number, 1);
    return scale && LLVMIsNull(scale);
}

static LLVMValueRef bet_on_whole(Lowering *lowering, LLVMValueRef number) {
    if (is_whole(number))
        return number;
    bail_if(lowering, LLVMBuildIsNotNull(lowering->builder, part_of(lowering, number, 1), ""));
    return whole_number(lowering, part_of(lowering, number, 0));
}

bool is_likely_whole(const Lowering *lowering, const Node *node) {
    return node->type->kind == TYPE_INTEGER ||
           (node->type->kind == TYPE_NUMBER && !lowering->guesses.node_has_fraction[node->id]);
}

bool bets_on(const Lowering *lowering, const Node *node) {
    return lowering->frame->bail && node->type->kind == TYPE_NUMBER &&
           is_likely_whole(lowering, node);
}

Value settle_value(Lowering *lowering, const Node *node, Value value) {
    if (bets_on(lowering, node))
        value.llvm = bet_on_whole(lowering, value.llvm);
    return value;
}

// Storing the constant scale is what lets LLVM drop the check at each later read.
void settle_variable(Lowering *lowering, const Variable *variable) {
    if (lowering->frame->bail && variable && variable->type->kind == TYPE_NUMBER &&
        !lowering->guesses.variable_has_fraction[variable->id])
        set_variable(lowering, variable, bet_on_whole(lowering, get_variable(lowering, variable)));
}

typedef struct {
    int nodes;
    bool gains;
    ARRAY(const Variable *) outer_variables;
} Survey;

static void note_variable(Lowering *lowering, Survey *survey, const Variable *variable) {
    const Home *home = &lowering->homes[variable->id];
    if (!home->is_global && home->slot_function != lowering->frame->function)
        return;
    FOR_EACH (known, survey->outer_variables)
        if (*known == variable)
            return;
    APPEND(lowering->arena, survey->outer_variables, variable);
}

static void survey_node(Lowering *lowering, Survey *survey, const Node *node) {
    if (++survey->nodes > MAX_NODES_TO_COPY)
        return;
    bool is_bet = node->type->kind == TYPE_NUMBER && is_likely_whole(lowering, node);
    bool may_select = node->kind == NODE_ASSIGN && operand(node, 1)->type->kind == TYPE_INTEGER &&
                      operand(node, 1)->operation;
    survey->gains |= node->kind == NODE_INDEX || (is_bet && node->operation) || may_select;
    if (node->kind == NODE_VARIABLE && is_bet)
        note_variable(lowering, survey, node->variable);
    FOR_EACH (each, node->operands)
        survey_node(lowering, survey, *each);
}

bool lower_both_copies(Lowering *lowering, const Node *loop) {
    Frame *frame = lowering->frame;
    if (!frame->is_optimised || frame->copy != COPY_ONLY)
        return false;
    Survey survey = {0};
    for (int i = loop->kind == NODE_LOOP; i < loop->operands.count; i++)
        survey_node(lowering, &survey, operand(loop, i));
    if (!survey.gains || survey.nodes > MAX_NODES_TO_COPY)
        return false;

    LLVMBasicBlockRef choose = new_block(lowering, "choose.copy");
    LLVMBasicBlockRef general = new_block(lowering, "general");
    fall_into(lowering, choose);
    frame->bail = general;
    FOR_EACH (variable, survey.outer_variables)
        settle_variable(lowering, *variable);
    LLVMBasicBlockRef done = new_block(lowering, "done");
    hoist_checks(lowering, loop, done);
    Flow quick = begin_walk(lowering);
    LLVMBasicBlockRef quick_body = current_block(lowering);

    // The general copy comes first, as it makes the blocks that the quick one leaves for.
    frame->copy = COPY_GENERAL;
    start_block(lowering, general);
    poll_interrupt(lowering);
    lower_iteration(lowering, loop, (Flow){choose, done});
    jump(lowering, choose);

    frame->copy = COPY_QUICK;
    LLVMPositionBuilderAtEnd(lowering->builder, quick_body);
    lower_iteration(lowering, loop, quick);
    end_walk(lowering, quick);
    fall_into(lowering, done);
    frame->copy = COPY_ONLY;
    commit(lowering);
    return true;
}
