// Loops, and the jumps out of them.
#include "ir/lower/lowering.h"

// Vectors of one field of many records have to be gathered and scattered, which costs more than it
// gains. LLVM can still pair the fields of one record.
static bool reaches_into_records(const Node *node) {
    FOR_EACH (each, node->operands)
        if ((*each)->kind != NODE_LOOP && (*each)->kind != NODE_WHILE &&
            reaches_into_records(*each))
            return true;
    return node->kind == NODE_FIELD && operand(node, 0)->kind == NODE_INDEX;
}

void lower_iteration(Lowering *lowering, const Node *node, Flow flow) {
    if (lowering->frame->copy == COPY_QUICK && reaches_into_records(node))
        forbid_vectors(lowering, flow.again);
    Loop loop = {flow.again, flow.done, lowering->cleanups.count, lowering->frame->loop};
    if (node->kind == NODE_WHILE) {
        resume_point(lowering, operand(node, 0), RESUME_BEFORE);
        jump_unless(lowering, lower_condition(lowering, operand(node, 0)), flow.done);
    } else {
        resume_point(lowering, operand(node, 0), RESUME_BEFORE);
        settle_range(lowering, operand(node, 0));
        LLVMValueRef element = stream_next(lowering, operand(node, 0), flow);
        // The element is only lent, so a body that changes it needs a reference of its own.
        if (node->variable && node->variable->last_change) {
            own(lowering, borrowed(element, node->variable->type));
            release_at_exit(lowering, node->variable);
        }
        bind_element(lowering, node, element);
        resume_point(lowering, operand(node, 0), RESUME_AFTER);
        settle_variable(lowering, node->variable);
    }
    lowering->frame->loop = &loop;
    lower_statement(lowering, operand(node, 1));
    lowering->frame->loop = loop.outer;
    leave_scope(lowering, loop.cleanup_depth);
}

static void lower_turns(Lowering *lowering, const Node *node) {
    LLVMBasicBlockRef done = new_block(lowering, "done");
    if (lowering->frame->copy == COPY_QUICK) {
        resume_point(lowering, operand(node, 0), RESUME_BEFORE);
        hoist_checks(lowering, node, done);
    }
    Flow flow = begin_walk(lowering);
    lower_iteration(lowering, node, flow);
    end_walk(lowering, flow);
    fall_into(lowering, done);
}

void lower_loop(Lowering *lowering, const Node *node) {
    int depth = lowering->cleanups.count;
    if (node->kind == NODE_LOOP) {
        stream_open(lowering, operand(node, 0));
        prefilter_loop(lowering, node);
        APPEND(lowering->arena, lowering->cleanups, (Cleanup){.stream = operand(node, 0)});
        set_state(lowering, node, STATE_INDEX, word(lowering, 0));
    }
    if (!lower_both_copies(lowering, node)) {
        lower_turns(lowering, node);
    }
    leave_scope(lowering, depth);
}

void lower_jump(Lowering *lowering, const Node *node) {
    const Loop *loop = lowering->frame->loop;
    write_cleanups(lowering, loop->cleanup_depth);
    jump(lowering, node->kind == NODE_BREAK ? loop->done : loop->again);
    start_block(lowering, new_block(lowering, "unreached"));
}
