// The script's own functions.
//
// Each takes the Context, the depth of calls so far and then its parameters. It borrows those,
// but for the ones that it takes over to change them in place. A `ref` parameter is an address that
// the value is moved in from at the start and back to at the end, so in between it can live in
// registers. A function is written only if it is called, and is optimised only if optimised code
// calls it.
//
// A large value is passed by its address, which is read only as the function starts. A large result
// goes to a slot of the caller's, whose address comes before the parameters.
#include "ir/lower/function.h"

#include "ir/analysis/cost.h"
#include "ir/analysis/effects.h"
#include "ir/analysis/variables.h"
#include "ir/host/host.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/debug.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/large.h"
#include "ir/lower/place.h"
#include "ir/lower/statement.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"
#include "ir/tiers/tiers.h"
#include "runtime/core/context.h"

#include <string.h>

// Counting the calls makes the limit the same however large the optimiser leaves their frames, and
// keeps it when a call becomes a jump.
enum { MAX_CALL_DEPTH = 1 << 20, HIDDEN_PARAMETERS = 2 };

typedef struct {
    LLVMValueRef llvm;               // NULL until a call of it is written
    LLVMValueRef clones[MAX_CLONES]; // of a recursive function, each inlined into the one before
    bool is_hot;                     // optimised code calls it
    bool is_lowered;
} FunctionCode;

struct FunctionTable {
    FunctionCode *code;                                  // by function
    ARRAY(const Function *) wanted_hot, wanted_baseline; // called, and so to be written
};

void start_functions(Lowering *lowering) {
    lowering->functions = NEW(lowering->arena, FunctionTable);
    lowering->functions->code =
        NEW_ARRAY(lowering->arena, FunctionCode, lowering->program->functions.count);
}

static LLVMValueRef declare_code(Lowering *lowering, const Function *function) {
    LLVMTypeRef *types =
        NEW_ARRAY(lowering->arena, LLVMTypeRef, HIDDEN_PARAMETERS + function->parameters.count + 2);
    unsigned count = 0;
    types[count++] = lowering->pointer;
    types[count++] = lowering->word;
    LLVMTypeRef result = llvm_type(lowering, function->result->type);
    if (is_large(result)) {
        types[count++] = lowering->pointer;
        result = lowering->none;
    }
    FOR_EACH (parameter, function->parameters) {
        LLVMTypeRef type = llvm_type(lowering, (*parameter)->type);
        types[count++] = (*parameter)->is_ref || is_large(type) ? lowering->pointer : type;
    }
    if (function->is_value)
        types[count++] = lowering->pointer;
    LLVMTypeRef type = LLVMFunctionType(result, types, count, false);
    // The prefix keeps a function called `sin` or `main` apart from C's.
    LLVMValueRef llvm = LLVMAddFunction(
        lowering->module, arena_format(lowering->arena, "uro.%s", function->name->text), type);
    LLVMSetLinkage(llvm, LLVMInternalLinkage);
    return llvm;
}

void want_optimised(Lowering *lowering, const Function *function) {
    FunctionCode *code = &lowering->functions->code[function->id];
    if (!code->is_hot)
        APPEND(lowering->arena, lowering->functions->wanted_hot, function);
    code->is_hot = true;
    if (!code->llvm)
        code->llvm = declare_code(lowering, function);
}

LLVMValueRef written_code(const Lowering *lowering, const Function *function) {
    return lowering->functions->code[function->id].llvm;
}

LLVMValueRef code_of(Lowering *lowering, const Function *function) {
    FunctionCode *code = &lowering->functions->code[function->id];
    if (lowering->options.tiers)
        note_callee(lowering, function);
    if (lowering->frame->is_optimised) {
        want_optimised(lowering, function);
    } else if (!code->llvm) {
        APPEND(lowering->arena, lowering->functions->wanted_baseline, function);
        code->llvm = declare_code(lowering, function);
    }
    return code->llvm;
}

// A draft does not call its own functions directly, or a recursion would never reach the final
// code.
static bool stays_out(const Lowering *lowering, const Function *function) {
    const HotPart *part = lowering->options.hot_part;
    return part && (part->roles[function->id] == CALLEE_STAYS_OUT ||
                    (part->is_draft && part->roles[function->id] == CALLEE_IS_REPLACED));
}

static LLVMValueRef code_to_call(Lowering *lowering, const Function *function) {
    LLVMValueRef code = stays_out(lowering, function) ? NULL : code_of(lowering, function);
    return code && !lowering->options.tiers ? code : present_code(lowering, function);
}

static LLVMValueRef is_stack_full(Lowering *lowering) {
    const char *name = "llvm.addressofreturnaddress";
    LLVMValueRef intrinsic = LLVMGetIntrinsicDeclaration(
        lowering->module, LLVMLookupIntrinsicID(name, strlen(name)), &lowering->pointer, 1);
    LLVMValueRef here = LLVMBuildCall2(lowering->builder, LLVMGlobalGetValueType(intrinsic),
                                       intrinsic, NULL, 0, "");
    LLVMValueRef field = word(lowering, offsetof(Context, stack_limit));
    LLVMValueRef limit =
        load(lowering, lowering->pointer, byte_offset(lowering, lowering->frame->context, field));
    return test(lowering, here, LLVMIntULT, limit);
}

static void stop_recursion_if(Lowering *lowering, LLVMValueRef condition, const Node *call) {
    LLVMBasicBlockRef usual = begin_rare(lowering, condition, "too.deep");
    never_returns(lowering, CALL_IN_CONTEXT(lowering, lowering->none, "urt_fail_recursion",
                                            site_of(lowering, call)));
    start_block(lowering, usual);
}

// The checks stand before the call, so a function's base case pays for none.
void guard_recursion(Lowering *lowering, const Node *call, bool is_inlined) {
    stop_recursion_if(
        lowering,
        test(lowering, lowering->frame->depth, LLVMIntSGE, word(lowering, MAX_CALL_DEPTH)), call);
    if (!is_inlined)
        stop_recursion_if(lowering, is_stack_full(lowering), call);
}

LLVMValueRef call_code(Lowering *lowering, LLVMTypeRef result, LLVMValueRef code,
                       const Value *arguments, int count) {
    LLVMValueRef slot = is_large(result) ? new_slot(lowering, result, "result") : NULL;
    int first = HIDDEN_PARAMETERS + (slot != NULL), total = first + count;
    LLVMValueRef *values = NEW_ARRAY(lowering->arena, LLVMValueRef, total);
    LLVMTypeRef *types = NEW_ARRAY(lowering->arena, LLVMTypeRef, total);
    values[0] = lowering->frame->context;
    values[1] = plus(lowering, lowering->frame->depth, 1);
    if (slot)
        values[HIDDEN_PARAMETERS] = slot;
    for (int i = 0; i < count; i++) {
        LLVMValueRef value = arguments[i].llvm;
        values[first + i] = is_large(LLVMTypeOf(value)) ? address_for_call(lowering, value) : value;
    }
    for (int i = 0; i < total; i++)
        types[i] = LLVMTypeOf(values[i]);
    arena_spend(lowering->arena, INSTRUCTION_BYTES);
    LLVMTypeRef type =
        LLVMFunctionType(slot ? lowering->none : result, types, (unsigned)total, false);
    LLVMValueRef call = LLVMBuildCall2(lowering->builder, type, code, values, (unsigned)total, "");
    return slot ? load_settled(lowering, result, slot) : call;
}

// `inlined` is the code to inline, or NULL for a plain call.
static LLVMValueRef call_function(Lowering *lowering, const Function *function,
                                  LLVMValueRef inlined, const Value *arguments) {
    LLVMValueRef result = call_code(lowering, llvm_type(lowering, function->result->type),
                                    inlined ? inlined : code_to_call(lowering, function), arguments,
                                    function->parameters.count);
    if (inlined)
        add_call_attribute(lowering,
                           LLVMIsACallInst(result) ? result : LLVMGetPreviousInstruction(result),
                           "alwaysinline");
    return result;
}

static void hand_over_arguments(Lowering *lowering, const Function *function, Value *arguments) {
    for (int i = 0; i < function->parameters.count; i++)
        if (function->takes_over[i])
            arguments[i] = hand_over(lowering, arguments[i]);
}

LLVMValueRef call_inlined(Lowering *lowering, const Function *function, const Value *lent) {
    Value *arguments = NEW_ARRAY(lowering->arena, Value, function->parameters.count);
    for (int i = 0; i < function->parameters.count; i++)
        arguments[i] = borrowed(lent[i].llvm, function->parameters.items[i]->type);
    hand_over_arguments(lowering, function, arguments);
    bool inlines = lowering->frame->is_optimised && !function->is_recursive;
    return call_function(lowering, function, inlines ? code_of(lowering, function) : NULL,
                         arguments);
}

// A small function that calls itself calls a clone, which is inlined and calls the next. Each clone
// halves the number of real calls or better.
static LLVMValueRef next_clone(Lowering *lowering, const Node *call) {
    FunctionCode *code = &lowering->functions->code[call->function->id];
    int count = clones_to_unroll(lowering->analysis, call->function);
    for (int i = 0; i < count; i++) {
        if (lowering->frame->function != (i ? code->clones[i - 1] : code->llvm))
            continue;
        if (!apply(lowering->log, OPTIMISATION_UNROLL_RECURSION, call,
                   "@ is inlined into its own function"))
            return NULL;
        return code->clones[i] =
                   code->clones[i] ? code->clones[i] : declare_code(lowering, call->function);
    }
    return NULL;
}

static LLVMValueRef code_to_inline(Lowering *lowering, const Node *call) {
    const Frame *frame = lowering->frame;
    if (!frame->is_optimised || frame->speculation.version == VERSION_GENERAL ||
        stays_out(lowering, call->function))
        return NULL;
    LLVMValueRef code = code_of(lowering, call->function);
    if (!is_small_function(lowering->analysis, call->function)) {
        refrain(lowering->log, OPTIMISATION_INLINE, call,
                "the function of @ is large or has a loop");
        return NULL;
    }
    if (call->function->is_recursive)
        return next_clone(lowering, call);
    return apply(lowering->log, OPTIMISATION_INLINE, call, "@ is inlined after the analyses")
               ? code
               : NULL;
}

Value lower_call(Lowering *lowering, const Node *node) {
    const Function *function = node->function;
    if (function->foreign)
        return lower_foreign_call(lowering, node);
    Arguments arguments = lower_arguments(lowering, node);
    hand_over_arguments(lowering, function, arguments.values);
    // Calls alone can take for ever, where each function calls the next twice.
    if (has_effect(lowering->analysis, function->body, EFFECT_CALLS))
        poll_interrupt(lowering);
    LLVMValueRef inlined = code_to_inline(lowering, node);
    if (function->is_recursive)
        guard_recursion(lowering, node, inlined != NULL);
    if (type_owns_memory(node->type) || !is_repeatable(lowering->analysis, node))
        commit(lowering);
    LLVMValueRef result = call_function(lowering, function, inlined, arguments.values);
    finish_arguments(lowering, arguments);
    return owned(result, node->type);
}

void receive_parameter(Lowering *lowering, const Variable *parameter, LLVMValueRef value,
                       bool is_owned) {
    if (parameter->is_ref) {
        APPEND(lowering->arena, lowering->cleanups,
               (Cleanup){.variable = parameter, .lender = value});
        value = load(lowering, llvm_type(lowering, parameter->type), value);
    } else if (is_owned || is_changed(lowering->analysis, parameter)) {
        own(lowering, (Value){value, parameter->type, is_owned});
        release_at_exit(lowering, parameter);
    }
    set_variable(lowering, parameter, value);
}

static void write_return(Lowering *lowering, LLVMValueRef result) {
    if (lowering->frame->departure)
        return_through_baseline(lowering, result);
    else if (result)
        LLVMBuildRet(lowering->builder, result);
    else
        LLVMBuildRetVoid(lowering->builder);
}

static void return_by_shared_exit(Lowering *lowering, LLVMValueRef result) {
    Frame *frame = lowering->frame;
    bool is_first = !frame->last_exit;
    if (is_first) {
        frame->last_exit = new_block(lowering, "exit");
        frame->returned = result ? new_slot(lowering, LLVMTypeOf(result), "returned") : NULL;
    }
    if (result)
        store(lowering, result, frame->returned);
    jump_out(lowering, 0, EXIT_RETURN, frame->last_exit);
    if (!is_first)
        return;
    start_block(lowering, frame->last_exit);
    write_return(lowering, result ? load(lowering, LLVMTypeOf(result), frame->returned) : NULL);
}

// Functions are written when no other is open, so all the cleanups are this one's.
void leave_function(Lowering *lowering, LLVMValueRef result) {
    if (result && lowering->frame->result) {
        store(lowering, result, lowering->frame->result);
        result = NULL;
    }
    if (has_many_cleanups(lowering, 0)) {
        return_by_shared_exit(lowering, result);
    } else {
        write_cleanups(lowering, 0);
        write_return(lowering, result);
    }
}

void lower_return(Lowering *lowering, const Node *node) {
    leave_function(lowering, node->operands.count ? lower_owned(lowering, operand(node, 0)) : NULL);
    start_block(lowering, new_block(lowering, "unreached"));
}

static void write_function(Lowering *lowering, const Function *function, LLVMValueRef llvm) {
    describe_function(lowering, llvm, function->name->text, function->span);
    Frame frame;
    Frame *outer =
        begin_function(lowering, &frame, llvm, lowering->functions->code[function->id].is_hot);
    frame.depth = LLVMGetParam(llvm, 1);
    note_nesting(lowering, function->body);
    if (frame.is_optimised && nests_too_deeply_to_inline(lowering->analysis, function))
        add_attribute(lowering, llvm, LLVMAttributeFunctionIndex, "noinline");
    unsigned next = HIDDEN_PARAMETERS;
    if (is_large(llvm_type(lowering, function->result->type)))
        frame.result = LLVMGetParam(llvm, next++);
    Counter counter = lowering->options.tiers ? count_call(lowering, function) : (Counter){0};
    count_draft_call(lowering, function);
    for (int i = 0; i < function->parameters.count; i++) {
        const Variable *parameter = function->parameters.items[i];
        LLVMTypeRef type = llvm_type(lowering, parameter->type);
        LLVMValueRef value = LLVMGetParam(llvm, next++);
        if (!parameter->is_ref && is_large(type))
            value = load_settled(lowering, type, value);
        receive_parameter(lowering, parameter, value, function->takes_over[i]);
    }
    if (function->is_value)
        receive_captures(lowering, function, LLVMGetLastParam(llvm));
    lower_statement(lowering, function->body);
    if (function->result->type->kind == TYPE_VOID)
        leave_function(lowering, NULL);
    else
        LLVMBuildUnreachable(lowering->builder);
    if (lowering->options.tiers)
        end_count(lowering, counter);
    lowering->cleanups.count = 0;
    end_function(lowering, outer);
}

static void lower_function(Lowering *lowering, const Function *function) {
    FunctionCode *code = &lowering->functions->code[function->id];
    if (code->is_lowered)
        return;
    code->is_lowered = true;
    write_function(lowering, function, code->llvm);
    for (int i = 0; i < MAX_CLONES && code->clones[i]; i++)
        write_function(lowering, function, code->clones[i]);
}

static void want_hot_function_values(Lowering *lowering) {
    // Who calls a function value is not known, so any optimised code may.
    FOR_EACH (each, lowering->program->functions)
        if ((*each)->is_value &&
            (lowering->has_hot_code || is_worth_optimising(lowering, (*each)->body)))
            want_optimised(lowering, *each);
}

// The hot ones come first, since only they can make another one hot.
void lower_functions(Lowering *lowering) {
    if (lowering->options.optimise && !has_tiers(lowering))
        want_hot_function_values(lowering);
    for (int i = 0; i < lowering->functions->wanted_hot.count; i++)
        lower_function(lowering, lowering->functions->wanted_hot.items[i]);
    for (int i = 0; i < lowering->functions->wanted_baseline.count; i++)
        lower_function(lowering, lowering->functions->wanted_baseline.items[i]);
}
