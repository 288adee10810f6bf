// The quick instruction selector cannot pass a structure. LLVM passes one as it would pass its
// fields one by one, so a call or a function that is rewritten in that form still fits all others,
// the optimised ones too. A chain of `insertvalue` stands for the whole until baseline.c removes
// it.
#include "jit/flatten.h"

#include <llvm-c/DebugInfo.h>

// More fields than MAX_RESULTS are returned in memory, where their nesting decides the padding.
enum { MAX_FIELDS = 8, MAX_LEAVES = 32, MAX_RESULTS = 3 };

// The scalars of some values, in order. `count` goes on past the room.
typedef struct {
    LLVMTypeRef types[MAX_LEAVES];
    LLVMValueRef values[MAX_LEAVES];
    unsigned count;
} Leaves;

unsigned count_fields(LLVMTypeRef type) {
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    uint64_t count = kind == LLVMStructTypeKind  ? LLVMCountStructElementTypes(type)
                     : kind == LLVMArrayTypeKind ? LLVMGetArrayLength2(type)
                                                 : 0;
    return count <= MAX_FIELDS ? (unsigned)count : 0;
}

LLVMTypeRef type_of_field(LLVMTypeRef type, unsigned field) {
    return LLVMGetTypeKind(type) == LLVMStructTypeKind ? LLVMStructGetTypeAtIndex(type, field)
                                                       : LLVMGetElementType(type);
}

static void add_types(Leaves *leaves, LLVMTypeRef type) {
    unsigned count = count_fields(type);
    for (unsigned i = 0; i < count && leaves->count <= MAX_LEAVES; i++)
        add_types(leaves, type_of_field(type, i));
    if (!count && leaves->count++ < MAX_LEAVES)
        leaves->types[leaves->count - 1] = type;
}

static LLVMValueRef *take_apart(LLVMBuilderRef builder, LLVMValueRef whole, LLVMValueRef *next) {
    unsigned count = count_fields(LLVMTypeOf(whole));
    for (unsigned i = 0; i < count; i++)
        next = take_apart(builder, LLVMBuildExtractValue(builder, whole, i, ""), next);
    if (!count)
        *next++ = whole;
    return next;
}

static LLVMValueRef put_together(LLVMBuilderRef builder, LLVMTypeRef type, LLVMValueRef **next) {
    unsigned count = count_fields(type);
    LLVMValueRef whole = count ? LLVMGetPoison(type) : *(*next)++;
    for (unsigned i = 0; i < count; i++)
        whole = LLVMBuildInsertValue(builder, whole,
                                     put_together(builder, type_of_field(type, i), next), i, "");
    return whole;
}

// Returns false if there are too many.
static bool find_parameters(LLVMTypeRef function_type, Leaves *leaves) {
    LLVMTypeRef types[MAX_LEAVES];
    unsigned count = LLVMCountParamTypes(function_type);
    if (count > MAX_LEAVES)
        return false;
    LLVMGetParamTypes(function_type, types);
    for (unsigned i = 0; i < count; i++)
        add_types(leaves, types[i]);
    return leaves->count <= MAX_LEAVES;
}

static LLVMTypeRef flat_result(LLVMTypeRef type) {
    Leaves leaves;
    leaves.count = 0;
    add_types(&leaves, type);
    return count_fields(type) && leaves.count <= MAX_RESULTS
               ? LLVMStructTypeInContext(LLVMGetTypeContext(type), leaves.types, leaves.count,
                                         false)
               : type;
}

// Only calls of the script's functions come here. Those of C have attributes, and no structures.
static bool passes_structure(LLVMValueRef call) {
    LLVMValueRef callee = LLVMIsAFunction(LLVMGetCalledValue(call));
    if (callee && LLVMIsDeclaration(callee))
        return false;
    for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++)
        if (LLVMGetCallSiteAttributeCount(call, i + 1))
            return false;
    for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++)
        if (count_fields(LLVMTypeOf(LLVMGetOperand(call, i))))
            return true;
    return flat_result(LLVMTypeOf(call)) != LLVMTypeOf(call);
}

static void flatten_call(LLVMBuilderRef builder, LLVMValueRef call) {
    Leaves leaves = {0};
    if (!find_parameters(LLVMGetCalledFunctionType(call), &leaves))
        return;
    LLVMPositionBuilderBefore(builder, call);
    LLVMValueRef *next = leaves.values;
    for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++)
        next = take_apart(builder, LLVMGetOperand(call, i), next);
    LLVMTypeRef type = LLVMTypeOf(call), flat = flat_result(type);
    LLVMValueRef result =
        LLVMBuildCall2(builder, LLVMFunctionType(flat, leaves.types, leaves.count, false),
                       LLVMGetCalledValue(call), leaves.values, leaves.count, "");
    if (flat != type) {
        take_apart(builder, result, next = leaves.values);
        result = put_together(builder, type, &next);
    }
    LLVMReplaceAllUsesWith(call, result);
    LLVMInstructionEraseFromParent(call);
}

static void move_identity(LLVMValueRef old, LLVMValueRef function) {
    enum { MAX_ATTRIBUTES = 16 };
    LLVMAttributeRef attributes[MAX_ATTRIBUTES];
    unsigned count = LLVMGetAttributeCountAtIndex(old, LLVMAttributeFunctionIndex);
    if (count <= MAX_ATTRIBUTES)
        LLVMGetAttributesAtIndex(old, LLVMAttributeFunctionIndex, attributes);
    for (unsigned i = 0; i < count && count <= MAX_ATTRIBUTES; i++)
        LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, attributes[i]);
    LLVMSetLinkage(function, LLVMInternalLinkage);
    LLVMReplaceAllUsesWith(old, function);
    size_t length;
    const char *name = LLVMGetValueName2(old, &length);
    char kept[256];
    length = length < sizeof kept ? length : sizeof kept;
    memcpy(kept, name, length);
    LLVMDeleteFunction(old);
    LLVMSetValueName2(function, kept, length);
}

static void flatten_parameters(LLVMBuilderRef builder, LLVMValueRef old) {
    Leaves leaves = {0};
    LLVMTypeRef type = LLVMGlobalGetValueType(old);
    if (LLVMGetLinkage(old) != LLVMInternalLinkage || LLVMGetSubprogram(old) ||
        !find_parameters(type, &leaves) || leaves.count == LLVMCountParams(old))
        return;
    LLVMValueRef function = LLVMAddFunction(
        LLVMGetGlobalParent(old), "",
        LLVMFunctionType(LLVMGetReturnType(type), leaves.types, leaves.count, false));
    for (LLVMBasicBlockRef block; (block = LLVMGetFirstBasicBlock(old));) {
        LLVMRemoveBasicBlockFromParent(block);
        LLVMAppendExistingBasicBlock(function, block);
    }
    LLVMPositionBuilderBefore(builder, LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(function)));
    LLVMGetParams(function, leaves.values);
    LLVMValueRef *next = leaves.values;
    for (LLVMValueRef each = LLVMGetFirstParam(old); each; each = LLVMGetNextParam(each))
        LLVMReplaceAllUsesWith(each, put_together(builder, LLVMTypeOf(each), &next));
    move_identity(old, function);
}

void flatten_calls(LLVMModuleRef module, LLVMBuilderRef builder) {
    FOR_EACH_FUNCTION (function, module)
        FOR_EACH_BLOCK (block, function)
            FOR_EACH_INSTRUCTION (instruction, block)
                if (LLVMIsACallInst(instruction) && passes_structure(instruction))
                    flatten_call(builder, instruction);
    for (LLVMValueRef function = LLVMGetFirstFunction(module), next; function; function = next) {
        next = LLVMGetNextFunction(function);
        flatten_parameters(builder, function);
    }
}
