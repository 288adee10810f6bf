// Loops, and the jumps out of them.
#include "ir/lower/statement.h"

#include "ir/analysis/variables.h"
#include "ir/analysis/versioning.h"
#include "ir/chain/chain.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"

void lower_iteration(Lowering *lowering, const Node *node, Flow flow) {
    if (is_speculative(lowering) && reaches_into_records(node))
        forbid_vectors(lowering, flow.again);
    Loop loop = {flow.again, flow.done, lowering->cleanups.count, lowering->frame->loop};
    if (node->kind == NODE_WHILE) {
        resume_point(lowering, operand(node, 0), RESUME_BEFORE);
        jump_unless(lowering, lower_condition(lowering, operand(node, 0)), flow.done);
    } else {
        resume_point(lowering, operand(node, 0), RESUME_BEFORE);
        guard_range(lowering, operand(node, 0));
        LLVMValueRef element = stream_next(lowering, operand(node, 0), flow);
        // The element is only lent, so a body that changes it needs a reference of its own.
        if (is_changed(lowering->analysis, node->variable)) {
            own(lowering, borrowed(element, node->variable->type));
            release_at_exit(lowering, node->variable);
        }
        bind_element(lowering, node, element);
        resume_point(lowering, operand(node, 0), RESUME_AFTER);
        guard_variable(lowering, node->variable);
    }
    lowering->frame->loop = &loop;
    lower_statement(lowering, operand(node, 1));
    lowering->frame->loop = loop.outer;
    leave_scope(lowering, loop.cleanup_depth);
}

void lower_turns(Lowering *lowering, const Node *node) {
    if (lower_both_versions(lowering, node))
        return;
    LLVMBasicBlockRef done = new_block(lowering, "done");
    if (is_speculative(lowering)) {
        resume_point(lowering, operand(node, 0), RESUME_BEFORE);
        hoist_checks(lowering, node, done);
    }
    lower_walk(lowering, node, lower_iteration);
    fall_into(lowering, done);
}

void lower_loop(Lowering *lowering, const Node *node) {
    int depth = lowering->cleanups.count;
    note_tier(lowering, node);
    if (node->kind == NODE_LOOP) {
        stream_open(lowering, operand(node, 0));
        prefilter_lines(lowering, node);
        APPEND(lowering->arena, lowering->cleanups, (Cleanup){.stream = operand(node, 0)});
        set_state(lowering, node, STATE_INDEX, word(lowering, 0));
    }
    lower_turns(lowering, node);
    leave_scope(lowering, depth);
}

void lower_jump(Lowering *lowering, const Node *node) {
    const Loop *loop = lowering->frame->loop;
    if (node->kind == NODE_BREAK)
        jump_out(lowering, loop->cleanup_depth, EXIT_BREAK, loop->done);
    else
        jump_out(lowering, loop->cleanup_depth, EXIT_CONTINUE, loop->again);
    start_block(lowering, new_block(lowering, "unreached"));
}
