// A target machine has one register allocator, whatever a function's attributes say, and the good
// one takes time in the square of a long function's size. So a large script is emitted twice, by
// two machines. Nothing is copied: LLVM passes over a body that is `available_externally`.
#include "jit/divide.h"

// In instructions. Setting up the second machine takes about as long as this many save.
enum { MUCH_BASELINE_CODE = 2000 };

static int size_of_function(LLVMValueRef function) {
    int size = 0;
    FOR_EACH_BLOCK (block, function)
        FOR_EACH_INSTRUCTION (instruction, block)
            size++;
    return size;
}

bool has_much_baseline_code(LLVMModuleRef module) {
    int size = 0;
    FOR_EACH_FUNCTION (function, module)
        if (size < MUCH_BASELINE_CODE && !is_to_be_optimised(function))
            size += size_of_function(function);
    return size >= MUCH_BASELINE_CODE;
}

void show_baseline_code(LLVMModuleRef module) {
    FOR_EACH_FUNCTION (function, module) {
        if (LLVMIsDeclaration(function))
            continue;
        LLVMSetLinkage(function, is_to_be_optimised(function) ? LLVMAvailableExternallyLinkage
                                                              : LLVMExternalLinkage);
    }
}

static bool is_used_outside_optimised_code(LLVMValueRef function) {
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use)) {
        LLVMValueRef user = LLVMGetUser(use);
        if (!LLVMIsAInstruction(user) ||
            !is_to_be_optimised(LLVMGetBasicBlockParent(LLVMGetInstructionParent(user))))
            return true;
    }
    return !LLVMGetFirstUse(function);
}

void show_optimised_code(LLVMModuleRef module) {
    FOR_EACH_FUNCTION (function, module) {
        if (is_to_be_optimised(function))
            LLVMSetLinkage(function, is_used_outside_optimised_code(function)
                                         ? LLVMExternalLinkage
                                         : LLVMInternalLinkage);
        else if (!LLVMIsDeclaration(function))
            LLVMSetLinkage(function, LLVMAvailableExternallyLinkage);
    }
}
