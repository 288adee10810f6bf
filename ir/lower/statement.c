// Lowers statements and blocks.
#include "ir/lower/statement.h"

#include "ir/lower/builder.h"
#include "ir/lower/debug.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/function.h"
#include "ir/lower/place.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"

static void lower_block(Lowering *lowering, const Node *block) {
    int depth = lowering->cleanups.count;
    commit(lowering);
    FOR_EACH (statement, block->operands)
        lower_statement(lowering, *statement);
    commit(lowering);
    leave_scope(lowering, depth);
}

static void lower_if(Lowering *lowering, const Node *node) {
    LLVMBasicBlockRef end = new_block(lowering, "end.if");
    int count = node->operands.count;
    for (int i = 0; i + 1 < count; i += 2) {
        mark_line(lowering, operand(node, i));
        if (i > 0) // the first has the statement's
            resume_point(lowering, operand(node, i), RESUME_BEFORE);
        LLVMValueRef condition = lower_condition(lowering, operand(node, i));
        if (lower_as_select(lowering, node, condition)) {
            fall_into(lowering, end);
            return;
        }
        LLVMBasicBlockRef otherwise = new_block(lowering, "else");
        jump_unless(lowering, condition, otherwise);
        lower_block(lowering, operand(node, i + 1));
        jump(lowering, end);
        start_block(lowering, otherwise);
    }
    if (count % 2)
        lower_block(lowering, operand(node, count - 1));
    fall_into(lowering, end);
}

void lower_in_place(Lowering *lowering, const Node *node) {
    switch (node->kind) {
    case NODE_BLOCK:
        lower_block(lowering, node);
        break;
    case NODE_DECLARE:
        set_variable(lowering, node->variable, lower_owned(lowering, operand(node, 0)));
        break;
    case NODE_ASSIGN:
        lower_assign(lowering, node);
        break;
    case NODE_UPDATE:
        lower_update(lowering, node);
        break;
    case NODE_SWAP:
        lower_swap(lowering, node);
        break;
    case NODE_IF:
        lower_if(lowering, node);
        break;
    case NODE_WHILE:
    case NODE_LOOP:
        lower_loop(lowering, node);
        break;
    case NODE_RETURN:
        lower_return(lowering, node);
        break;
    case NODE_BREAK:
    case NODE_CONTINUE:
        lower_jump(lowering, node);
        break;
    default:
        drop(lowering, lower_value(lowering, node));
    }
}

// In code that runs once, a block or an `if` stays there and only the hot parts of it move out.
static bool moves_out(Lowering *lowering, const Node *node) {
    if (!lowering->options.optimise || !lowering->frame->runs_once || lowering->frame->loop ||
        node->kind == NODE_BLOCK)
        return false;
    if (node->kind != NODE_IF)
        return is_worth_optimising(lowering, node);
    FOR_EACH (part, node->operands)
        if ((*part)->kind != NODE_BLOCK && is_worth_optimising(lowering, *part))
            return true;
    return false;
}

// A declaration can be done again, so the next statement may deoptimise to the start of this one.
// The variable then need not be kept for that, and naming a value costs nothing.
static void end_statement(Lowering *lowering, const Node *node) {
    if (node->kind == NODE_DECLARE && can_guard(lowering) &&
        !type_owns_memory(node->variable->type)) {
        guard_variable(lowering, node->variable);
        return;
    }
    if (node->kind == NODE_DECLARE || node->kind == NODE_ASSIGN) {
        resume_point(lowering, node, RESUME_AFTER);
        guard_variable(lowering,
                       node->kind == NODE_DECLARE ? node->variable : place_root(operand(node, 0)));
    }
    commit(lowering);
}

void lower_statement(Lowering *lowering, const Node *node) {
    lowering->frame->statement = node;
    unsigned outer_line = lowering->frame->line;
    mark_line(lowering, node);
    if (node->kind == NODE_DECLARE && lowering->frame->runs_once)
        make_global(lowering, node->variable);
    if (!can_guard(lowering))
        resume_point(lowering, node, RESUME_BEFORE);
    if (moves_out(lowering, node))
        lower_hot_statement(lowering, node);
    else
        lower_in_place(lowering, node);
    end_statement(lowering, node);
    if (node->kind == NODE_DECLARE)
        release_at_exit(lowering, node->variable);
    set_line(lowering, outer_line);
}
