// How each type is laid out, for LLVM and, as a Shape, for the runtime.
#include "ir/lower/type.h"

#include "frontend/row_type.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/large.h"
#include "runtime/core/shape.h"

#include <llvm-c/Target.h>
#include <string.h>

_Static_assert(sizeof(Shape) == 40 && offsetof(Shape, parts) == 32 && sizeof(ShapePart) == 24,
               "describe_composite writes these fields in order");

void start_types(Lowering *lowering) {
    LLVMContextRef llvm = lowering->llvm;
    lowering->types = NEW_ARRAY(lowering->arena, TypeCode, lowering->program->types.all.count);
    lowering->none = LLVMVoidTypeInContext(llvm);
    lowering->bit = LLVMInt1TypeInContext(llvm);
    lowering->byte = LLVMInt8TypeInContext(llvm);
    lowering->half = LLVMInt32TypeInContext(llvm);
    lowering->word = LLVMInt64TypeInContext(llvm);
    lowering->real = LLVMDoubleTypeInContext(llvm);
    lowering->complex =
        LLVMStructTypeInContext(llvm, (LLVMTypeRef[]){lowering->real, lowering->real}, 2, false);
    lowering->pointer = LLVMPointerTypeInContext(llvm, 0);
    lowering->number =
        LLVMStructTypeInContext(llvm, (LLVMTypeRef[]){lowering->word, lowering->word}, 2, false);
    lowering->text =
        LLVMStructTypeInContext(llvm, (LLVMTypeRef[]){lowering->pointer, lowering->word}, 2, false);
    lowering->count_tag = new_access_tag(lowering, "count of elements");
    lowering->references_tag = new_access_tag(lowering, "count of references");
    lowering->site_tag = new_access_tag(lowering, "site of a call");
}

const Type *plain_type(const Lowering *lowering, TypeKind kind) {
    return simple_type(&lowering->program->types, kind);
}

// The records that the script does not declare, such as entries and rows, can double at each step.
static void refuse_if_huge(Lowering *lowering, LLVMTypeRef type) {
    enum { LARGEST_VALUE = 16 << 20 };
    if (lowering->has_refused_type ||
        LLVMABISizeOfType(LLVMGetModuleDataLayout(lowering->module), type) <= LARGEST_VALUE)
        return;
    lowering->has_refused_type = true;
    const Node *statement = lowering->frame ? lowering->frame->statement : NULL;
    report_error(lowering->unit, statement ? statement->span : (Span){0},
                 "a record here would take more than %d MB", LARGEST_VALUE >> 20);
}

static LLVMTypeRef struct_type(Lowering *lowering, const Type *type) {
    LLVMTypeRef *fields = NEW_ARRAY(lowering->arena, LLVMTypeRef, type->parts.count);
    for (int i = 0; i < type->parts.count; i++)
        fields[i] = llvm_type(lowering, part_type(type, i));
    unsigned count = (unsigned)type->parts.count;
    LLVMTypeRef plain = LLVMStructTypeInContext(lowering->llvm, fields, count, false);
    if (!is_large(plain) || type_storage(type) != STORAGE_STRUCT)
        return plain;
    refuse_if_huge(lowering, plain);
    // Without a name, printed IR would spell it out wherever it stands.
    LLVMTypeRef named = LLVMStructCreateNamed(lowering->llvm, type->name);
    LLVMStructSetBody(named, fields, count, false);
    return named;
}

// The tag, and words enough for the largest member.
static LLVMTypeRef tagged_type(Lowering *lowering, const Type *type) {
    int64_t largest = 0;
    FOR_EACH (member, type->parts) {
        int64_t size = member->type->kind == TYPE_NONE ? 0 : size_of(lowering, member->type);
        largest = size > largest ? size : largest;
    }
    LLVMTypeRef fields[] = {
        lowering->word, LLVMArrayType2(lowering->word, (uint64_t)(largest ? largest + 7 : 8) / 8)};
    return LLVMStructTypeInContext(lowering->llvm, fields, COUNT_OF(fields), false);
}

LLVMTypeRef llvm_type(Lowering *lowering, const Type *type) {
    LLVMTypeRef *known = &lowering->types[type->id].llvm;
    switch (type_storage(type)) {
    case STORAGE_NONE:
        return lowering->none;
    case STORAGE_BYTE:
        return lowering->byte;
    case STORAGE_WORD:
        return lowering->word;
    case STORAGE_DOUBLE:
        return lowering->real;
    case STORAGE_DOUBLES:
        return lowering->complex;
    case STORAGE_PAIR:
    case STORAGE_NUMBER:
        return lowering->number;
    case STORAGE_TEXT:
        return lowering->text;
    case STORAGE_COUNTED:
        return lowering->pointer;
    case STORAGE_STRUCT:
        return *known = *known ? *known : struct_type(lowering, type);
    case STORAGE_TAGGED:
        return *known = *known ? *known : tagged_type(lowering, type);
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

// A variant's members all follow its tag. Other parts follow each other as a C structure's fields
// do.
int64_t part_offset(Lowering *lowering, const Type *type, int part) {
    if (type->kind == TYPE_ENUM)
        return type->parts.items[part].value; // a shape has no other place for it
    if (type_storage(type) == STORAGE_TAGGED)
        return sizeof(int64_t);
    LLVMTypeRef fields = type_storage(type) == STORAGE_STRUCT ? llvm_type(lowering, type)
                                                              : struct_type(lowering, type);
    return (int64_t)LLVMOffsetOfElement(LLVMGetModuleDataLayout(lowering->module), fields,
                                        (unsigned)part);
}

// A closure describes what it holds by itself.
static int shape_part_count(const Type *type) {
    return type->kind == TYPE_FUNCTION ? 0 : type->parts.count;
}

static const char *name_in_shape(const Type *type, const TypePart *part) {
    if (type->row)
        return part->column ? part->column->title : NULL;
    return part->name ? part->name->text : NULL;
}

static LLVMValueRef shape_parts(Lowering *lowering, const Type *type) {
    if (!shape_part_count(type))
        return LLVMConstNull(lowering->pointer);
    LLVMValueRef *parts = NEW_ARRAY(lowering->arena, LLVMValueRef, type->parts.count);
    for (int i = 0; i < type->parts.count; i++) {
        const TypePart *part = &type->parts.items[i];
        LLVMValueRef fields[] = {shape_of(lowering, part->type),
                                 name_or_null(lowering, name_in_shape(type, part)),
                                 word(lowering, part_offset(lowering, type, i))};
        parts[i] = LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false);
    }
    return constant_global(
        lowering, LLVMConstArray2(LLVMTypeOf(parts[0]), parts, (uint64_t)type->parts.count),
        "parts");
}

// The global is made before its value, since a type may be among its own parts.
static void describe_composite(Lowering *lowering, const Type *type, LLVMValueRef *shape) {
    LLVMTypeRef layout[] = {lowering->pointer, lowering->word, lowering->pointer, lowering->word,
                            lowering->pointer};
    LLVMTypeRef shape_type =
        LLVMStructTypeInContext(lowering->llvm, layout, COUNT_OF(layout), false);
    *shape = constant_global(lowering, LLVMConstNull(shape_type),
                             arena_format(lowering->arena, "shape.%s", type->name));
    LLVMValueRef fields[] = {runtime_constant(lowering, type, "operations"),
                             word(lowering, size_of(lowering, type)),
                             name_or_null(lowering, type->name),
                             word(lowering, shape_part_count(type)), shape_parts(lowering, type)};
    LLVMSetInitializer(*shape,
                       LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false));
}

LLVMValueRef shape_of(Lowering *lowering, const Type *type) {
    LLVMValueRef *shape = &lowering->types[type->id].shape;
    if (!*shape && is_composite(type))
        describe_composite(lowering, type, shape);
    else if (!*shape)
        *shape = runtime_constant(lowering, type, "shape");
    return *shape;
}
