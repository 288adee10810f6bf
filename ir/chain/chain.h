// Chains: reading any list as a stream, in one loop. stream.c says how.
#ifndef URO_IR_CHAIN_CHAIN_H
#define URO_IR_CHAIN_CHAIN_H

#include "ir/lower/frame.h"

typedef struct {
    void (*open)(Lowering *lowering, const Node *node);
    LLVMValueRef (*next)(Lowering *lowering, const Node *node, Flow flow);
    void (*close)(Lowering *lowering, const Node *node);
} Stage;

extern const Stage entries_stage; // of a map; see ir/lower/map.c

// ---- stream.c

// Any list can be read as a stream. An element is lent until the next is asked for.
void stream_open(Lowering *lowering, const Node *list);
LLVMValueRef stream_next(Lowering *lowering, const Node *list, Flow flow);
void stream_close(Lowering *lowering, const Node *list);

LLVMValueRef cursor_of(Lowering *lowering, const Node *node);

// For a built-in that has a cursor: its arguments are kept in between.
void open_cursor(Lowering *lowering, const Node *node);
void release_arguments(Lowering *lowering, const Node *node);

// For a stage that reads from a list which it built, and now owns.
void open_stored(Lowering *lowering, const Node *node, LLVMValueRef list);
LLVMValueRef next_stored(Lowering *lowering, const Node *node, Flow flow);
void close_stored(Lowering *lowering, const Node *node);

// For a stage that makes its elements: each is held until the next is wanted.
void hold_nothing(Lowering *lowering, const Node *node);
LLVMValueRef hold(Lowering *lowering, const Node *node, Value element);
void release_held(Lowering *lowering, const Node *node);

// The next position below STATE_LIMIT.
LLVMValueRef next_position(Lowering *lowering, const Node *node, Flow flow);
void close_nothing(Lowering *lowering, const Node *node);

// Returns the state's value, and adds one to it.
LLVMValueRef count_up(Lowering *lowering, const Node *node, State state);

// Sets the node's `this` and `index`. STATE_INDEX counts the elements, from when it was set to 0.
void bind_element(Lowering *lowering, const Node *node, LLVMValueRef element);

// A loop whose body starts at `again`. `end_walk` goes back there, and on at `done`.
Flow begin_walk(Lowering *lowering);
void end_walk(Lowering *lowering, Flow flow);

// Such a loop with `turn` as its body, which baseline code counts and can leave to a hot part.
void lower_walk(Lowering *lowering, const Node *node, Turn *turn);

// ---- range.c

extern const Stage range_stage;
LLVMValueRef whole_range_element(Lowering *lowering, const Node *node, LLVMValueRef position);
LLVMValueRef count_range(Lowering *lowering, const Node *range);

// Guards that the elements of a range which the list is read from are whole.
void guard_range(Lowering *lowering, const Node *list);

// ---- step.c

const Stage *stage_of_step(Step step);

// For the open list of a fused `skip`, `last` or count.
LLVMValueRef elements_left(Lowering *lowering, const Node *list);

// ---- query.c

extern const Stage rows_stage, divided_stage, summary_stage;

// ---- sort.c

// The first `wanted` elements of an `order by`.
LLVMValueRef lower_sorted(Lowering *lowering, const Node *step, LLVMValueRef wanted);

// ---- consume.c

// Adds to the list in the node's STATE_RESULT.
void push_onto(Lowering *lowering, const Node *node, Value element);
Value collect(Lowering *lowering, const Node *list);

Value lower_count(Lowering *lowering, const Node *node);
Value lower_fold(Lowering *lowering, const Node *node);

// ---- prefilter.c

// For a `where` or a loop whose input has just been opened. It does nothing unless that is `lines`.
void prefilter_lines(Lowering *lowering, const Node *filter);

#endif
