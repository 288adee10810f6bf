// The script's own functions.
//
// Each takes the Context, the depth of calls so far and then its parameters, which it borrows. A
// `ref` parameter is an address that the value is moved in from at the start and back to at the
// end, so in between it can live in registers. A function is written only if it is called, and is
// optimised only if optimised code calls it.
#include "ir/lower/lowering.h"
#include "runtime/core/context.h"

#include <string.h>

// Counting the calls makes the limit the same however large the optimiser leaves their frames, and
// keeps it when a call becomes a jump.
enum { MAX_CALL_DEPTH = 1 << 20, HIDDEN_PARAMETERS = 2 };

LLVMValueRef declare_code(Lowering *lowering, const Function *function) {
    int count = HIDDEN_PARAMETERS + function->parameters.count;
    LLVMTypeRef *types = NEW_ARRAY(lowering->arena, LLVMTypeRef, count + 1);
    types[0] = lowering->pointer;
    types[1] = lowering->word;
    for (int i = HIDDEN_PARAMETERS; i < count; i++) {
        const Variable *parameter = function->parameters.items[i - HIDDEN_PARAMETERS];
        types[i] = parameter->is_ref ? lowering->pointer : llvm_type(lowering, parameter->type);
    }
    if (function->is_value)
        types[count++] = lowering->pointer;
    LLVMTypeRef type = LLVMFunctionType(llvm_type(lowering, function->result->type), types,
                                        (unsigned)count, false);
    // The prefix keeps a function called `sin` or `main` apart from C's.
    LLVMValueRef llvm = LLVMAddFunction(
        lowering->module, arena_format(lowering->arena, "uro.%s", function->name->text), type);
    LLVMSetLinkage(llvm, LLVMInternalLinkage);
    return llvm;
}

static void want_function(Lowering *lowering, const Function *function) {
    FunctionCode *code = &lowering->functions[function->id];
    if (lowering->frame->is_optimised && !code->is_hot)
        APPEND(lowering->arena, lowering->wanted_hot, function);
    else if (!code->llvm)
        APPEND(lowering->arena, lowering->wanted_cold, function);
    code->is_hot |= lowering->frame->is_optimised;
    if (!code->llvm)
        code->llvm = declare_code(lowering, function);
}

LLVMValueRef code_of(Lowering *lowering, const Function *function) {
    want_function(lowering, function);
    return lowering->functions[function->id].llvm;
}

static bool has_effects(Lowering *lowering, const Function *function);

static bool touches_world(Lowering *lowering, const Node *node) {
    if (!(node->effects & EFFECT_WORLD))
        return false;
    FOR_EACH (each, node->operands)
        if (touches_world(lowering, *each))
            return true;
    if (node->kind == NODE_CALL || node->kind == NODE_APPLY)
        return node->kind == NODE_APPLY || has_effects(lowering, node->function);
    return node->kind == NODE_BUILTIN && node->signature->builtin->flags & BUILTIN_EFFECT;
}

static bool has_effects(Lowering *lowering, const Function *function) {
    FunctionCode *code = &lowering->functions[function->id];
    if (code->effects == EFFECTS_UNKNOWN)
        code->effects =
            function->foreign || function->is_recursive || touches_world(lowering, function->body)
                ? EFFECTS_SOME
                : EFFECTS_NONE;
    return code->effects == EFFECTS_SOME;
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

// Calls alone can take for ever, where each function calls the next twice.
static bool makes_calls(const Node *node) {
    if (!(node->effects & EFFECT_WORLD))
        return false;
    FOR_EACH (each, node->operands)
        if (makes_calls(*each))
            return true;
    return node->kind == NODE_CALL || node->kind == NODE_APPLY;
}

LLVMValueRef call_inlined(Lowering *lowering, const Function *function,
                          const LLVMValueRef *arguments) {
    int count = HIDDEN_PARAMETERS + function->parameters.count;
    LLVMValueRef *values = NEW_ARRAY(lowering->arena, LLVMValueRef, count);
    values[0] = lowering->frame->context;
    values[1] = word(lowering, 1);
    for (int i = HIDDEN_PARAMETERS; i < count; i++)
        values[i] = arguments[i - HIDDEN_PARAMETERS];
    want_function(lowering, function);
    LLVMValueRef callee = lowering->functions[function->id].llvm;
    commit(lowering);
    LLVMValueRef result = LLVMBuildCall2(lowering->builder, LLVMGlobalGetValueType(callee), callee,
                                         values, (unsigned)count, "");
    if (lowering->frame->is_optimised && !function->is_recursive)
        add_call_attribute(lowering, result, "alwaysinline");
    return result;
}

Value lower_call(Lowering *lowering, const Node *node) {
    if (node->function->foreign)
        return lower_foreign_call(lowering, node);
    Arguments arguments = lower_arguments(lowering, node);
    int count = HIDDEN_PARAMETERS + node->operands.count;
    LLVMValueRef *values = NEW_ARRAY(lowering->arena, LLVMValueRef, count);
    values[0] = lowering->frame->context;
    values[1] = plus(lowering, lowering->frame->depth, 1);
    for (int i = HIDDEN_PARAMETERS; i < count; i++)
        values[i] = arguments.values[i - HIDDEN_PARAMETERS].llvm;
    want_function(lowering, node->function);
    if (lowering->options.is_interruptible && makes_calls(node->function->body))
        poll_interrupt(lowering);
    LLVMValueRef function = callee_to_inline(lowering, node->function);
    bool inlines = function != NULL;
    function = inlines ? function : lowering->functions[node->function->id].llvm;
    if (node->function->is_recursive)
        guard_recursion(lowering, node, inlines);
    if (type_owns_memory(node->type) || has_effects(lowering, node->function))
        commit(lowering);
    LLVMValueRef result = LLVMBuildCall2(lowering->builder, LLVMGlobalGetValueType(function),
                                         function, values, (unsigned)count, "");
    if (inlines)
        add_call_attribute(lowering, result, "alwaysinline");
    finish_arguments(lowering, arguments);
    return owned(result, node->type);
}

void receive_parameter(Lowering *lowering, const Variable *parameter, LLVMValueRef value) {
    if (parameter->is_ref) {
        APPEND(lowering->arena, lowering->cleanups,
               (Cleanup){.variable = parameter, .lender = value});
        value = load(lowering, llvm_type(lowering, parameter->type), value);
    } else if (parameter->last_change) {
        own(lowering, borrowed(value, parameter->type));
        release_at_exit(lowering, parameter);
    }
    set_variable(lowering, parameter, value);
}

// Functions are written when no other is open, so all the cleanups are this one's.
static void leave_function(Lowering *lowering, LLVMValueRef result) {
    write_cleanups(lowering, 0);
    if (result)
        LLVMBuildRet(lowering->builder, result);
    else
        LLVMBuildRetVoid(lowering->builder);
}

void lower_return(Lowering *lowering, const Node *node) {
    leave_function(lowering, node->operands.count ? lower_owned(lowering, operand(node, 0)) : NULL);
    start_block(lowering, new_block(lowering, "unreached"));
}

static void write_function(Lowering *lowering, const Function *function, LLVMValueRef llvm) {
    describe_function(lowering, llvm, function->name->text, function->span);
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, llvm, lowering->functions[function->id].is_hot);
    frame.depth = LLVMGetParam(llvm, 1);
    for (int i = 0; i < function->parameters.count; i++)
        receive_parameter(lowering, function->parameters.items[i],
                          LLVMGetParam(llvm, HIDDEN_PARAMETERS + (unsigned)i));
    if (function->is_value)
        receive_captures(lowering, function, LLVMGetLastParam(llvm));
    lower_statement(lowering, function->body);
    if (function->result->type->kind == TYPE_VOID)
        leave_function(lowering, NULL);
    else
        LLVMBuildUnreachable(lowering->builder);
    lowering->cleanups.count = 0;
    end_function(lowering, outer);
}

static void lower_function(Lowering *lowering, const Function *function) {
    FunctionCode *code = &lowering->functions[function->id];
    if (code->is_written)
        return;
    code->is_written = true;
    write_function(lowering, function, code->llvm);
    for (int i = 0; i < MAX_TWINS && code->twins[i]; i++)
        write_function(lowering, function, code->twins[i]);
}

static void heat_function_values(Lowering *lowering) {
    // Who calls a function value is not known, so any optimised code may.
    FOR_EACH (each, lowering->program->functions) {
        FunctionCode *code = &lowering->functions[(*each)->id];
        if (!(*each)->is_value || code->is_hot || !lowering->options.optimise ||
            !(lowering->has_hot_code || is_hot(lowering, (*each)->body)))
            continue;
        code->is_hot = true;
        code->llvm = code->llvm ? code->llvm : declare_code(lowering, *each);
        APPEND(lowering->arena, lowering->wanted_hot, *each);
    }
}

// The hot ones come first, since only they can make another one hot.
void lower_functions(Lowering *lowering) {
    heat_function_values(lowering);
    for (int i = 0; i < lowering->wanted_hot.count; i++)
        lower_function(lowering, lowering->wanted_hot.items[i]);
    for (int i = 0; i < lowering->wanted_cold.count; i++)
        lower_function(lowering, lowering->wanted_cold.items[i]);
}
