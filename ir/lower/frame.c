// The function being written: its slots, its variables and the scopes that are open in it.
//
// Code that runs once is spread over many functions, so its variables are globals, in a block that
// the Context points at. An optimised function copies those it uses into slots and back, as a hot
// loop does with the values that it inherits from baseline code.
#include "ir/lower/frame.h"

#include "ir/analysis/cost.h"
#include "ir/analysis/effects.h"
#include "ir/chain/chain.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/debug.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"
#include "ir/tiers/tiers.h"
#include "runtime/core/context.h"

#include <string.h>

struct Home {
    LLVMValueRef slot;
    LLVMValueRef function; // that `slot` belongs to, or in baseline code `kept`
    Kept *kept;            // its place in the block of baseline code
    LLVMValueRef lender;   // the address that it was copied from
    bool is_written;       // in `function`
    bool is_global;        // it outlasts one function, at `offset` in the context's globals
    int64_t offset;
};

struct Slots {
    Home *homes;   // by variable
    Home **states; // by node, then by State
    int64_t globals_size;
};

void start_slots(Lowering *lowering) {
    lowering->slots = NEW(lowering->arena, Slots);
    lowering->slots->homes = NEW_ARRAY(lowering->arena, Home, lowering->program->variable_count);
    lowering->slots->states = NEW_ARRAY(lowering->arena, Home *, lowering->program->node_count);
}

int64_t size_of_globals(const Lowering *lowering) {
    return lowering->slots->globals_size;
}

Frame *begin_function(Lowering *lowering, Frame *frame, LLVMValueRef function, bool is_hot) {
    Frame *outer = lowering->frame;
    *frame = (Frame){.function = function,
                     .context = LLVMGetParam(function, 0),
                     .depth = word(lowering, 0),
                     .block = lowering->options.tiers ? NEW(lowering->arena, Block) : NULL,
                     .spot = NO_SPOT,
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
    if (lowering->frame->block)
        close_block(lowering);
    lowering->frame = outer;
    resume_line(lowering);
}

bool is_worth_optimising(const Lowering *lowering, const Node *node) {
    return is_hot(lowering->analysis, node) || (lowering->options.takes_all_as_hot &&
                                                has_effect(lowering->analysis, node, EFFECT_LOOPS));
}

void note_nesting(Lowering *lowering, const Node *node) {
    enum { FEW_LEVELS = 7 };
    int levels = lowering->frame->is_optimised ? loop_nesting(lowering->analysis, node) : 0;
    if (levels <= FEW_LEVELS)
        return;
    const char *value = arena_format(lowering->arena, "%d", levels);
    LLVMAddAttributeAtIndex(lowering->frame->function, LLVMAttributeFunctionIndex,
                            LLVMCreateStringAttribute(lowering->llvm, NESTING_ATTRIBUTE,
                                                      strlen(NESTING_ATTRIBUTE), value,
                                                      strlen(value)));
}

void note_tier(Lowering *lowering, const Node *node) {
    OptimisationLog *log = lowering->log;
    if (!log->keeps_remarks)
        return;
    if (lowering->frame->is_optimised) {
        size_t length;
        if (lowering->options.takes_all_as_hot)
            apply(log, OPTIMISATION_HOT_CODE, node, "it is optimised once a run finds it hot");
        else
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

static LLVMValueRef global_address(Lowering *lowering, const Home *home) {
    Frame *frame = lowering->frame;
    return byte_offset(lowering, frame->globals, word(lowering, home->offset));
}

static void need_globals(Lowering *lowering) {
    Frame *frame = lowering->frame;
    if (frame->globals)
        return;
    LLVMBasicBlockRef here = visit_entry(lowering);
    LLVMValueRef field = word(lowering, offsetof(Context, globals));
    frame->globals =
        load(lowering, lowering->pointer, byte_offset(lowering, frame->context, field));
    leave_entry(lowering, here);
}

static void borrow(Lowering *lowering, Home *home, LLVMTypeRef type) {
    LLVMBasicBlockRef here = visit_entry(lowering);
    home->lender = home->is_global ? global_address(lowering, home)
                                   : block_address(lowering, home->kept->offset);
    store(lowering,
          home->is_global ? load(lowering, type, home->lender)
                          : inherited_value(lowering, home->kept, type),
          home->slot);
    leave_entry(lowering, here);
    APPEND(lowering->arena, lowering->frame->borrowed, home);
}

// `key` says whose home it is.
static LLVMValueRef address_of(Lowering *lowering, Home *home, Kept key, LLVMTypeRef type,
                               const char *name) {
    Frame *frame = lowering->frame;
    if (home->is_global)
        need_globals(lowering);
    if (home->is_global && (frame->runs_once || frame->block))
        return global_address(lowering, home);
    bool is_new = home->function != frame->function;
    home->function = frame->function;
    if (frame->block && is_new)
        home->kept = add_to_block(lowering, frame->block, key, type);
    bool is_inherited = frame->departure && home->kept;
    // The runtime may hold the address of a cursor, so that stays where it is.
    if (frame->block || (is_inherited && key.node && key.state == STATE_CURSOR))
        return block_address(lowering, home->kept->offset);
    if (is_new) {
        home->slot = new_slot(lowering, type, name);
        home->is_written = false;
        if (home->is_global || is_inherited)
            borrow(lowering, home, type);
    }
    return home->slot;
}

static Home *home_of_state(Lowering *lowering, const Node *node, State state) {
    Home **states = &lowering->slots->states[node->id];
    if (!*states)
        *states = NEW_ARRAY(lowering->arena, Home, STATE_COUNT);
    return &(*states)[state];
}

LLVMValueRef state_slot(Lowering *lowering, const Node *node, State state, LLVMTypeRef type) {
    static const char *const names[STATE_COUNT] = {
        [STATE_LIST] = "list",     [STATE_POSITION] = "position", [STATE_LIMIT] = "limit",
        [STATE_INDEX] = "counted", [STATE_HELD] = "held",         [STATE_SET] = "set",
        [STATE_CURSOR] = "cursor", [STATE_RESULT] = "result",     [STATE_FITS] = "fits",
        [STATE_WANTED] = "wanted",
    };
    return address_of(lowering, home_of_state(lowering, node, state),
                      (Kept){.node = node, .state = state}, type,
                      names[state] ? names[state] : "argument");
}

LLVMValueRef get_state(Lowering *lowering, const Node *node, State state, LLVMTypeRef type) {
    return load(lowering, type, state_slot(lowering, node, state, type));
}

void set_state(Lowering *lowering, const Node *node, State state, LLVMValueRef value) {
    store(lowering, value, state_slot(lowering, node, state, LLVMTypeOf(value)));
    Home *home = home_of_state(lowering, node, state);
    home->is_written = true;
    if (lowering->frame->block)
        note_write(lowering, home->kept, value);
}

void make_global(Lowering *lowering, const Variable *variable) {
    Home *home = &lowering->slots->homes[variable->id];
    if (home->is_global)
        return;
    home->is_global = true;
    home->offset = lowering->slots->globals_size;
    lowering->slots->globals_size += (size_of(lowering, variable->type) + 7) / 8 * 8;
    if (lowering->options.tiers)
        add_to_block(lowering, &lowering->options.tiers->globals, (Kept){.variable = variable},
                     llvm_type(lowering, variable->type))
            ->offset = home->offset;
}

static LLVMValueRef address_to_read(Lowering *lowering, const Variable *variable) {
    return address_of(lowering, &lowering->slots->homes[variable->id], (Kept){.variable = variable},
                      llvm_type(lowering, variable->type), variable->name->text);
}

LLVMValueRef variable_address(Lowering *lowering, const Variable *variable) {
    LLVMValueRef address = address_to_read(lowering, variable);
    lowering->slots->homes[variable->id].is_written = true;
    return address;
}

LLVMValueRef get_variable(Lowering *lowering, const Variable *variable) {
    return load(lowering, llvm_type(lowering, variable->type), address_to_read(lowering, variable));
}

void set_variable(Lowering *lowering, const Variable *variable, LLVMValueRef value) {
    store(lowering, value, variable_address(lowering, variable));
}

void inherit(Lowering *lowering, Kept *kept) {
    if (kept->variable)
        lowering->slots->homes[kept->variable->id].kept = kept;
    else if (kept->node)
        home_of_state(lowering, kept->node, kept->state)->kept = kept;
}

void inherit_global(Lowering *lowering, const Kept *kept) {
    lowering->slots->homes[kept->variable->id] = (Home){.is_global = true, .offset = kept->offset};
}

void return_borrowed(Lowering *lowering) {
    FOR_EACH (each, lowering->frame->borrowed) {
        const Home *home = *each;
        if (home->is_written)
            store(lowering, load(lowering, LLVMGetAllocatedType(home->slot), home->slot),
                  home->lender);
    }
}

void release_at_exit(Lowering *lowering, const Variable *variable) {
    if (type_owns_memory(variable->type))
        APPEND(lowering->arena, lowering->cleanups, (Cleanup){.variable = variable});
}

static void write_cleanup(Lowering *lowering, Cleanup cleanup) {
    if (cleanup.stream)
        stream_close(lowering, cleanup.stream);
    else if (cleanup.lender)
        store(lowering, get_variable(lowering, cleanup.variable), cleanup.lender);
    else
        release(lowering, get_variable(lowering, cleanup.variable), cleanup.variable->type);
}

void write_cleanups(Lowering *lowering, int depth) {
    for (int i = lowering->cleanups.count - 1; i >= depth; i--)
        write_cleanup(lowering, lowering->cleanups.items[i]);
}

bool has_many_cleanups(const Lowering *lowering, int depth) {
    enum { MOST_REPEATED_CLEANUPS = 16 };
    return lowering->cleanups.count - depth > MOST_REPEATED_CLEANUPS;
}

void jump_out(Lowering *lowering, int depth, Exit exit, LLVMBasicBlockRef target) {
    if (!has_many_cleanups(lowering, depth)) {
        write_cleanups(lowering, depth);
        jump(lowering, target);
        return;
    }
    commit(lowering);
    int next = lowering->cleanups.count - 1;
    for (; next >= depth && !lowering->cleanups.items[next].exits[exit]; next--) {
        Cleanup *cleanup = &lowering->cleanups.items[next];
        cleanup->exits[exit] = new_block(lowering, "cleanup");
        fall_into(lowering, cleanup->exits[exit]);
        write_cleanup(lowering, *cleanup);
    }
    jump(lowering, next >= depth ? lowering->cleanups.items[next].exits[exit] : target);
}

void leave_scope(Lowering *lowering, int depth) {
    write_cleanups(lowering, depth);
    lowering->cleanups.count = depth;
}
