// The functions that an object with exports has besides the script's own. Each only passes its
// arguments on to the runtime, under a name with the script's prefix, so that a shared library
// needs to show no other names.
#include "ir/host/host.h"

#include "ir/lower/abi.h"
#include "ir/lower/constant.h"
#include "runtime/host/file_table.h"

#include <string.h>

// `extra`, unless it is NULL, is one more argument for `target`.
static void forward(Lowering *lowering, const char *name, const char *target, LLVMTypeRef result,
                    LLVMTypeRef *parameters, unsigned count, LLVMValueRef extra) {
    enum { MAX_ARGUMENTS = 5 };
    LLVMValueRef function = LLVMAddFunction(
        lowering->module,
        arena_format(lowering->arena, "%s_%s", lowering->options.export_prefix, name),
        LLVMFunctionType(result, parameters, count, false));
    LLVMPositionBuilderAtEnd(lowering->builder,
                             LLVMAppendBasicBlockInContext(lowering->llvm, function, "entry"));
    LLVMValueRef arguments[MAX_ARGUMENTS];
    LLVMGetParams(function, arguments);
    arguments[count] = extra;
    LLVMValueRef value = ask_c(lowering, result, target, arguments, count + (extra != NULL));
    if (result == lowering->none)
        LLVMBuildRetVoid(lowering->builder);
    else
        LLVMBuildRet(lowering->builder, value);
}

static LLVMValueRef file_row(Lowering *lowering, uint32_t first_line, const char *path) {
    _Static_assert(sizeof(FileRow) == 16 && offsetof(FileRow, path) == 8, "the fields below");
    LLVMValueRef fields[] = {word(lowering, first_line),
                             path ? constant_string(lowering, path, strlen(path))
                                  : LLVMConstNull(lowering->pointer)};
    return LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false);
}

LLVMValueRef file_table(Lowering *lowering) {
    ARRAY(LLVMValueRef) rows = {0};
    FOR_EACH (section, lowering->unit->sections)
        APPEND(lowering->arena, rows, file_row(lowering, section->first_line, section->path));
    APPEND(lowering->arena, rows, file_row(lowering, 0, NULL));
    return constant_global(
        lowering, LLVMConstArray2(LLVMTypeOf(rows.items[0]), rows.items, (uint64_t)rows.count),
        "files");
}

#define TYPES(...) (LLVMTypeRef[]){__VA_ARGS__}, COUNT_OF(((LLVMTypeRef[]){__VA_ARGS__}))

void lower_export_helpers(Lowering *lowering) {
    Frame frame = {0};
    Frame *outer = lowering->frame;
    lowering->frame = &frame;
    LLVMTypeRef pointer = lowering->pointer;
    LLVMTypeRef whole = lowering->word;
    forward(lowering, "open", "urt_export_open", pointer, NULL, 0, file_table(lowering));
    forward(lowering, "close", "urt_export_close", lowering->none, TYPES(pointer), NULL);
    forward(lowering, "error", "urt_export_error", pointer, TYPES(pointer), NULL);
    forward(lowering, "number_parse", "urt_export_number_parse", lowering->half,
            TYPES(pointer, pointer), NULL);
    forward(lowering, "number_format", "urt_export_number_format", whole,
            TYPES(whole, whole, pointer, whole), NULL);
    forward(lowering, "number_to_double", "urt_number_to_double", lowering->real,
            TYPES(whole, whole), NULL);
    lowering->frame = outer;
}
