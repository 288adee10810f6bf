// The stages that runtime/query/ does the work of: `rows`, a chain that is divided among threads,
// and the summaries. The first two lend their elements a batch at a time.
#include "ir/chain/chain.h"

#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/expression.h"
#include "ir/lower/record.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "runtime/query/query.h"

enum { BATCH = 256 }; // elements that a summary is given at a time

static LLVMValueRef next_of_batch(Lowering *lowering, const Node *node, Flow flow) {
    _Static_assert(offsetof(QueryCursor, at) == 0, "the cursor's address is that of `at`");
    const Type *type = element_type(node->type);
    LLVMValueRef cursor = cursor_of(lowering, node);
    LLVMValueRef end =
        load(lowering, lowering->pointer,
             byte_offset(lowering, cursor, word(lowering, offsetof(QueryCursor, end))));
    LLVMBasicBlockRef ready = begin_rare(
        lowering, test(lowering, load(lowering, lowering->pointer, cursor), LLVMIntEQ, end),
        "refill");
    jump_unless(lowering, CALL_IN_CONTEXT(lowering, lowering->bit, "urt_query_refill", cursor),
                flow.done);
    fall_into(lowering, ready);
    LLVMValueRef at = load(lowering, lowering->pointer, cursor);
    store(lowering, byte_offset(lowering, at, word(lowering, size_of(lowering, type))), cursor);
    return load_from(lowering, (Address){at, access_tag(lowering, type), type});
}

static void close_query(Lowering *lowering, const Node *node) {
    CALL_IN_CONTEXT(lowering, lowering->none, "urt_query_close", cursor_of(lowering, node));
}

static void close_rows(Lowering *lowering, const Node *node) {
    close_query(lowering, node);
    release_arguments(lowering, node);
}

const Stage rows_stage = {open_cursor, next_of_batch, close_rows};

static void open_divided(Lowering *lowering, const Node *node) {
    const Node *input = operand(node, 0);
    stream_open(lowering, input);
    LLVMValueRef kernel = lower_owned(lowering, operand(node, 1));
    LLVMValueRef own = cursor_of(lowering, node), theirs = cursor_of(lowering, input);
    LLVMValueRef shape = shape_of(lowering, element_type(node->type));
    if (reads_table(input)) {
        CALL_IN_CONTEXT(lowering, lowering->none, "urt_query_divide", own, theirs, kernel, shape);
        return;
    }
    Value parts = lower_value(lowering, operand(node, 2));
    CALL_IN_CONTEXT(lowering, lowering->none, "urt_lines_divide", own, theirs, kernel, shape,
                    parts.llvm);
    drop(lowering, parts);
}

static void close_divided(Lowering *lowering, const Node *node) {
    close_query(lowering, node);
    stream_close(lowering, operand(node, 0));
}

const Stage divided_stage = {open_divided, next_of_batch, close_divided};

static LLVMValueRef new_summary(Lowering *lowering, const Node *node) {
    LLVMValueRef plan = lower_value(lowering, operand(node, 1)).llvm;
    LLVMValueRef input = shape_of(lowering, element_type(operand(node, 0)->type));
    LLVMValueRef last = node->step == STEP_TOP ? lower_value(lowering, operand(node, 2)).llvm
                                               : shape_of(lowering, element_type(node->type));
    mark_site(lowering, node);
    return CALL_IN_CONTEXT(lowering, lowering->pointer,
                           node->step == STEP_TOP ? "urt_top_open" : "urt_groups_open", plan, input,
                           last);
}

static void give_batch(Lowering *lowering, const Node *node) {
    mark_site(lowering, node);
    CALL_IN_CONTEXT(lowering, lowering->none, "urt_summary_take",
                    get_state(lowering, node, STATE_SET, lowering->pointer),
                    get_state(lowering, node, STATE_HELD, lowering->pointer));
}

static void take_for_summary(Lowering *lowering, const Node *node, Flow flow) {
    const Node *input = operand(node, 0);
    Value element = borrowed(stream_next(lowering, input, flow), element_type(input->type));
    Node fleeting = *node;
    fleeting.is_fleeting = true;
    LLVMValueRef batch = push(lowering, get_state(lowering, node, STATE_HELD, lowering->pointer),
                              element, &fleeting);
    set_state(lowering, node, STATE_HELD, batch);
    jump_if(lowering,
            test(lowering, list_count(lowering, batch), LLVMIntSLT, word(lowering, BATCH)),
            flow.again);
    give_batch(lowering, node);
}

static void open_summary(Lowering *lowering, const Node *node) {
    const Node *input = operand(node, 0);
    stream_open(lowering, input);
    set_state(lowering, node, STATE_SET, new_summary(lowering, node));
    if (node->is_merged) {
        CALL_IN_CONTEXT(lowering, lowering->none, "urt_query_summarise", cursor_of(lowering, input),
                        get_state(lowering, node, STATE_SET, lowering->pointer));
    } else {
        set_state(lowering, node, STATE_HELD,
                  new_list(lowering, element_type(input->type), word(lowering, 0)));
        lower_walk(lowering, node, take_for_summary);
        give_batch(lowering, node);
        release(lowering, get_state(lowering, node, STATE_HELD, lowering->pointer), input->type);
    }
    stream_close(lowering, input);
    mark_site(lowering, node);
    open_stored(lowering, node,
                CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_summary_finish",
                                get_state(lowering, node, STATE_SET, lowering->pointer)));
}

const Stage summary_stage = {open_summary, next_stored, close_stored};
