// The function being written: its slots, its variables and the scopes that are open in it.
//
// Code that runs once is spread over many functions, so its variables are globals, in a block that
// the Context points at. An optimised function copies those it uses into slots and back.
#include "ir/lower/frame.h"

#include "ir/analysis/cost.h"
#include "ir/chain/chain.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/debug.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "runtime/core/context.h"

#include <string.h>

// Where a variable is kept.
typedef struct {
    LLVMValueRef slot;
    LLVMValueRef slot_function; // the function that `slot` belongs to
    bool is_global;             // it outlasts one function, at `offset` in the context's globals
    int64_t offset;
} Home;

struct Slots {
    Home *homes;           // by variable
    LLVMValueRef **states; // by node, then by State
    int64_t globals_size;
};

void start_slots(Lowering *lowering) {
    lowering->slots = NEW(lowering->arena, Slots);
    lowering->slots->homes = NEW_ARRAY(lowering->arena, Home, lowering->program->variable_count);
    lowering->slots->states =
        NEW_ARRAY(lowering->arena, LLVMValueRef *, lowering->program->node_count);
}

int64_t size_of_globals(const Lowering *lowering) {
    return lowering->slots->globals_size;
}

Frame *begin_function(Lowering *lowering, Frame *frame, LLVMValueRef function, bool is_hot) {
    Frame *outer = lowering->frame;
    *frame = (Frame){.function = function,
                     .context = LLVMGetParam(function, 0),
                     .depth = word(lowering, 0),
                     .is_optimised = is_hot && lowering->options.optimise};
    lowering->frame = frame;
    lowering->has_hot_code |= frame->is_optimised;
    LLVMSetValueName2(frame->context, "context", strlen("context"));
    add_attribute(lowering, function, LLVMAttributeFunctionIndex, "nounwind");
    if (!frame->is_optimised) {
        add_attribute(lowering, function, LLVMAttributeFunctionIndex, "optnone");
        add_attribute(lowering, function, LLVMAttributeFunctionIndex, "noinline");
    }
    LLVMSetCurrentDebugLocation2(lowering->builder, NULL);
    LLVMPositionBuilderAtEnd(lowering->builder, new_block(lowering, "slots"));
    LLVMBasicBlockRef start = new_block(lowering, "start");
    frame->entry_end = LLVMBuildBr(lowering->builder, start);
    start_block(lowering, start);
    begin_lines(lowering);
    return outer;
}

void end_function(Lowering *lowering, Frame *outer) {
    lowering->frame = outer;
    resume_line(lowering);
}

void note_tier(Lowering *lowering, const Node *node) {
    OptimisationLog *log = lowering->log;
    if (!log->keeps_remarks)
        return;
    if (lowering->frame->is_optimised) {
        size_t length;
        note_hot_code(log, node, LLVMGetValueName2(lowering->frame->function, &length));
    } else if (lowering->options.optimise) {
        refrain(log, OPTIMISATION_HOT_CODE, node,
                "it is estimated to end sooner than optimising would");
    } else {
        refrain(log, OPTIMISATION_HOT_CODE, node,
                lowering->is_past_hot_limit ? "the script has too many hot statements before it"
                                            : "it is switched off, by name or by -O0");
    }
}

// Returns the block to go back to.
static LLVMBasicBlockRef visit_entry(Lowering *lowering) {
    LLVMBasicBlockRef here = current_block(lowering);
    LLVMPositionBuilderBefore(lowering->builder, lowering->frame->entry_end);
    return here;
}

static void leave_entry(Lowering *lowering, LLVMBasicBlockRef here) {
    LLVMPositionBuilderAtEnd(lowering->builder, here);
    resume_line(lowering);
}

LLVMValueRef new_slot(Lowering *lowering, LLVMTypeRef type, const char *name) {
    LLVMBasicBlockRef here = visit_entry(lowering);
    LLVMValueRef slot = LLVMBuildAlloca(lowering->builder, type, name);
    leave_entry(lowering, here);
    return slot;
}

LLVMValueRef spill(Lowering *lowering, LLVMValueRef value) {
    LLVMValueRef slot = new_slot(lowering, LLVMTypeOf(value), "");
    store(lowering, value, slot);
    return slot;
}

LLVMValueRef state_slot(Lowering *lowering, const Node *node, State state, LLVMTypeRef type) {
    static const char *const names[STATE_COUNT] = {
        [STATE_LIST] = "list",     [STATE_POSITION] = "position", [STATE_LIMIT] = "limit",
        [STATE_INDEX] = "counted", [STATE_HELD] = "held",         [STATE_SET] = "set",
        [STATE_CURSOR] = "cursor", [STATE_RESULT] = "result",     [STATE_FITS] = "fits",
    };
    if (!lowering->slots->states[node->id])
        lowering->slots->states[node->id] = NEW_ARRAY(lowering->arena, LLVMValueRef, STATE_COUNT);
    LLVMValueRef *slot = &lowering->slots->states[node->id][state];
    if (!*slot ||
        LLVMGetBasicBlockParent(LLVMGetInstructionParent(*slot)) != lowering->frame->function)
        *slot = new_slot(lowering, type, names[state] ? names[state] : "argument");
    return *slot;
}

LLVMValueRef get_state(Lowering *lowering, const Node *node, State state, LLVMTypeRef type) {
    return load(lowering, type, state_slot(lowering, node, state, type));
}

void set_state(Lowering *lowering, const Node *node, State state, LLVMValueRef value) {
    store(lowering, value, state_slot(lowering, node, state, LLVMTypeOf(value)));
}

void make_global(Lowering *lowering, const Variable *variable) {
    Home *home = &lowering->slots->homes[variable->id];
    if (home->is_global)
        return;
    home->is_global = true;
    home->offset = lowering->slots->globals_size;
    lowering->slots->globals_size += (size_of(lowering, variable->type) + 7) / 8 * 8;
}

static LLVMValueRef global_address(Lowering *lowering, const Variable *variable) {
    Frame *frame = lowering->frame;
    if (!frame->globals) {
        LLVMBasicBlockRef here = visit_entry(lowering);
        LLVMValueRef field = word(lowering, offsetof(Context, globals));
        frame->globals =
            load(lowering, lowering->pointer, byte_offset(lowering, frame->context, field));
        leave_entry(lowering, here);
    }
    return byte_offset(lowering, frame->globals,
                       word(lowering, lowering->slots->homes[variable->id].offset));
}

static void borrow_global(Lowering *lowering, const Variable *variable, LLVMValueRef slot) {
    global_address(lowering, variable); // loads the base, which has to come first
    LLVMBasicBlockRef here = visit_entry(lowering);
    LLVMTypeRef type = llvm_type(lowering, variable->type);
    store(lowering, load(lowering, type, global_address(lowering, variable)), slot);
    leave_entry(lowering, here);
    APPEND(lowering->arena, lowering->frame->borrowed_globals, variable);
}

LLVMValueRef variable_address(Lowering *lowering, const Variable *variable) {
    Home *home = &lowering->slots->homes[variable->id];
    Frame *frame = lowering->frame;
    if (home->is_global && frame->runs_once)
        return global_address(lowering, variable);
    if (home->slot_function != frame->function) {
        home->slot = new_slot(lowering, llvm_type(lowering, variable->type), variable->name->text);
        home->slot_function = frame->function;
        if (home->is_global)
            borrow_global(lowering, variable, home->slot);
    }
    return home->slot;
}

LLVMValueRef get_variable(Lowering *lowering, const Variable *variable) {
    return load(lowering, llvm_type(lowering, variable->type),
                variable_address(lowering, variable));
}

void set_variable(Lowering *lowering, const Variable *variable, LLVMValueRef value) {
    store(lowering, value, variable_address(lowering, variable));
}

void return_globals(Lowering *lowering) {
    FOR_EACH (variable, lowering->frame->borrowed_globals)
        store(lowering, get_variable(lowering, *variable), global_address(lowering, *variable));
}

void release_at_exit(Lowering *lowering, const Variable *variable) {
    if (type_owns_memory(variable->type))
        APPEND(lowering->arena, lowering->cleanups, (Cleanup){.variable = variable});
}

void write_cleanups(Lowering *lowering, int depth) {
    for (int i = lowering->cleanups.count - 1; i >= depth; i--) {
        Cleanup cleanup = lowering->cleanups.items[i];
        if (cleanup.stream)
            stream_close(lowering, cleanup.stream);
        else if (cleanup.lender)
            store(lowering, get_variable(lowering, cleanup.variable), cleanup.lender);
        else
            release(lowering, get_variable(lowering, cleanup.variable), cleanup.variable->type);
    }
}

void leave_scope(Lowering *lowering, int depth) {
    write_cleanups(lowering, depth);
    lowering->cleanups.count = depth;
}
