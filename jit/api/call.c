// Calls compiled code with an array of values. Values that are valid and of their declared types
// are passed on to the function's EntryPoint as they stand; any others are converted first.
#include "jit/api/input.h"
#include "jit/api/value.h"

// So many arguments are converted on the stack.
enum { FEW_INPUTS = 16 };

static inline bool are_ready(const uro_function *function, const uro_value *inputs) {
    for (size_t i = 0; i < function->input_count; i++)
        if (UNLIKELY(inputs[i].type != function->inputs[i].type))
            return false;
    if (function->takes_any_bits)
        return true;
    for (size_t i = 0; i < function->input_count; i++)
        if (UNLIKELY(!is_ready(&inputs[i])))
            return false;
    return true;
}

static inline int enter(uro_context *context, const EntryPoint *entry_point,
                        const Argument *arguments, void *result) {
    return entry_point->flags & ENTRY_POINT_CANNOT_FAIL
               ? entry_point->body_with_status(&context->runtime, arguments, result)
               : urt_call(&context->runtime, entry_point, arguments, result);
}

static uro_status call_with(uro_context *context, uro_function *function, const Argument *arguments,
                            uro_value *result) {
    uro_value value = {.type = function->result.type};
    const EntryPoint *entry_point = entry_point_for_call(function);
    bool is_held = is_composite(function->typed->result->type);
    void *room = is_held ? arena_allocate(&context->inputs, (size_t)entry_point->result->size + 1)
                         : value.as.words;
    if (enter(context, entry_point, arguments, room) != 0)
        return URO_RUN_ERROR;
    if (context->runtime.error_message)
        urt_set_error(&context->runtime, 0, NULL);
    if (value.type == URO_TEXT)
        value.as.text.length = (uint32_t)value.as.text.length;
    *result = is_held ? value_at(room, entry_point->result) : value;
    return URO_OK;
}

static uro_status convert_and_call(uro_context *context, uro_function *function,
                                   const uro_value *inputs, uro_value *result) {
    jmp_buf out_of_memory;
    if (_setjmp(out_of_memory))
        return refuse_call(context, URO_RUN_ERROR, "out of memory");
    arena_free(&context->inputs);
    context->inputs.out_of_memory = &out_of_memory;
    Argument few[FEW_INPUTS];
    Argument *arguments = function->input_count <= FEW_INPUTS
                              ? few
                              : NEW_ARRAY(&context->inputs, Argument, function->input_count);
    uro_status status = convert_inputs(context, function, inputs, arguments);
    return status == URO_OK ? call_with(context, function, arguments, result) : status;
}

static uro_status check_call(uro_context *context, uro_function *function, const uro_value *inputs,
                             size_t count) {
    if (context->script->status != URO_OK)
        return refuse_as_script(context, context->script->status);
    if (!function)
        return refuse_call(context, URO_USAGE_ERROR, "there is no such function or expression");
    if (function->script != context->script)
        return refuse_call(context, URO_USAGE_ERROR, "the context belongs to another script");
    if (context->runtime.escape)
        return refuse_call(context, URO_USAGE_ERROR, "this context is already in a call");
    if (count != function->input_count || (count && !inputs))
        return refuse_call(context, URO_USAGE_ERROR, "expected %zu input%s, but got %zu",
                           function->input_count, function->input_count == 1 ? "" : "s",
                           inputs ? count : 0);
    uro_status status = uro_prepare(function);
    return status == URO_OK ? URO_OK : refuse_as_script(context, status);
}

uro_status uro_call(uro_context *context, uro_function *function, const uro_value *inputs,
                    size_t count, uro_value *result) {
    uro_value value = uro_none();
    uro_status status = check_call(context, function, inputs, count);
    if (status == URO_OK)
        status = function->is_scalar && are_ready(function, inputs)
                     ? call_with(context, function, (const Argument *)inputs, &value)
                     : convert_and_call(context, function, inputs, &value);
    if (result)
        *result = value;
    return status;
}

// Calls that take the shortcut are not counted, so the code has to be final.
static __attribute__((noinline)) void settle_on_code(uro_context *context,
                                                     const uro_function *function) {
    const EntryPoint *entry_point = context->final_entry_point = function->entry_point;
    if (!(entry_point->flags & ENTRY_POINT_CANNOT_FAIL) || !function->takes_any_bits ||
        function->input_count > SHORTCUT_INPUTS)
        return;
    Shortcut *shortcut = &context->shortcut;
    shortcut->body = entry_point->body_with_status;
    shortcut->result = function->result.type;
    shortcut->input_count = (unsigned)function->input_count;
    for (size_t i = 0; i < function->input_count; i++)
        shortcut->inputs[i] = function->inputs[i].type;
}

static __attribute__((noinline)) uro_status evaluate_in_general(uro_context *context,
                                                                const uro_value *inputs,
                                                                uro_value *result) {
    uro_function *function = context->script->interface.expression;
    uro_status status = uro_call(context, function, inputs, uro_input_count(function), result);
    context->has_plain_result |=
        status == URO_OK && function->is_scalar && function->result.type != URO_TEXT;
    return status;
}

static __attribute__((noinline)) uro_status evaluate_by_entry_point(uro_context *context,
                                                                    const uro_value *inputs,
                                                                    uro_value *result) {
    uro_function *function = context->script->interface.expression;
    if (UNLIKELY(!context->has_plain_result || !inputs || !result ||
                 context->runtime.error_message || !are_ready(function, inputs)))
        return evaluate_in_general(context, inputs, result);
    const EntryPoint *entry_point = context->final_entry_point;
    if (!entry_point) {
        entry_point = entry_point_for_call(function);
        if (function->tier == HOST_TIER_FINAL)
            settle_on_code(context, function);
    }
    // An input may be the result as well. The code reads no types, and writes last.
    result->type = function->result.type;
    result->is_opaque = 0;
    if (LIKELY(enter(context, entry_point, (const Argument *)inputs, &result->as) == 0))
        return URO_OK;
    *result = uro_none();
    return URO_RUN_ERROR;
}

// A short formula takes a few cycles, so this has no frame and no loop, and ends with a jump.
uro_status uro_evaluate(uro_context *context, const uro_value *inputs, uro_value *result) {
    const Shortcut *shortcut = &context->shortcut;
    if (UNLIKELY(!shortcut->body) || UNLIKELY(!inputs) || UNLIKELY(!result) ||
        UNLIKELY(context->runtime.error_message))
        return evaluate_by_entry_point(context, inputs, result);
#pragma clang loop unroll(full)
    for (unsigned i = 0; i < SHORTCUT_INPUTS; i++) {
        if (i == shortcut->input_count)
            break;
        if (UNLIKELY(inputs[i].type != shortcut->inputs[i]))
            return evaluate_by_entry_point(context, inputs, result);
    }
    result->type = shortcut->result;
    result->is_opaque = 0;
    return (uro_status)shortcut->body(&context->runtime, (const Argument *)inputs, &result->as);
}
