// Calls of C functions and of a host's callbacks. Each is written where it stands, so that an error
// points at its argument.
//
// A C function is called through a slot that holds its address, as a program calls any function of
// a shared library. Its name is never a symbol of the module. So it cannot be mistaken for the
// runtime's `memcpy` or for LLVM's `pow`, and the same object serves the JIT, the cache and `cc`.
#include "ir/host/host.h"

#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/place.h"
#include "ir/lower/record.h"
#include "ir/lower/text.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"

#include <math.h>
#include <string.h>

static LLVMValueRef string_of(Lowering *lowering, const char *string) {
    return constant_string(lowering, string, strlen(string));
}

static LLVMValueRef address_of(Lowering *lowering, const Function *function) {
    const char *name = function->name->text;
    const char *slot_name = arena_format(lowering->arena, "extern.%s", name);
    LLVMValueRef slot = LLVMGetNamedGlobal(lowering->module, slot_name);
    if (!slot) {
        slot = LLVMAddGlobal(lowering->module, lowering->pointer, slot_name);
        LLVMSetInitializer(slot, LLVMConstNull(lowering->pointer));
        LLVMSetLinkage(slot, LLVMInternalLinkage);
    }
    LLVMValueRef known = load(lowering, lowering->pointer, slot);
    LLVMSetOrdering(known, LLVMAtomicOrderingAcquire);
    Merge address = new_merge(lowering, lowering->pointer, name);
    LLVMBasicBlockRef usual =
        begin_rare(lowering, LLVMBuildIsNull(lowering->builder, known, ""), "unbound");
    LLVMValueRef site = word(lowering, (int64_t)unit_site(lowering->unit, function->span));
    arrive(lowering, address,
           CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_foreign_bind", site,
                           string_of(lowering, function->foreign->library),
                           string_of(lowering, name), slot));
    start_block(lowering, usual);
    arrive(lowering, address, known);
    return finish_merge(lowering, address);
}

void bind_foreign_functions(Lowering *lowering) {
    FOR_EACH (function, lowering->program->functions)
        if ((*function)->foreign && (*function)->foreign->library)
            address_of(lowering, *function);
}

static LLVMTypeRef type_in_c(Lowering *lowering, const Type *type, const CType *c_type) {
    if (is_c_integer(c_type))
        return LLVMIntTypeInContext(lowering->llvm, c_type->bits);
    if (c_type)
        return c_type->bits == 32 ? LLVMFloatTypeInContext(lowering->llvm) : lowering->real;
    if (type->kind == TYPE_VOID)
        return lowering->none;
    return type->kind == TYPE_LOGIC ? lowering->byte : lowering->pointer;
}

// One argument on its way to C.
typedef struct {
    const Node *node;
    Value value;
    const CType *c_type;
    const char *role;
    LLVMValueRef copy; // of a Text, to be released after the call
} Crossing;

static LLVMValueRef pass_integer(Lowering *lowering, const Crossing *argument) {
    LLVMBuilderRef builder = lowering->builder;
    const CType *type = argument->c_type;
    uint64_t most = UINT64_MAX >> (64 - type->bits + type->is_signed);
    LLVMValueRef least = word(lowering, type->is_signed ? -(int64_t)most - 1 : 0);
    LLVMValueRef number = argument->value.type->kind == TYPE_INTEGER
                              ? whole_number(lowering, argument->value.llvm)
                              : argument->value.llvm;
    LLVMValueRef whole = part_of(lowering, number, 0);
    LLVMValueRef top = word(lowering, most > INT64_MAX ? INT64_MAX : (int64_t)most);
    LLVMValueRef is_outside = LLVMBuildOr(builder, test(lowering, whole, LLVMIntSLT, least),
                                          test(lowering, whole, LLVMIntSGT, top), "");
    LLVMValueRef has_scale = LLVMBuildIsNotNull(builder, part_of(lowering, number, 1), "");
    Merge bits = new_merge(lowering, lowering->word, "checked");
    LLVMBasicBlockRef usual =
        begin_rare(lowering, LLVMBuildOr(builder, is_outside, has_scale, ""), "unusual");
    arrive(lowering, bits,
           CALL_IN_CONTEXT(lowering, lowering->word, "urt_foreign_whole",
                           site_of(lowering, argument->node), number, least,
                           word(lowering, (int64_t)most), string_of(lowering, argument->role)));
    start_block(lowering, usual);
    arrive(lowering, bits, whole);
    // C compilers count on the caller to extend a narrow integer, which the whole word already is.
    return finish_merge(lowering, bits);
}

static LLVMValueRef is_infinite(Lowering *lowering, LLVMValueRef real) {
    return LLVMBuildFCmp(lowering->builder, LLVMRealOEQ,
                         call_intrinsic(lowering, "llvm.fabs", VALUES(real)),
                         LLVMConstReal(LLVMTypeOf(real), INFINITY), "");
}

static LLVMValueRef pass_float(Lowering *lowering, const Crossing *argument) {
    LLVMValueRef real = argument->value.llvm;
    LLVMValueRef narrow =
        LLVMBuildFPTrunc(lowering->builder, real, LLVMFloatTypeInContext(lowering->llvm), "");
    fail_if(lowering,
            test(lowering, is_infinite(lowering, narrow), LLVMIntNE, is_infinite(lowering, real)),
            argument->node,
            arena_format(lowering->arena, "%s is too large for a Float32", argument->role));
    return narrow;
}

static LLVMValueRef terminated(Lowering *lowering, const Crossing *argument, LLVMValueRef text) {
    mark_site(lowering, argument->node);
    return CALL_IN_CONTEXT(lowering, lowering->text, "urt_foreign_string", text,
                           string_of(lowering, argument->role));
}

// None becomes a Text of zeros, whose bytes are NULL.
static LLVMValueRef terminated_or_null(Lowering *lowering, const Crossing *argument) {
    Value value = argument->value;
    Merge copy = new_merge(lowering, lowering->text, "string");
    LLVMValueRef is_none = holds(lowering, value.llvm, member_of_kind(value.type, TYPE_NONE));
    offer(lowering, copy, LLVMConstNull(lowering->text));
    jump_if(lowering, is_none, copy.block);
    LLVMValueRef text = unwrap(lowering, value, plain_type(lowering, TYPE_TEXT));
    arrive(lowering, copy, terminated(lowering, argument, text));
    return finish_merge(lowering, copy);
}

static LLVMValueRef pass_to_c(Lowering *lowering, Crossing *argument) {
    Value value = argument->value;
    if (is_c_integer(argument->c_type))
        return pass_integer(lowering, argument);
    if (argument->c_type)
        return argument->c_type->bits == 32 ? pass_float(lowering, argument) : value.llvm;
    if (value.type->kind == TYPE_LOGIC)
        return LLVMBuildZExt(lowering->builder, value.llvm, lowering->word, "");
    argument->copy = value.type->kind == TYPE_TEXT ? terminated(lowering, argument, value.llvm)
                                                   : terminated_or_null(lowering, argument);
    return part_of(lowering, argument->copy, 0);
}

static LLVMValueRef receive_string(Lowering *lowering, const Node *call, LLVMValueRef string) {
    LLVMValueRef is_null = LLVMBuildIsNull(lowering->builder, string, "");
    if (call->type->kind == TYPE_TEXT) {
        fail_if(lowering, is_null, call,
                arena_format(lowering->arena,
                             "`%s` gave NULL; declare its result as `Text?` to get none instead",
                             call->function->name->text));
        return CALL_IN_CONTEXT(lowering, lowering->text, "urt_foreign_text", string);
    }
    Merge result = new_merge(lowering, llvm_type(lowering, call->type), "received");
    offer(lowering, result,
          wrap(lowering, borrowed(NULL, plain_type(lowering, TYPE_NONE)), call->type));
    jump_if(lowering, is_null, result.block);
    LLVMValueRef text = CALL_IN_CONTEXT(lowering, lowering->text, "urt_foreign_text", string);
    arrive(lowering, result,
           wrap(lowering, owned(text, plain_type(lowering, TYPE_TEXT)), call->type));
    return finish_merge(lowering, result);
}

static LLVMValueRef receive_from_c(Lowering *lowering, const Node *call, LLVMValueRef result) {
    const CType *c_type = call->function->foreign->result;
    switch (call->type->kind) {
    case TYPE_VOID:
        return result;
    case TYPE_LOGIC:
        return logic_value(lowering, LLVMBuildIsNotNull(lowering->builder, result, "")).llvm;
    case TYPE_INTEGER:
        return LLVMBuildIntCast2(lowering->builder, result, lowering->word, c_type->is_signed, "");
    case TYPE_NUMBER:
        return CALL(lowering, lowering->number, "urt_foreign_unsigned", result);
    case TYPE_REAL:
        return LLVMBuildFPCast(lowering->builder, result, lowering->real, "");
    default:
        return receive_string(lowering, call, result);
    }
}

static LLVMValueRef call_address(Lowering *lowering, LLVMTypeRef result, LLVMValueRef address,
                                 LLVMValueRef *values, int count) {
    LLVMTypeRef *types = NEW_ARRAY(lowering->arena, LLVMTypeRef, count);
    for (int i = 0; i < count; i++)
        types[i] = LLVMTypeOf(values[i]);
    // A variadic call differs only in saying how many registers hold reals, which `printf` needs.
    LLVMTypeRef type = LLVMFunctionType(result, types, (unsigned)count, true);
    return LLVMBuildCall2(lowering->builder, type, address, values, (unsigned)count, "");
}

static LLVMValueRef call_c_function(Lowering *lowering, const Node *call, const Value *values) {
    const Function *function = call->function;
    const Foreign *foreign = function->foreign;
    int count = call->operands.count;
    Crossing *arguments = NEW_ARRAY(lowering->arena, Crossing, count);
    LLVMValueRef *passed = NEW_ARRAY(lowering->arena, LLVMValueRef, count);
    for (int i = 0; i < count; i++) {
        const char *role =
            arena_format(lowering->arena, "the argument `%s` of `%s`",
                         function->parameters.items[i]->name->text, function->name->text);
        arguments[i] = (Crossing){operand(call, i), values[i], foreign->parameters[i], role, NULL};
        passed[i] = pass_to_c(lowering, &arguments[i]);
    }
    LLVMValueRef address = address_of(lowering, function);
    bool may_print = strcmp(foreign->library, "libm.so.6") != 0;
    mark_site(lowering, call);
    if (may_print)
        CALL(lowering, lowering->none, "urt_foreign_enter", lowering->frame->context);
    LLVMValueRef result = call_address(lowering, type_in_c(lowering, call->type, foreign->result),
                                       address, passed, count);
    if (may_print)
        call_c(lowering, lowering->none, "urt_foreign_leave", NULL, 0);
    // The result is copied first, since it may point into an argument.
    result = receive_from_c(lowering, call, result);
    for (int i = 0; i < count; i++)
        if (arguments[i].copy)
            release(lowering, arguments[i].copy, plain_type(lowering, TYPE_TEXT));
    return result;
}

// A closure is `int (Context *, Result *, words...)`. It raises no error itself, as that would jump
// over the host's frames, but leaves one in the Context.
static LLVMValueRef call_closure(Lowering *lowering, const Node *call, const Value *values) {
    LLVMValueRef slot = new_slot(lowering, lowering->number, "answer");
    ARRAY(LLVMValueRef) passed = {0};
    APPEND(lowering->arena, passed, lowering->frame->context);
    APPEND(lowering->arena, passed, slot);
    for (int i = 0; i < call->operands.count; i++) {
        LLVMValueRef value = value_for_host(lowering, values[i].llvm, values[i].type);
        if (LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMStructTypeKind) {
            APPEND(lowering->arena, passed, part_of(lowering, value, 0));
            value = values[i].type->kind == TYPE_TEXT ? text_length(lowering, value)
                                                      : part_of(lowering, value, 1);
        } else if (values[i].type->kind == TYPE_LOGIC) {
            value = LLVMBuildZExt(lowering->builder, value, lowering->word, "");
        }
        APPEND(lowering->arena, passed, value);
    }
    mark_site(lowering, call);
    CALL(lowering, lowering->none, "urt_foreign_enter", lowering->frame->context);
    LLVMValueRef address = LLVMConstIntToPtr(
        word(lowering, (int64_t)(intptr_t)call->function->foreign->closure), lowering->pointer);
    LLVMValueRef status =
        call_address(lowering, lowering->half, address, passed.items, passed.count);
    LLVMBasicBlockRef usual =
        begin_rare(lowering, LLVMBuildIsNotNull(lowering->builder, status, ""), "refused");
    never_returns(lowering, CALL_IN_CONTEXT(lowering, lowering->none, "urt_foreign_fail",
                                            site_of(lowering, call)));
    start_block(lowering, usual);
    if (call->type->kind == TYPE_VOID)
        return status;
    LLVMValueRef result = load(lowering, llvm_type(lowering, call->type), slot);
    if (call->type->kind != TYPE_TEXT)
        return result;
    return CALL_IN_CONTEXT(lowering, lowering->text, "urt_text_from_bytes",
                           part_of(lowering, result, 0), part_of(lowering, result, 1));
}

Value lower_foreign_call(Lowering *lowering, const Node *call) {
    Arguments arguments = lower_arguments(lowering, call);
    commit(lowering);
    LLVMValueRef result = call->function->foreign->library
                              ? call_c_function(lowering, call, arguments.values)
                              : call_closure(lowering, call, arguments.values);
    finish_arguments(lowering, arguments);
    return owned(result, call->type);
}
