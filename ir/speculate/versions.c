// Writes a hot loop twice: a general version, and a speculative one for the usual case.
//
// The speculative version has guards that Numbers have no more places than is likely and fit 64
// bits, and that positions are inside their lists. It has few slow paths, so LLVM sees a loop much
// like C's. A guard that fails deoptimises: it jumps to the start of the same statement in the
// general version, which does that statement again and goes on. The two share all their slots, and
// meet again at the outermost loop's next turn.
//
// Doing a statement again is right only while nothing of it has been done. So the way out is set at
// the start of each and closed by the first thing that cannot be taken back; from there the rest of
// the statement is written in the general way. After a declaration it may stay open for the next
// statement. No result or error can differ between the versions.
#include "ir/speculate/speculate.h"

#include "ir/analysis/fractions.h"
#include "ir/analysis/variables.h"
#include "ir/analysis/versioning.h"
#include "ir/chain/chain.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/fixed.h"
#include "ir/lower/frame.h"
#include "ir/lower/statement.h"
#include "ir/tiers/tiers.h"

void commit(Lowering *lowering) {
    lowering->frame->speculation.exit = NULL;
}

void deoptimise_if(Lowering *lowering, LLVMValueRef condition) {
    mark_rare(lowering, jump_if(lowering, condition, lowering->frame->speculation.exit));
}

void resume_point(Lowering *lowering, const Node *node, Resume where) {
    Speculation *speculation = &lowering->frame->speculation;
    LLVMBasicBlockRef *block = &lowering->speculated[node->id].resumes[where];
    if (speculation->version == VERSION_GENERAL) {
        *block = new_block(lowering, "resume");
        fall_into(lowering, *block);
    }
    speculation->exit = is_speculative(lowering) ? *block : NULL;
}

static LLVMValueRef guard_whole(Lowering *lowering, LLVMValueRef number) {
    if (is_whole(number))
        return number;
    deoptimise_if(lowering,
                  LLVMBuildIsNotNull(lowering->builder, part_of(lowering, number, 1), ""));
    return whole_number(lowering, part_of(lowering, number, 0));
}

Value guard_value(Lowering *lowering, const Node *node, Value value) {
    if (can_guard(lowering) && is_likely_whole_number(lowering->analysis, node))
        value.llvm = guard_whole(lowering, value.llvm);
    return value;
}

// Storing the constant scale is what lets LLVM drop the guard at each later read. A fraction is
// padded only where arithmetic needs it, or in a variable that one turn may hand to the next.
void guard_variable(Lowering *lowering, const Variable *variable) {
    int places = variable ? places_held(lowering->analysis, variable) : ANY_PLACES;
    if (!can_guard(lowering) || places == ANY_PLACES ||
        (places && !is_changed(lowering->analysis, variable)))
        return;
    LLVMValueRef number = get_variable(lowering, variable);
    set_variable(lowering, variable,
                 places ? fixed_as_number(lowering, guard_places(lowering, number, places))
                        : guard_whole(lowering, number));
}

static bool is_worth_versioning(Lowering *lowering, const Node *loop, const VersioningPlan *plan) {
    FOR_EACH (node, plan->decimal_operators) {
        const Node *source = source_of_fraction(lowering->analysis, *node);
        refrain(lowering->log, OPTIMISATION_SPECULATE, *node,
                source == *node
                    ? "@ may have a fraction, so it is computed in decimals"
                    : naming(lowering->log,
                             "@ is computed in decimals, as a fraction may come from", source));
    }
    if (plan->obstacle) // a `print` has no body to speak of
        return !is_print_loop(loop) &&
               refrain(lowering->log, OPTIMISATION_SPECULATE, loop, plan->obstacle);
    return apply(lowering->log, OPTIMISATION_SPECULATE, loop,
                 "it has a second version for whole Numbers and for positions inside their lists");
}

bool lower_both_versions(Lowering *lowering, const Node *loop) {
    Speculation *speculation = &lowering->frame->speculation;
    if (is_speculative(lowering))
        apply(lowering->log, OPTIMISATION_SPECULATE, loop, "as a part of the loop around it");
    if (!lowering->frame->is_optimised || speculation->version != VERSION_ONLY)
        return false;
    VersioningPlan plan = plan_versioning(lowering->analysis, loop);
    if (!is_worth_versioning(lowering, loop, &plan))
        return false;

    if (lowering->frame->departure && loop->kind == NODE_LOOP)
        restate_list(lowering, operand(loop, 0));
    LLVMBasicBlockRef choose = new_block(lowering, "choose.version");
    LLVMBasicBlockRef general = new_block(lowering, "general");
    fall_into(lowering, choose);
    speculation->exit = general;
    FOR_EACH (variable, plan.guarded)
        guard_variable(lowering, *variable);
    LLVMBasicBlockRef done = new_block(lowering, "done");
    hoist_checks(lowering, loop, done);
    Flow speculative = begin_walk(lowering);
    count_draft_turn(lowering, loop);
    LLVMBasicBlockRef speculative_body = current_block(lowering);

    // The general version comes first, as it makes the blocks that the other one leaves for.
    speculation->version = VERSION_GENERAL;
    start_block(lowering, general);
    poll_interrupt(lowering);
    count_draft_turn(lowering, loop);
    lower_iteration(lowering, loop, (Flow){choose, done});
    jump(lowering, choose);

    speculation->version = VERSION_SPECULATIVE;
    LLVMPositionBuilderAtEnd(lowering->builder, speculative_body);
    lower_iteration(lowering, loop, speculative);
    end_walk(lowering, speculative);
    fall_into(lowering, done);
    speculation->version = VERSION_ONLY;
    commit(lowering);
    return true;
}
