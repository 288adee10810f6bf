// Some of LLVM's passes take time in the square of a function's size, so a very large function is
// left unoptimised, as is one with very deep loops. So are the largest of the others, while the
// module is over its budget. -O3 asks for all of it, however long that takes.
#include "jit/budget.h"

#include "ir/lower/lower.h"

#include <stdlib.h>

// In instructions as they are lowered.
enum { LARGEST_FUNCTION = 12000, MODULE_BUDGET = 32000 };

// What any function costs to take through the passes, and a call of one, which may be inlined.
enum { FUNCTION_COST = 60, CALL_COST = 20 };

typedef struct {
    LLVMValueRef function;
    int size;
    int position;
} Candidate;

// Each level of loops may double the time.
static int cost_of_nesting(LLVMValueRef function) {
    enum { MOST_COUNTED_LEVELS = 28 };
    LLVMAttributeRef attribute = LLVMGetStringAttributeAtIndex(
        function, LLVMAttributeFunctionIndex, NESTING_ATTRIBUTE, strlen(NESTING_ATTRIBUTE));
    if (!attribute)
        return 0;
    unsigned length;
    long levels = strtol(LLVMGetStringAttributeValue(attribute, &length), NULL, 10);
    return 2 << (levels < MOST_COUNTED_LEVELS ? levels : MOST_COUNTED_LEVELS);
}

bool nests_too_deeply(LLVMModuleRef module) {
    FOR_EACH_FUNCTION (function, module)
        if (cost_of_nesting(function) > LARGEST_FUNCTION)
            return true;
    return false;
}

static int cost_of_function(LLVMValueRef function) {
    int cost = FUNCTION_COST + cost_of_nesting(function);
    FOR_EACH_BLOCK (block, function) {
        FOR_EACH_INSTRUCTION (instruction, block) {
            LLVMValueRef called = LLVMIsACallInst(instruction)
                                      ? LLVMIsAFunction(LLVMGetCalledValue(instruction))
                                      : NULL;
            cost += called && !LLVMIsDeclaration(called) ? CALL_COST : 1;
        }
    }
    return cost;
}

static int compare_sizes(const void *left, const void *right) {
    const Candidate *a = left;
    const Candidate *b = right;
    return a->size != b->size ? a->size - b->size : a->position - b->position;
}

void leave_unoptimised(LLVMValueRef function) {
    LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(function));
    static const char *const contrary[] = {"alwaysinline", "minsize", "optsize"};
    for (int i = 0; i < COUNT_OF(contrary); i++)
        LLVMRemoveEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                                       attribute_kind(contrary[i]));
    // A call that asked for it would still have it inlined, and optimised there.
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use))
        if (LLVMIsACallInst(LLVMGetUser(use)))
            LLVMRemoveCallSiteEnumAttribute(LLVMGetUser(use), LLVMAttributeFunctionIndex,
                                            attribute_kind("alwaysinline"));
    static const char *const names[] = {"optnone", "noinline"};
    for (int i = 0; i < COUNT_OF(names); i++)
        LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                                LLVMCreateEnumAttribute(context, attribute_kind(names[i]), 0));
}

// Returns how many functions it has left out.
static int leave_out_largest(Arena *arena, LLVMModuleRef module, int largest, int room) {
    ARRAY(Candidate) candidates = {0};
    FOR_EACH_FUNCTION (function, module)
        if (is_to_be_optimised(function))
            APPEND(arena, candidates,
                   (Candidate){function, cost_of_function(function), candidates.count});
    if (candidates.count == 0)
        return 0;
    qsort(candidates.items, (size_t)candidates.count, sizeof(Candidate), compare_sizes);
    int left_out = 0;
    FOR_EACH (candidate, candidates) {
        if (candidate->size <= largest && candidate->size <= room) {
            room -= candidate->size;
        } else {
            leave_unoptimised(candidate->function);
            left_out++;
        }
    }
    return left_out;
}

bool choose_code_to_optimise(Arena *arena, LLVMModuleRef module, bool is_unbounded) {
    if (!is_unbounded)
        leave_out_largest(arena, module, LARGEST_FUNCTION, MODULE_BUDGET);
    FOR_EACH_FUNCTION (function, module)
        if (is_to_be_optimised(function))
            return true;
    return false;
}

bool fit_code_to_optimise(Arena *arena, LLVMModuleRef module, int room) {
    return leave_out_largest(arena, module, LARGEST_FUNCTION, room) == 0;
}
