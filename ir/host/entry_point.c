// The ways for a host to call a function of a script.
//
// Its EntryPoint has a body that takes the arguments from an array, which `urt_call` runs where it
// can catch an error. Its native form is a plain C function that fills such an array. A function
// that cannot fail needs none of that, and its native form is just its own code.
#include "ir/host/host.h"

#include "ir/analysis/effects.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/frame.h"
#include "ir/lower/function.h"
#include "ir/lower/stack.h"
#include "ir/lower/statement.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "runtime/host/entry_point.h"

LLVMValueRef value_for_host(Lowering *lowering, LLVMValueRef value, const Type *type) {
    if (type->kind != TYPE_INSTANT)
        return value;
    LLVMValueRef offset =
        LLVMBuildTrunc(lowering->builder, part_of(lowering, value, 1), lowering->half, "");
    return pair(lowering, LLVMTypeOf(value), part_of(lowering, value, 0),
                LLVMBuildSExt(lowering->builder, offset, lowering->word, ""));
}

static LLVMValueRef argument_address(Lowering *lowering, LLVMValueRef arguments, int position) {
    size_t offset = (size_t)position * sizeof(Argument) + offsetof(Argument, words);
    return byte_offset(lowering, arguments, word(lowering, (int64_t)offset));
}

static LLVMValueRef lower_entry_body(Lowering *lowering, const Function *function) {
    LLVMTypeRef parameters[] = {lowering->pointer, lowering->pointer, lowering->pointer};
    LLVMValueRef body = LLVMAddFunction(
        lowering->module, arena_format(lowering->arena, "entry.%s", function->name->text),
        LLVMFunctionType(lowering->half, parameters, COUNT_OF(parameters), false));
    LLVMSetLinkage(body, LLVMInternalLinkage);
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, body, true);
    Value *values = NEW_ARRAY(lowering->arena, Value, function->parameters.count);
    for (int i = 0; i < function->parameters.count; i++) {
        const Type *type = function->parameters.items[i]->type;
        LLVMValueRef address = argument_address(lowering, LLVMGetParam(body, 1), i);
        if (is_composite(type))
            address = load(lowering, lowering->pointer, address);
        values[i] = borrowed(load(lowering, llvm_type(lowering, type), address), type);
    }
    LLVMValueRef result = call_inlined(lowering, function, values);
    if (function->result->type->kind != TYPE_VOID)
        store(lowering, value_for_host(lowering, result, function->result->type),
              LLVMGetParam(body, 2));
    LLVMBuildRet(lowering->builder, LLVMConstNull(lowering->half));
    end_function(lowering, outer);
    return body;
}

static LLVMValueRef describe_entry_point(Lowering *lowering, const EntryPointRequest *request,
                                         Demands needs) {
    _Static_assert(sizeof(EntryPoint) == 32 && offsetof(EntryPoint, result) == 16,
                   "the fields below");
    const Type *result = request->function->result->type;
    LLVMValueRef null = LLVMConstNull(lowering->pointer);
    LLVMValueRef fields[] = {
        lower_entry_body(lowering, request->function),
        needs.reads_constants ? lower_constants(lowering) : null,
        result->kind == TYPE_VOID ? null : shape_of(lowering, result),
        word(lowering, (needs.uses_context ? 0 : ENTRY_POINT_CANNOT_FAIL) |
                           (needs.recurses ? ENTRY_POINT_RECURSES : 0)),
    };
    LLVMValueRef entry = constant_global(
        lowering, LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false),
        request->entry_symbol ? request->entry_symbol : "entry");
    if (request->entry_symbol)
        LLVMSetLinkage(entry, LLVMExternalLinkage);
    return entry;
}

// How C passes each parameter: a structure of two words takes two registers, or else the stack.
static LLVMValueRef declare_native(Lowering *lowering, const EntryPointRequest *request,
                                   bool *is_on_stack) {
    const Function *function = request->function;
    ARRAY(LLVMTypeRef) types = {0};
    APPEND(lowering->arena, types, lowering->pointer);
    int registers = 1;
    for (int i = 0; i < function->parameters.count; i++) {
        LLVMTypeRef type = llvm_type(lowering, function->parameters.items[i]->type);
        bool is_pair = LLVMGetTypeKind(type) == LLVMStructTypeKind;
        is_on_stack[i] = is_pair && registers + 2 > INTEGER_REGISTERS;
        if (is_pair && !is_on_stack[i]) {
            APPEND(lowering->arena, types, LLVMStructGetTypeAtIndex(type, 0));
            type = LLVMStructGetTypeAtIndex(type, 1);
            registers++;
        }
        APPEND(lowering->arena, types, is_on_stack[i] ? lowering->pointer : type);
        registers += !is_on_stack[i] && type != lowering->real;
    }
    if (function->result->type->kind != TYPE_VOID)
        APPEND(lowering->arena, types, lowering->pointer);
    return LLVMAddFunction(
        lowering->module, request->native_symbol,
        LLVMFunctionType(lowering->half, types.items, (unsigned)types.count, false));
}

static Value *receive_native(Lowering *lowering, const Function *function,
                             const bool *is_on_stack) {
    LLVMValueRef native = lowering->frame->function;
    Value *values = NEW_ARRAY(lowering->arena, Value, function->parameters.count);
    unsigned next = 1;
    for (int i = 0; i < function->parameters.count; i++) {
        LLVMTypeRef type = llvm_type(lowering, function->parameters.items[i]->type);
        LLVMValueRef value = LLVMGetParam(native, next++);
        if (is_on_stack[i]) {
            mark_as_copied(lowering, native, next, type);
            value = load(lowering, type, value);
        } else if (LLVMGetTypeKind(type) == LLVMStructTypeKind) {
            value = pair(lowering, type, value, LLVMGetParam(native, next++));
        }
        values[i] = borrowed(value, function->parameters.items[i]->type);
    }
    return values;
}

// A host gives a length of 64 bits, whose high half would be read as the offset of a block.
static void refuse_long_texts(Lowering *lowering, const Function *function, const Value *values) {
    for (int i = 0; i < function->parameters.count; i++) {
        if (function->parameters.items[i]->type->kind != TYPE_TEXT)
            continue;
        LLVMValueRef is_long = test(lowering, part_of(lowering, values[i].llvm, 1), LLVMIntUGT,
                                    word(lowering, INT32_MAX));
        LLVMBasicBlockRef usual = begin_rare(lowering, is_long, "too.long");
        LLVMBuildRet(lowering->builder, CALL(lowering, lowering->half, "urt_refuse_long_text",
                                             lowering->frame->context));
        start_block(lowering, usual);
    }
}

static const char *caller_of(const Lowering *lowering, const Function *function) {
    if (!lowering->options.export_prefix)
        return "urt_call";
    return function->result->type->kind == TYPE_TEXT ? "urt_export_call_for_text"
                                                     : "urt_export_call";
}

static LLVMValueRef lower_native(Lowering *lowering, const EntryPointRequest *request,
                                 LLVMValueRef entry) {
    const Function *function = request->function;
    int count = function->parameters.count;
    bool *is_on_stack = NEW_ARRAY(lowering->arena, bool, count);
    LLVMValueRef native = declare_native(lowering, request, is_on_stack);
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, native, true);
    Value *values = receive_native(lowering, function, is_on_stack);
    refuse_long_texts(lowering, function, values);
    bool has_result = function->result->type->kind != TYPE_VOID;
    LLVMValueRef result = has_result ? LLVMGetLastParam(native) : LLVMConstNull(lowering->pointer);
    LLVMValueRef status = LLVMConstNull(lowering->half);
    if (entry) {
        LLVMTypeRef array =
            LLVMArrayType2(lowering->word, (uint64_t)count * sizeof(Argument) / sizeof(uint64_t));
        LLVMValueRef arguments = new_slot(lowering, array, "arguments");
        for (int i = 0; i < count; i++)
            store(lowering, values[i].llvm, argument_address(lowering, arguments, i));
        status = CALL_IN_CONTEXT(lowering, lowering->half, caller_of(lowering, function), entry,
                                 arguments, result);
    } else {
        LLVMValueRef value = call_inlined(lowering, function, values);
        if (has_result)
            store(lowering, value_for_host(lowering, value, function->result->type), result);
    }
    LLVMBuildRet(lowering->builder, status);
    end_function(lowering, outer);
    return native;
}

typedef struct {
    EntryPointRequest request;
    Demands needs;
    LLVMValueRef entry, native; // either may be NULL
} Lowered;

static Lowered lower_forms(Lowering *lowering, EntryPointRequest request) {
    // It names a function of the program as it was checked.
    request.function = lowering->program->functions.items[request.function->id];
    Lowered forms = {.request = request,
                     .needs = demands_of(lowering->analysis, request.function,
                                         lowering->options.is_interruptible)};
    if (request.entry_symbol || forms.needs.uses_context)
        forms.entry = describe_entry_point(lowering, &request, forms.needs);
    if (request.native_symbol)
        forms.native =
            lower_native(lowering, &request, forms.needs.uses_context ? forms.entry : NULL);
    return forms;
}

static int64_t stack_of_forms(Lowering *lowering, StackUse *use, const Lowered *forms) {
    unsigned effects = effects_of_entry(lowering->analysis, forms->request.function);
    if (forms->needs.recurses)
        return stack_for_module(lowering, use, effects);
    LLVMValueRef body =
        forms->entry ? LLVMGetAggregateElement(LLVMGetInitializer(forms->entry), 0) : forms->native;
    return stack_for(lowering, use, body, forms->needs.reads_constants ? lowering->start : NULL,
                     forms->needs.uses_context ? effects : 0);
}

// Code with large frames can fail after all, for want of stack, so it needs a Context.
static void ask_for_stack(Lowering *lowering, Lowered *forms, int64_t bytes) {
    if (!forms->entry)
        forms->entry = describe_entry_point(lowering, &forms->request, forms->needs);
    note_stack(lowering, forms->entry, offsetof(EntryPoint, flags), bytes);
    if (forms->native && !forms->needs.uses_context) {
        LLVMDeleteFunction(forms->native);
        forms->native = lower_native(lowering, &forms->request, forms->entry);
    }
    forms->needs.uses_context = true;
}

void lower_entry_points(Lowering *lowering) {
    ARRAY(Lowered) all = {0};
    for (int i = 0; i < lowering->options.entry_point_count; i++)
        APPEND(lowering->arena, all, lower_forms(lowering, lowering->options.entry_points[i]));
    if (lowering->options.export_prefix)
        lower_export_helpers(lowering);
    lower_functions(lowering);
    StackUse *use = measure_stack(lowering);
    FOR_EACH (forms, all) {
        int64_t bytes = stack_of_forms(lowering, use, forms);
        if (bytes)
            ask_for_stack(lowering, forms, bytes);
        if (forms->request.uses_context)
            *forms->request.uses_context = forms->needs.uses_context;
    }
}
