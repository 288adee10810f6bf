// A frame is estimated from above: all its slots, and a spill for each result. A function
// needs that and the most that a callee needs. A call that recurses or goes through a function
// value tests the stack first, so what follows it has to fit only once.
#include "ir/lower/stack.h"

#include "ir/analysis/effects.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/large.h"
#include "runtime/host/entry_point.h"

#include <llvm-c/Target.h>
#include <stdlib.h>

enum {
    LEAST_FRAME = 128,
    SPILL = 8,
    SMALL_NEED = 16 << 10, // with the runtime's simple functions, it fits what the manual asks for
    LARGE_SLOTS = 2 << 10,
    // A hot loop runs above its baseline frame, and holds two versions of its body.
    FRAMES_IN_TIERS = 3,
    BEYOND_ANY_STACK = INT32_MAX, // where sizes stop, so that their sums cannot overflow
};

typedef struct {
    LLVMValueRef function;
    int64_t need; // 0 until it is measured
} FunctionUse;

struct StackUse {
    ARRAY(FunctionUse) functions; // by address
    int64_t most;                 // that any function needs
    int64_t through_table;        // all the frames that baseline code may reach through its spots
};

static int compare_addresses(const void *left, const void *right) {
    uintptr_t one = (uintptr_t)((const FunctionUse *)left)->function;
    uintptr_t other = (uintptr_t)((const FunctionUse *)right)->function;
    return (one > other) - (one < other);
}

static int64_t size_of_slot(Lowering *lowering, LLVMValueRef slot) {
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(lowering->module);
    uint64_t size = LLVMABISizeOfType(layout, LLVMGetAllocatedType(slot)) *
                    LLVMConstIntGetZExtValue(LLVMGetOperand(slot, 0));
    return size < BEYOND_ANY_STACK ? (int64_t)size : BEYOND_ANY_STACK;
}

static int64_t size_of_spill(Lowering *lowering, LLVMValueRef instruction) {
    LLVMTypeRef type = LLVMTypeOf(instruction);
    if (type == lowering->none || is_large(type))
        return 0;
    if (LLVMGetTypeKind(type) != LLVMStructTypeKind || LLVMIsAInsertValueInst(instruction))
        return SPILL;
    return (int64_t)LLVMABISizeOfType(LLVMGetModuleDataLayout(lowering->module), type);
}

static unsigned always_inline(void) {
    const char name[] = "alwaysinline";
    return LLVMGetEnumAttributeKindForName(name, sizeof name - 1);
}

static bool is_always_inlined(LLVMValueRef call) {
    return LLVMGetCallSiteEnumAttribute(call, LLVMAttributeFunctionIndex, always_inline()) != NULL;
}

// Each inlined copy would add its slots to the caller's frame.
static void forbid_inlining(Lowering *lowering, LLVMValueRef function) {
    add_attribute(lowering, function, LLVMAttributeFunctionIndex, "noinline");
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use))
        if (LLVMIsACallInst(LLVMGetUser(use)))
            LLVMRemoveCallSiteEnumAttribute(LLVMGetUser(use), LLVMAttributeFunctionIndex,
                                            always_inline());
}

static int64_t need_of(Lowering *lowering, StackUse *use, LLVMValueRef function) {
    if (!function || !LLVMIsAFunction(function) || LLVMIsDeclaration(function))
        return 0;
    FunctionUse *known = bsearch(&(FunctionUse){function, 0}, use->functions.items,
                                 (size_t)use->functions.count, sizeof *known, compare_addresses);
    if (known->need)
        return known->need;
    known->need = LEAST_FRAME;
    int64_t slots = 0, spills = 0, callees = 0;
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
         block = LLVMGetNextBasicBlock(block)) {
        for (LLVMValueRef each = LLVMGetFirstInstruction(block); each;
             each = LLVMGetNextInstruction(each)) {
            spills += size_of_spill(lowering, each);
            slots += LLVMIsAAllocaInst(each) ? size_of_slot(lowering, each) : 0;
            int64_t callee =
                LLVMIsACallInst(each) ? need_of(lowering, use, LLVMGetCalledValue(each)) : 0;
            if (callee && is_always_inlined(each))
                spills += callee;
            else if (callee > callees)
                callees = callee;
        }
    }
    if (slots > LARGE_SLOTS && lowering->has_large_values)
        forbid_inlining(lowering, function);
    for (LLVMUseRef each = LLVMGetFirstUse(function); each; each = LLVMGetNextUse(each)) {
        if (!LLVMIsAInstruction(LLVMGetUser(each))) {
            use->through_table += LEAST_FRAME + slots + spills;
            break;
        }
    }
    int64_t need = LEAST_FRAME + slots + spills + callees;
    return known->need = need < BEYOND_ANY_STACK ? need : BEYOND_ANY_STACK;
}

StackUse *measure_stack(Lowering *lowering) {
    StackUse *use = NEW(lowering->arena, StackUse);
    for (LLVMValueRef function = LLVMGetFirstFunction(lowering->module); function;
         function = LLVMGetNextFunction(function))
        if (!LLVMIsDeclaration(function))
            APPEND(lowering->arena, use->functions, (FunctionUse){function, 0});
    ASSUME(use->functions.count > 0);
    qsort(use->functions.items, (size_t)use->functions.count, sizeof(FunctionUse),
          compare_addresses);
    // In the module's order, so that the result does not depend on addresses.
    for (LLVMValueRef function = LLVMGetFirstFunction(lowering->module); function;
         function = LLVMGetNextFunction(function)) {
        int64_t need = need_of(lowering, use, function);
        use->most = need > use->most ? need : use->most;
    }
    return use;
}

static int64_t unless_small(int64_t need, unsigned effects) {
    return need > SMALL_NEED || effects & EFFECT_NEEDS_STACK ? need : 0;
}

int64_t stack_for(Lowering *lowering, StackUse *use, LLVMValueRef one, LLVMValueRef other,
                  unsigned effects) {
    return unless_small(need_of(lowering, use, one) + need_of(lowering, use, other), effects);
}

int64_t stack_for_module(Lowering *lowering, StackUse *use, unsigned effects) {
    int64_t need =
        lowering->options.tiers ? FRAMES_IN_TIERS * (use->most + use->through_table) : use->most;
    // The frames of a recursion up to a test of the stack, and those after it.
    return lowering->program->needs_deep_stack ? 2 * need : unless_small(need, effects);
}

void note_stack(Lowering *lowering, LLVMValueRef global, size_t offset, int64_t bytes) {
    if (!bytes)
        return;
    LLVMValueRef old = LLVMGetInitializer(global);
    unsigned count = LLVMCountStructElementTypes(LLVMTypeOf(old));
    LLVMValueRef *words = NEW_ARRAY(lowering->arena, LLVMValueRef, count);
    for (unsigned i = 0; i < count; i++)
        words[i] = LLVMGetAggregateElement(old, i);
    LLVMValueRef *flags = &words[offset / sizeof(int64_t)];
    *flags = word(lowering, (LLVMConstIntGetSExtValue(*flags) & ~ENTRY_POINT_CANNOT_FAIL) |
                                bytes << ENTRY_POINT_STACK_SHIFT);
    LLVMSetInitializer(global, LLVMConstStructInContext(lowering->llvm, words, count, false));
}
