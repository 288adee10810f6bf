// Most of LLVM's passes are about loops, and a short formula gains next to nothing from the rest.
// One search in depth, along jumps and calls alike, finds out whether a module has any cycle.
#include "jit/tier.h"

enum { MAX_BLOCKS = 128, MAX_INSTRUCTIONS = 1000 };

typedef struct {
    LLVMBasicBlockRef blocks[MAX_BLOCKS];
    bool is_finished[MAX_BLOCKS];
    int block_count;
    int instruction_count;
} Search;

static bool ends_soon(Search *search, LLVMBasicBlockRef block);

static bool call_ends_soon(Search *search, LLVMValueRef callee) {
    return !LLVMIsAFunction(callee) || LLVMIsDeclaration(callee) ||
           ends_soon(search, LLVMGetEntryBasicBlock(callee));
}

static bool ends_soon(Search *search, LLVMBasicBlockRef block) {
    for (int i = 0; i < search->block_count; i++)
        if (search->blocks[i] == block)
            return search->is_finished[i];
    if (search->block_count == MAX_BLOCKS)
        return false;
    int position = search->block_count++;
    search->blocks[position] = block;
    FOR_EACH_INSTRUCTION (instruction, block) {
        if (++search->instruction_count > MAX_INSTRUCTIONS)
            return false;
        if (LLVMIsACallInst(instruction) &&
            !call_ends_soon(search, LLVMGetCalledValue(instruction)))
            return false;
    }
    LLVMValueRef jump = LLVMGetBasicBlockTerminator(block);
    for (unsigned i = 0; i < LLVMGetNumSuccessors(jump); i++)
        if (!ends_soon(search, LLVMGetSuccessor(jump, i)))
            return false;
    search->is_finished[position] = true;
    return true;
}

bool suits_baseline_tier(LLVMModuleRef module) {
    Search search = {0};
    FOR_EACH_FUNCTION (function, module)
        if (!call_ends_soon(&search, function))
            return false;
    return true;
}
