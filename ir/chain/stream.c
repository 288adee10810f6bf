// Reading a list one element at a time, which is how a whole chain becomes one loop.
//
// Each stage writes three pieces of code. `open` sets up its state. `next` gets an element from the
// stage before it, and goes on with one of its own or jumps to where the Flow says. `close` lets
// go. The consumer writes the only loop, around the `next` of the last stage. This file has the
// stages that chains begin with, and step.c the list operations.
#include "ir/chain/chain.h"

#include "ir/analysis/variables.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"
#include "ir/tiers/tiers.h"

LLVMValueRef count_up(Lowering *lowering, const Node *node, State state) {
    LLVMValueRef count = get_state(lowering, node, state, lowering->word);
    set_state(lowering, node, state, plus(lowering, count, 1));
    return count;
}

void bind_element(Lowering *lowering, const Node *node, LLVMValueRef element) {
    if (node->variable)
        set_variable(lowering, node->variable, element);
    if (is_read(lowering->analysis, node->index))
        set_variable(lowering, node->index,
                     whole_number(lowering, count_up(lowering, node, STATE_INDEX)));
}

void hold_nothing(Lowering *lowering, const Node *node) {
    const Type *type = element_type(node->type);
    if (type_owns_memory(type))
        set_state(lowering, node, STATE_HELD, LLVMConstNull(llvm_type(lowering, type)));
}

LLVMValueRef hold(Lowering *lowering, const Node *node, Value element) {
    if (element.is_owned && type_owns_memory(element.type))
        set_state(lowering, node, STATE_HELD, element.llvm);
    return element.llvm;
}

void release_held(Lowering *lowering, const Node *node) {
    const Type *type = element_type(node->type);
    if (type_owns_memory(type))
        release(lowering, get_state(lowering, node, STATE_HELD, llvm_type(lowering, type)), type);
    hold_nothing(lowering, node);
}

Flow begin_walk(Lowering *lowering) {
    commit(lowering);
    Flow flow = {new_block(lowering, "again"), new_block(lowering, "done")};
    LLVMBasicBlockRef next = new_block(lowering, "next");
    // One back edge for all the ways to go round, or LLVM would see loops inside each other.
    jump(lowering, next);
    start_block(lowering, flow.again);
    fall_into(lowering, next);
    poll_interrupt(lowering);
    return flow;
}

void end_walk(Lowering *lowering, Flow flow) {
    jump(lowering, flow.again);
    start_block(lowering, flow.done);
}

void lower_walk(Lowering *lowering, const Node *node, Turn *turn) {
    Flow flow = begin_walk(lowering);
    if (lowering->options.tiers) {
        Counter counter = count_turn(lowering, node, turn, flow);
        turn(lowering, node, flow);
        end_count(lowering, counter);
    } else {
        count_draft_turn(lowering, node);
        turn(lowering, node, flow);
    }
    end_walk(lowering, flow);
}

// The Integers from 0

static void open_positions(Lowering *lowering, const Node *node) {
    LLVMValueRef count = lower_value(lowering, operand(node, 0)).llvm;
    set_state(lowering, node, STATE_LIMIT,
              call_intrinsic(lowering, "llvm.smax", VALUES(count, word(lowering, 0))));
    set_state(lowering, node, STATE_POSITION, word(lowering, 0));
}

LLVMValueRef next_position(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef position = get_state(lowering, node, STATE_POSITION, lowering->word);
    LLVMValueRef limit = get_state(lowering, node, STATE_LIMIT, lowering->word);
    // Compared without signs, the position is known to LLVM to be no less than 0 as well.
    jump_unless(lowering, test(lowering, position, LLVMIntULT, limit), flow.done);
    set_state(lowering, node, STATE_POSITION, plus(lowering, position, 1));
    return position;
}

void close_nothing(Lowering *lowering, const Node *node) {
    (void)lowering, (void)node;
}

// A list in memory. Holding a reference keeps it as it was, whatever happens to its variable.

void open_stored(Lowering *lowering, const Node *node, LLVMValueRef list) {
    set_state(lowering, node, STATE_LIST, list);
    set_state(lowering, node, STATE_LIMIT, list_count(lowering, list));
    set_state(lowering, node, STATE_POSITION, word(lowering, 0));
}

static void open_value(Lowering *lowering, const Node *node) {
    open_stored(lowering, node, lower_owned(lowering, node));
}

LLVMValueRef next_stored(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef position = next_position(lowering, node, flow);
    LLVMValueRef list = get_state(lowering, node, STATE_LIST, lowering->pointer);
    return load_element(lowering, list, element_type(node->type), position);
}

void close_stored(Lowering *lowering, const Node *node) {
    release(lowering, get_state(lowering, node, STATE_LIST, lowering->pointer), node->type);
}

// A built-in that has a cursor, such as `lines`

LLVMValueRef cursor_of(Lowering *lowering, const Node *node) {
    LLVMTypeRef type = LLVMArrayType2(lowering->word, sizeof(Cursor) / sizeof(uint64_t));
    return state_slot(lowering, node, STATE_CURSOR, type);
}

static LLVMValueRef call_cursor(Lowering *lowering, const Node *node, LLVMTypeRef result,
                                const char *action, const LLVMValueRef *more, int more_count) {
    LLVMValueRef arguments[3 + STATE_FITS - STATE_ARGUMENT] = {lowering->frame->context,
                                                               cursor_of(lowering, node)};
    for (int i = 0; i < more_count; i++)
        arguments[2 + i] = more[i];
    const char *symbol =
        arena_format(lowering->arena, "%s_%s", node->signature->builtin->symbol, action);
    mark_site(lowering, node);
    return call_c(lowering, result, symbol, arguments, 2 + (unsigned)more_count);
}

void open_cursor(Lowering *lowering, const Node *node) {
    LLVMValueRef arguments[1 + STATE_FITS - STATE_ARGUMENT] = {0};
    for (int i = 0; i < node->operands.count; i++) {
        arguments[i] = lower_owned(lowering, operand(node, i));
        set_state(lowering, node, STATE_ARGUMENT + i, arguments[i]);
    }
    int count = node->operands.count;
    if (node->helper_type)
        arguments[count++] = shape_of(lowering, node->helper_type);
    call_cursor(lowering, node, lowering->none, "open", arguments, count);
}

static LLVMValueRef next_from_cursor(Lowering *lowering, const Node *node, Flow flow) {
    LLVMValueRef element = state_slot(lowering, node, STATE_HELD, lowering->text);
    jump_unless(lowering, call_cursor(lowering, node, lowering->bit, "next", &element, 1),
                flow.done);
    return load(lowering, lowering->text, element);
}

void release_arguments(Lowering *lowering, const Node *node) {
    for (int i = 0; i < node->operands.count; i++) {
        const Type *type = operand(node, i)->type;
        release(lowering, get_state(lowering, node, STATE_ARGUMENT + i, llvm_type(lowering, type)),
                type);
    }
}

static void close_cursor(Lowering *lowering, const Node *node) {
    call_cursor(lowering, node, lowering->none, "close", NULL, 0);
    release_arguments(lowering, node);
}

// One list after another. The position is that of the list being read.

static void open_concat(Lowering *lowering, const Node *node) {
    FOR_EACH (list, node->operands)
        stream_open(lowering, *list);
    set_state(lowering, node, STATE_POSITION, word(lowering, 0));
}

static LLVMValueRef next_from_concat(Lowering *lowering, const Node *node, Flow flow) {
    Merge element = new_merge(lowering, llvm_type(lowering, element_type(node->type)), "element");
    LLVMBasicBlockRef exhausted = new_block(lowering, "exhausted");
    LLVMValueRef choice = LLVMBuildSwitch(lowering->builder,
                                          get_state(lowering, node, STATE_POSITION, lowering->word),
                                          flow.done, (unsigned)node->operands.count);
    for (int i = 0; i < node->operands.count; i++) {
        start_block(lowering, new_block(lowering, "part"));
        LLVMAddCase(choice, word(lowering, i), current_block(lowering));
        arrive(lowering, element,
               stream_next(lowering, operand(node, i), (Flow){flow.again, exhausted}));
    }
    start_block(lowering, exhausted);
    count_up(lowering, node, STATE_POSITION);
    jump(lowering, flow.again);
    return finish_merge(lowering, element);
}

static void close_concat(Lowering *lowering, const Node *node) {
    FOR_EACH (list, node->operands)
        stream_close(lowering, *list);
}

static const Stage *stage_of(const Node *list) {
    static const Stage stored = {open_value, next_stored, close_stored};
    static const Stage positions = {open_positions, next_position, close_nothing};
    static const Stage cursor = {open_cursor, next_from_cursor, close_cursor};
    static const Stage concat = {open_concat, next_from_concat, close_concat};
    if (!is_stream(list))
        return &stored;
    switch (list->kind) {
    case NODE_POSITIONS:
        return &positions;
    case NODE_BUILTIN:
        return reads_table(list) ? &rows_stage : &cursor;
    case NODE_CONCAT:
        return &concat;
    case NODE_RANGE:
        return &range_stage;
    case NODE_ENTRIES:
        return &entries_stage;
    case NODE_CAST:
        return list->cast == CAST_ENTRIES ? &entries_stage : stage_of_step(STEP_MAP);
    default:
        return stage_of_step(list->step);
    }
}

void stream_open(Lowering *lowering, const Node *list) {
    if (is_stream(list))
        note_tier(lowering, list);
    stage_of(list)->open(lowering, list);
}

LLVMValueRef stream_next(Lowering *lowering, const Node *list, Flow flow) {
    commit(lowering);
    return stage_of(list)->next(lowering, list, flow);
}

void stream_close(Lowering *lowering, const Node *list) {
    stage_of(list)->close(lowering, list);
}
