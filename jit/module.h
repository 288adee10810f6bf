// Short ways to look through an LLVM module.
#ifndef URO_JIT_MODULE_H
#define URO_JIT_MODULE_H

#include <llvm-c/Core.h>
#include <stdbool.h>
#include <string.h>

#define FOR_EACH_FUNCTION(function, module)                                                        \
    for (LLVMValueRef function = LLVMGetFirstFunction(module); (function);                         \
         (function) = LLVMGetNextFunction(function))

#define FOR_EACH_BLOCK(block, function)                                                            \
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); (block);                      \
         (block) = LLVMGetNextBasicBlock(block))

// The statement that follows may move or erase the instruction.
#define FOR_EACH_INSTRUCTION(instruction, block)                                                   \
    for (LLVMValueRef instruction = LLVMGetFirstInstruction(block), following;                     \
         (instruction) && (following = LLVMGetNextInstruction(instruction), true);                 \
         (instruction) = following)

static inline unsigned attribute_kind(const char *name) {
    return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

static inline bool has_attribute(LLVMValueRef function, unsigned kind) {
    return LLVMGetEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, kind) != NULL;
}

static inline bool is_to_be_optimised(LLVMValueRef function) {
    return !LLVMIsDeclaration(function) && !has_attribute(function, attribute_kind("optnone"));
}

#endif
