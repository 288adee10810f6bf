// Lays a script out as functions.
//
// The statements at the top run once, so they are left unoptimised, in parts of a bounded size that
// keep the time to compile them linear. A statement that may run for long becomes a function of its
// own, and only those are optimised.
#include "ir/lower/statement.h"

#include "ir/analysis/cost.h"
#include "ir/host/host.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/debug.h"
#include "ir/lower/frame.h"
#include "ir/lower/function.h"
#include "ir/lower/stack.h"
#include "ir/lower/value.h"

#include <string.h>

enum { STATEMENTS_IN_A_PART = 64 };

// The optimiser has no time for more, so later ones are not even written for it.
enum { MAX_HOT_STATEMENTS = 256 };

static LLVMTypeRef entry_type(Lowering *lowering) {
    return LLVMFunctionType(lowering->none, &lowering->pointer, 1, false);
}

static LLVMValueRef new_part(Lowering *lowering, const char *kind, const Node *node) {
    Site site = unit_site(lowering->unit, node->span);
    unsigned line = unit_file_line(lowering->unit, (uint32_t)(site >> 32)).line;
    const char *name = arena_format(lowering->arena, "%s.line.%u", kind, line);
    LLVMValueRef function = LLVMAddFunction(lowering->module, name, entry_type(lowering));
    LLVMSetLinkage(function, LLVMInternalLinkage);
    describe_function(lowering, function, name, node->span);
    return function;
}

static void call_part(Lowering *lowering, LLVMValueRef function) {
    LLVMBuildCall2(lowering->builder, entry_type(lowering), function, &lowering->frame->context, 1,
                   "");
}

void lower_hot_statement(Lowering *lowering, const Node *node) {
    LLVMValueRef function = new_part(lowering, "loop", node);
    add_attribute(lowering, function, LLVMAttributeFunctionIndex, "noinline");
    call_part(lowering, function);
    LLVMBasicBlockRef caller = current_block(lowering);
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, function, true);
    frame.statement = node;
    note_nesting(lowering, node);
    lower_in_place(lowering, node);
    return_borrowed(lowering);
    LLVMBuildRetVoid(lowering->builder);
    end_function(lowering, outer);
    LLVMPositionBuilderAtEnd(lowering->builder, caller);
}

static void lower_part(Lowering *lowering, const Node *script, int first) {
    LLVMValueRef function = new_part(lowering, "part", operand(script, first));
    call_part(lowering, function);
    LLVMBasicBlockRef caller = current_block(lowering);
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, function, false);
    frame.runs_once = true;
    for (int i = first; i < script->operands.count && i < first + STATEMENTS_IN_A_PART; i++)
        lower_statement(lowering, operand(script, i));
    LLVMBuildRetVoid(lowering->builder);
    end_function(lowering, outer);
    LLVMPositionBuilderAtEnd(lowering->builder, caller);
}

static void lower_parts(Lowering *lowering, const Node *script) {
    bool optimise = lowering->options.optimise;
    int hot_count = 0;
    for (int i = 0; i < script->operands.count; i++) {
        if (i % STATEMENTS_IN_A_PART == 0) {
            lowering->options.optimise =
                optimise && (hot_count < MAX_HOT_STATEMENTS || lowering->options.takes_all_as_hot);
            lowering->is_past_hot_limit = optimise && !lowering->options.optimise;
            lower_part(lowering, script, i);
        }
        hot_count += optimise && is_hot(lowering->analysis, operand(script, i));
    }
    lowering->options.optimise = optimise;
}

// The globals are given back at its end, unless functions are to be called afterwards.
static void lower_body(Lowering *lowering, const Node *script, LLVMValueRef function,
                       bool keeps_globals) {
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, function, false);
    frame.runs_once = true;
    set_line(lowering, 0); // the statements are in its parts
    if (!keeps_globals)
        bind_foreign_functions(lowering);
    lower_parts(lowering, script);
    if (!keeps_globals)
        write_cleanups(lowering, 0);
    lowering->cleanups.count = 0;

    // Only now is the size of the globals known.
    if (size_of_globals(lowering)) {
        LLVMValueRef size = word(lowering, size_of_globals(lowering));
        if (!keeps_globals)
            CALL_IN_CONTEXT(lowering, lowering->none, "urt_globals_close", size);
        LLVMBuildRetVoid(lowering->builder);
        LLVMBasicBlockRef slots = LLVMGetEntryBasicBlock(function);
        LLVMPositionBuilderBefore(lowering->builder, LLVMGetFirstInstruction(slots));
        CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_globals_open", size);
    } else {
        LLVMBuildRetVoid(lowering->builder);
    }
    end_function(lowering, outer);
}

// The session brings the globals, and keeps them. Until the entry has come to its end, it holds on
// to the earlier values of its variables, which the session goes back to after a failure.
static void lower_session_entry(Lowering *lowering, const Node *script, LLVMValueRef function) {
    SessionLayout *layout = lowering->program->layout;
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, function, false);
    frame.runs_once = true;
    FOR_EACH (variable, layout->variables)
        make_global(lowering, *variable);
    layout->variables_size = size_of_globals(lowering);
    ARRAY(Value) held = {0};
    for (int i = 0; i < layout->earlier_count; i++) {
        const Variable *variable = layout->variables.items[i];
        if (type_owns_memory(variable->type) && mentions_variable(script, variable))
            APPEND(lowering->arena, held,
                   own(lowering, borrowed(get_variable(lowering, variable), variable->type)));
    }
    bind_foreign_functions(lowering);
    lower_parts(lowering, script);
    lowering->cleanups.count = 0;
    drop_all(lowering, held.items, held.count);
    layout->whole_size = size_of_globals(lowering);
    LLVMBuildRetVoid(lowering->builder);
    end_function(lowering, outer);
}

LLVMValueRef lower_constants(Lowering *lowering) {
    if (!lowering->start) {
        Node constants = {.kind = NODE_BLOCK, .operands = lowering->program->constants};
        lowering->start = new_part(lowering, "constants", &constants);
        lower_body(lowering, &constants, lowering->start, true);
    }
    return lowering->start;
}

static const char *script_symbol(const Lowering *lowering) {
    return lowering->program->layout ? lowering->program->layout->symbol : SCRIPT_ENTRY;
}

LLVMValueRef lower_script(Lowering *lowering, const Node *script) {
    LLVMValueRef body =
        lowering->program->needs_deep_stack
            ? new_part(lowering, "script", script)
            : LLVMAddFunction(lowering->module, script_symbol(lowering), entry_type(lowering));
    if (lowering->program->layout)
        lower_session_entry(lowering, script, body);
    else
        lower_body(lowering, script, body, false);
    lower_functions(lowering);
    return body;
}

LLVMValueRef provide_stack(Lowering *lowering, LLVMValueRef script) {
    const Program *program = lowering->program;
    int64_t bytes = stack_for_module(lowering, measure_stack(lowering),
                                     lowering->analysis->effects[program->script->id]);
    if (!bytes)
        return script;
    if (!program->needs_deep_stack)
        LLVMSetValueName2(script, "script", strlen("script"));
    LLVMSetLinkage(script, LLVMInternalLinkage);
    LLVMValueRef entry =
        LLVMAddFunction(lowering->module, script_symbol(lowering), entry_type(lowering));
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, entry, false);
    CALL_IN_CONTEXT(lowering, lowering->none, "urt_with_stack", script, word(lowering, bytes),
                    bit(lowering, program->needs_deep_stack));
    LLVMBuildRetVoid(lowering->builder);
    end_function(lowering, outer);
    return entry;
}
