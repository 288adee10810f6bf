// Describes a script's functions to the host, and makes their code. Each form of each function is a
// module of its own, made when it is first called, so a host pays only for what it uses.
//
// An EntryPoint may begin in the baseline tier, and the call that finds it hot optimises it.
// Nothing can count the calls of a native form, or change a pointer that the host holds, so that is
// optimised at once.
#include "jit/api/function.h"

#include "jit/api/near.h"
#include "jit/generate.h"
#include "jit/load.h"
#include "jit/target.h"

uro_type public_type(const Type *type) {
    static const uro_type types[TYPE_KIND_COUNT] = {
        [TYPE_LOGIC] = URO_LOGIC,       [TYPE_INTEGER] = URO_INTEGER,
        [TYPE_NUMBER] = URO_NUMBER,     [TYPE_REAL] = URO_REAL,
        [TYPE_TIME] = URO_TIME,         [TYPE_DURATION] = URO_DURATION,
        [TYPE_INSTANT] = URO_INSTANT,   [TYPE_TEXT] = URO_TEXT,
        [TYPE_LIST] = URO_LIST,         [TYPE_SET] = URO_SET,
        [TYPE_MAP] = URO_MAP,           [TYPE_RECORD] = URO_RECORD,
        [TYPE_VARIANT] = URO_VARIANT,   [TYPE_BOUNDED] = URO_NUMBER,
        [TYPE_RATIONAL] = URO_RATIONAL, [TYPE_COMPLEX] = URO_COMPLEX,
        [TYPE_BYTES] = URO_BYTES,       [TYPE_ENUM] = URO_ENUM,
        [TYPE_FUNCTION] = URO_FUNCTION,
    };
    return types[type->kind];
}

// A range type has none, since nothing would check its values.
static bool has_plain_form(const Type *type) {
    return public_type(type) <= URO_TEXT && type->kind != TYPE_BOUNDED;
}

static void describe_function(uro_script *script, const Function *typed) {
    uro_function *function = &script->interface.functions[typed->id];
    const Type *result = typed->result->type;
    function->script = script;
    function->typed = typed;
    function->input_count = (size_t)typed->parameters.count;
    function->inputs = NEW_ARRAY(&script->unit.arena, uro_parameter, typed->parameters.count);
    function->result = (uro_parameter){NULL, public_type(result), result->name};
    function->is_scalar = has_plain_form(result);
    function->takes_any_bits = true;
    for (int i = 0; i < typed->parameters.count; i++) {
        const Variable *parameter = typed->parameters.items[i];
        uro_type type = public_type(parameter->type);
        function->inputs[i] = (uro_parameter){parameter->name->text, type, parameter->type->name};
        function->is_scalar &= has_plain_form(parameter->type);
        function->takes_any_bits &= type == URO_REAL || type == URO_INTEGER || type == URO_DURATION;
    }
}

void describe_functions(uro_script *script) {
    const Program *program = script->program;
    script->interface.functions =
        NEW_ARRAY(&script->unit.arena, uro_function, program->functions.count);
    script->interface.function_count = program->functions.count;
    FOR_EACH (typed, program->functions)
        describe_function(script, *typed);
    if (program->expression)
        script->interface.expression = &script->interface.functions[program->expression->id];
}

void free_functions(uro_script *script) {
    for (int i = 0; script->interface.functions && i < script->interface.function_count; i++)
        free_near(script->interface.functions[i].near_room);
}

static uro_status describe_task(uro_script *script, void *data) {
    (void)data;
    need_program(script);
    describe_functions(script);
    return URO_OK;
}

uro_function *uro_find_function(uro_script *script, const char *name) {
    if (script->status != URO_OK || !name)
        return NULL;
    lock_script(script);
    if (!script->interface.functions && run_locked_task(script, describe_task, NULL) != URO_OK)
        script->interface.functions = NULL;
    uro_function *found = NULL;
    for (int i = 0; script->interface.functions && !found && i < script->program->functions.count;
         i++) {
        uro_function *function = &script->interface.functions[i];
        if (function != script->interface.expression && !function->typed->foreign &&
            !function->typed->is_value && strcmp(function->typed->name->text, name) == 0)
            found = function;
    }
    unlock_script(script);
    return found;
}

uro_function *uro_expression(uro_script *script) {
    return script->status == URO_OK ? script->interface.expression : NULL;
}

size_t uro_input_count(const uro_function *function) {
    return function ? function->input_count : 0;
}

const uro_parameter *uro_input_at(const uro_function *function, size_t index) {
    return index < uro_input_count(function) ? &function->inputs[index] : NULL;
}

const uro_parameter *uro_result_of(const uro_function *function) {
    return function ? &function->result : NULL;
}

static const char *title_of(const uro_function *function) {
    uro_script *script = function->script;
    return function == script->interface.expression
               ? "the expression"
               : arena_format(&script->unit.arena, "`%s`", function->typed->name->text);
}

static bool check_crossing(const uro_function *function, const char *verb, const Type *type) {
    // Only a function, and what holds one, lacks equality.
    if (has_equality(&function->script->program->types, type))
        return true;
    fail_task(function->script, URO_USAGE_ERROR,
              "a host cannot call %s, because it %s %s, and a function value cannot go in or out",
              title_of(function), verb, type->name);
    return false;
}

bool check_callable(const uro_function *function) {
    const Function *typed = function->typed;
    if (!check_crossing(function, "gives", typed->result->type))
        return false;
    FOR_EACH (parameter, typed->parameters) {
        if (!check_crossing(function, "takes", (*parameter)->type))
            return false;
        if ((*parameter)->is_ref) {
            fail_task(function->script, URO_USAGE_ERROR,
                      "a host cannot call %s, because `%s` is a `ref` parameter",
                      title_of(function), (*parameter)->name->text);
            return false;
        }
    }
    if (typed->script_constant)
        fail_task(function->script, URO_USAGE_ERROR,
                  "a host cannot call %s, because the constant `%s` is known only once the "
                  "script's statements have run",
                  title_of(function), typed->script_constant->name->text);
    return !typed->script_constant;
}

// With `is_baseline` the baseline tier is allowed, and that tells whether the code is in it.
static Output make_object(uro_script *script, EntryPointRequest wanted, bool *is_baseline) {
    return generate(script, (Request){.kind = OUTPUT_OBJECT,
                                      .cpu = HOST_CPU,
                                      .level = level_number(script),
                                      .may_use_baseline = is_baseline != NULL,
                                      .is_baseline = is_baseline,
                                      .entry_points = &wanted,
                                      .entry_point_count = 1});
}

static const EntryPoint *make_entry_point(const uro_function *function, const char *form,
                                          bool *is_baseline) {
    uro_script *script = function->script;
    const char *symbol = arena_format(&script->unit.arena, "uro.%s.%d", form, function->typed->id);
    EntryPointRequest wanted = {.function = function->typed, .entry_symbol = symbol};
    Output object = make_object(script, wanted, is_baseline);
    const EntryPoint *entry_point = object.bytes ? load_object(script, object, symbol) : NULL;
    end_phase(script, URO_PHASE_LINK);
    return entry_point;
}

static uro_status entry_point_task(uro_script *script, void *data) {
    uro_function *function = data;
    if (function->entry_point) // another thread was first
        return URO_OK;
    if (!check_callable(function))
        return URO_USAGE_ERROR;
    bool is_baseline = false;
    const EntryPoint *entry_point = make_entry_point(
        function, "entry", script->options.level == URO_DEFAULT_LEVEL ? &is_baseline : NULL);
    function->tier = is_baseline ? HOST_TIER_BASELINE : HOST_TIER_FINAL;
    function->entry_point = entry_point;
    return entry_point ? URO_OK : URO_COMPILE_ERROR;
}

// Both tiers are lowered to the same IR, so they lay the constants out alike. A context knows those
// by their `start`, and with the old one it keeps the values that it has.
static uro_status optimise_task(uro_script *script, void *data) {
    uro_function *function = data;
    const EntryPoint *optimised = make_entry_point(function, "hot", NULL);
    if (!optimised)
        return URO_COMPILE_ERROR;
    EntryPoint *joined = arena_allocate(&script->unit.arena, sizeof *joined);
    *joined = *function->entry_point;
    joined->body = optimised->body;
    function->entry_point = joined;
    return URO_OK;
}

void optimise_function(uro_function *function) {
    HostTier expected = HOST_TIER_BASELINE;
    if (!atomic_compare_exchange_strong(&function->tier, &expected, HOST_TIER_RISING))
        return;
    // No call has asked for this code, so passing a bound here does not keep later code from being
    // made.
    uro_script *script = function->script;
    lock_script(script);
    bool had_passed_bound = script->has_passed_bound;
    run_locked_task(script, optimise_task, function);
    script->has_passed_bound = had_passed_bound;
    unlock_script(script);
    function->tier = HOST_TIER_FINAL;
}

typedef struct {
    uro_function *function;
    const void *caller; // the code that asked for it, and so is likely to call it
} NativeRequest;

// Code that uses its Context goes in and out of the runtime, so it is better off near that.
static void *make_native(uro_function *function, const void *caller) {
    uro_script *script = function->script;
    const char *symbol = arena_format(&script->unit.arena, "uro.native.%d", function->typed->id);
    bool uses_context = true;
    EntryPointRequest wanted = {
        .function = function->typed, .native_symbol = symbol, .uses_context = &uses_context};
    Output object = make_object(script, wanted, NULL);
    if (!object.bytes)
        return NULL;
    free_near(function->near_room); // of an attempt that failed
    function->near_room = uses_context ? NULL : reserve_near(script, object, caller);
    void *address = function->near_room ? load_near(script, object, symbol, function->near_room)
                                        : load_object(script, object, symbol);
    end_phase(script, URO_PHASE_LINK);
    return address;
}

static uro_status native_task(uro_script *script, void *data) {
    const NativeRequest *request = data;
    uro_function *function = request->function;
    if (function->native)
        return URO_OK;
    if (!check_callable(function))
        return URO_USAGE_ERROR;
    if (!function->is_scalar)
        return fail_task(script, URO_USAGE_ERROR,
                         "%s has no plain C form, because that takes and gives only Logic, "
                         "Integer, Number, Real, Text, Time, Duration and Instant",
                         title_of(function));
    function->native = (uro_code)make_native(function, request->caller);
    return function->native ? URO_OK : URO_COMPILE_ERROR;
}

uro_status uro_prepare(uro_function *function) {
    if (!function)
        return URO_USAGE_ERROR;
    return function->entry_point ? URO_OK
                                 : run_locked_task(function->script, entry_point_task, function);
}

uro_code uro_native(uro_function *function) {
    NativeRequest request = {function, __builtin_return_address(0)};
    if (function && !function->native)
        run_locked_task(function->script, native_task, &request);
    return function ? function->native : NULL;
}
