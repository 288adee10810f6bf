// How each type is laid out, for LLVM and, as a Shape, for the runtime.
#include "ir/lowering.h"
#include "runtime/shape.h"

#include <llvm-c/Target.h>
#include <string.h>

_Static_assert(sizeof(Shape) == 40 && offsetof(Shape, parts) == 32 && sizeof(ShapePart) == 24,
               "composite_shape writes these fields in order");

const Type *plain_type(const Lowering *lowering, TypeKind kind) {
    return simple_type(&lowering->program->types, kind);
}

LLVMTypeRef llvm_type(Lowering *lowering, const Type *type) {
    switch (type_storage(type)) {
    case STORAGE_NONE:
        return lowering->none;
    case STORAGE_BYTE:
        return lowering->byte;
    case STORAGE_WORD:
        return lowering->word;
    case STORAGE_NUMBER:
        return lowering->number;
    case STORAGE_TEXT:
        return lowering->text;
    case STORAGE_COUNTED:
        return lowering->pointer;
    }
    return NULL;
}

int64_t size_of(Lowering *lowering, const Type *type) {
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(lowering->module);
    return (int64_t)LLVMABISizeOfType(layout, llvm_type(lowering, type));
}

LLVMValueRef access_tag(Lowering *lowering, const Type *element) {
    TypeCode *code = &lowering->types[element->id];
    if (!code->access_tag)
        code->access_tag = new_access_tag(lowering, element->name);
    return code->access_tag;
}

static LLVMValueRef runtime_constant(Lowering *lowering, const Type *type, const char *what) {
    const char *symbol = arena_format(lowering->arena, "urt_%s_%s", kinds[type->kind].word, what);
    LLVMValueRef global = LLVMGetNamedGlobal(lowering->module, symbol);
    return global ? global : LLVMAddGlobal(lowering->module, lowering->byte, symbol);
}

static LLVMValueRef name_or_null(Lowering *lowering, const char *name) {
    return name ? constant_string(lowering, name, strlen(name)) : LLVMConstNull(lowering->pointer);
}

// Parts follow each other as the fields of a C structure do.
static LLVMValueRef shape_parts(Lowering *lowering, const Type *type) {
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(lowering->module);
    LLVMValueRef *parts = NEW_ARRAY(lowering->arena, LLVMValueRef, type->parts.count);
    int64_t offset = 0;
    for (int i = 0; i < type->parts.count; i++) {
        const TypePart *part = &type->parts.items[i];
        int64_t alignment = LLVMABIAlignmentOfType(layout, llvm_type(lowering, part->type));
        offset = (offset + alignment - 1) / alignment * alignment;
        LLVMValueRef fields[] = {shape_of(lowering, part->type),
                                 name_or_null(lowering, part->name ? part->name->text : NULL),
                                 word(lowering, offset)};
        parts[i] = LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false);
        offset += size_of(lowering, part->type);
    }
    return constant_global(
        lowering, LLVMConstArray2(LLVMTypeOf(parts[0]), parts, (uint64_t)type->parts.count),
        "parts");
}

static LLVMValueRef composite_shape(Lowering *lowering, const Type *type) {
    LLVMValueRef fields[] = {runtime_constant(lowering, type, "operations"),
                             word(lowering, size_of(lowering, type)),
                             name_or_null(lowering, type->name), word(lowering, type->parts.count),
                             shape_parts(lowering, type)};
    return constant_global(
        lowering, LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false),
        arena_format(lowering->arena, "shape.%s", type->name));
}

LLVMValueRef shape_of(Lowering *lowering, const Type *type) {
    TypeCode *code = &lowering->types[type->id];
    if (!code->shape)
        code->shape = type->parts.count ? composite_shape(lowering, type)
                                        : runtime_constant(lowering, type, "shape");
    return code->shape;
}
