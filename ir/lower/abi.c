// Calls into the runtime, as the x86-64 System V ABI has them. A declaration is made from the
// arguments of the first call, in the very form that clang gives the C function: were it to differ,
// LLVM could not inline the helper.
#include "ir/lower/abi.h"

#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/frame.h"
#include "ir/speculate/speculate.h"
#include "runtime/core/context.h"

#include <string.h>

enum { MAX_PARAMETERS = 16 };

typedef struct {
    LLVMValueRef values[MAX_PARAMETERS];
    LLVMTypeRef types[MAX_PARAMETERS];
    LLVMTypeRef copied[MAX_PARAMETERS]; // the type of a structure that goes on the stack
    unsigned count;
    unsigned registers;
} Passed;

static unsigned attribute_kind(const char *name) {
    return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

void add_attribute(Lowering *lowering, LLVMValueRef function, LLVMAttributeIndex where,
                   const char *name) {
    LLVMAddAttributeAtIndex(function, where,
                            LLVMCreateEnumAttribute(lowering->llvm, attribute_kind(name), 0));
}

void add_call_attribute(Lowering *lowering, LLVMValueRef call, const char *name) {
    LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex,
                             LLVMCreateEnumAttribute(lowering->llvm, attribute_kind(name), 0));
}

void mark_as_copied(Lowering *lowering, LLVMValueRef function, LLVMAttributeIndex where,
                    LLVMTypeRef type) {
    LLVMAddAttributeAtIndex(function, where,
                            LLVMCreateTypeAttribute(lowering->llvm, attribute_kind("byval"), type));
}

static void add_scalar(Passed *arguments, LLVMValueRef value) {
    LLVMTypeRef type = LLVMTypeOf(value);
    arguments->registers += LLVMGetTypeKind(type) != LLVMDoubleTypeKind;
    arguments->types[arguments->count] = type;
    arguments->values[arguments->count++] = value;
}

// A structure of two words takes two registers if both are left, and else goes on the stack whole.
static void add_argument(Lowering *lowering, Passed *arguments, LLVMValueRef value) {
    LLVMTypeRef type = LLVMTypeOf(value);
    if (LLVMGetTypeKind(type) != LLVMStructTypeKind) {
        add_scalar(arguments, value);
    } else if (type == lowering->complex || arguments->registers + 2 <= INTEGER_REGISTERS) {
        add_scalar(arguments, part_of(lowering, value, 0));
        add_scalar(arguments, part_of(lowering, value, 1));
    } else {
        arguments->copied[arguments->count] = type;
        add_scalar(arguments, spill(lowering, value));
        arguments->registers--;
    }
}

static void describe_parameters(Lowering *lowering, LLVMValueRef target, const Passed *arguments,
                                void (*add)(LLVMValueRef, LLVMAttributeIndex, LLVMAttributeRef)) {
    LLVMContextRef llvm = lowering->llvm;
    for (unsigned i = 0; i < arguments->count; i++) {
        if (arguments->types[i] == lowering->bit)
            add(target, i + 1, LLVMCreateEnumAttribute(llvm, attribute_kind("zeroext"), 0));
        if (arguments->copied[i])
            add(target, i + 1,
                LLVMCreateTypeAttribute(llvm, attribute_kind("byval"), arguments->copied[i]));
    }
}

LLVMValueRef ask_c(Lowering *lowering, LLVMTypeRef result, const char *symbol,
                   LLVMValueRef *arguments, unsigned count) {
    arena_spend(lowering->arena, INSTRUCTION_BYTES);
    Passed passed = {0};
    for (unsigned i = 0; i < count; i++)
        add_argument(lowering, &passed, arguments[i]);
    LLVMTypeRef type = LLVMFunctionType(result, passed.types, passed.count, false);
    LLVMValueRef function = LLVMGetNamedFunction(lowering->module, symbol);
    if (!function) {
        function = LLVMAddFunction(lowering->module, symbol, type);
        add_attribute(lowering, function, LLVMAttributeFunctionIndex, "nounwind");
        describe_parameters(lowering, function, &passed, LLVMAddAttributeAtIndex);
    }
    LLVMValueRef call =
        LLVMBuildCall2(lowering->builder, type, function, passed.values, passed.count, "");
    describe_parameters(lowering, call, &passed, LLVMAddCallSiteAttribute);
    // The general version of a loop seldom runs, and compiles far sooner with its helpers not
    // inlined.
    if (lowering->frame->speculation.version == VERSION_GENERAL)
        add_call_attribute(lowering, call, "cold");
    return call;
}

LLVMValueRef call_c(Lowering *lowering, LLVMTypeRef result, const char *symbol,
                    LLVMValueRef *arguments, unsigned count) {
    commit(lowering);
    return ask_c(lowering, result, symbol, arguments, count);
}

LLVMValueRef call_intrinsic(Lowering *lowering, const char *name, LLVMValueRef *arguments,
                            unsigned count) {
    unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
    LLVMTypeRef type = LLVMTypeOf(arguments[0]);
    LLVMValueRef function = LLVMGetIntrinsicDeclaration(lowering->module, id, &type, 1);
    return LLVMBuildCall2(lowering->builder, LLVMGlobalGetValueType(function), function, arguments,
                          count, "");
}

void mark_as_pure(Lowering *lowering, LLVMValueRef call) {
    add_call_attribute(lowering, call, "memory"); // with the value 0, which means none
    add_call_attribute(lowering, call, "willreturn");
    // LLVM would rewrite the C library's functions, and a last bit would depend on the level.
    add_call_attribute(lowering, call, "nobuiltin");
}

LLVMValueRef site_of(Lowering *lowering, const Node *node) {
    return word(lowering, (int64_t)unit_site(lowering->unit, node->focus));
}

void mark_site(Lowering *lowering, const Node *node) {
    LLVMValueRef field = word(lowering, offsetof(Context, site));
    LLVMValueRef address = byte_offset(lowering, lowering->frame->context, field);
    tagged(lowering, store(lowering, site_of(lowering, node), address), lowering->site_tag);
}

void never_returns(Lowering *lowering, LLVMValueRef call) {
    LLVMValueRef function = LLVMGetCalledValue(call);
    add_attribute(lowering, function, LLVMAttributeFunctionIndex, "noreturn");
    add_attribute(lowering, function, LLVMAttributeFunctionIndex, "cold");
    LLVMBuildUnreachable(lowering->builder);
}

void fail_if(Lowering *lowering, LLVMValueRef condition, const Node *node, const char *message) {
    if (lowering->frame->speculation.is_ahead) {
        deoptimise_if(lowering, condition);
        return;
    }
    LLVMBasicBlockRef usual = begin_rare(lowering, condition, "fail");
    never_returns(lowering, ASK(lowering, lowering->none, "urt_fail_with", lowering->frame->context,
                                site_of(lowering, node),
                                constant_string(lowering, message, strlen(message))));
    start_block(lowering, usual);
}

void poll_interrupt(Lowering *lowering) {
    if (!lowering->options.is_interruptible)
        return;
    const Frame *frame = lowering->frame;
    LLVMValueRef field = word(lowering, offsetof(Context, interrupt));
    LLVMValueRef flag =
        load(lowering, lowering->half, byte_offset(lowering, frame->context, field));
    LLVMSetOrdering(flag, LLVMAtomicOrderingMonotonic);
    LLVMBasicBlockRef usual =
        begin_rare(lowering, LLVMBuildIsNotNull(lowering->builder, flag, ""), "interrupted");
    LLVMValueRef site = frame->statement ? site_of(lowering, frame->statement) : word(lowering, 0);
    never_returns(lowering,
                  ASK(lowering, lowering->none, "urt_fail_interrupted", frame->context, site));
    start_block(lowering, usual);
}
