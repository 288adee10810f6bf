// Building texts. Every piece is appended to one growing Text, and a piece that is a cast writes
// its digits straight there, so `"item " + n + "!"` allocates once.
#include "ir/lower/text.h"

#include "ir/analysis/effects.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/expression.h"
#include "ir/lower/fixed.h"
#include "ir/lower/frame.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"

// The bytes to reserve for a piece whose length is not known before it is written.
enum { GUESSED_LENGTH = 8 };

LLVMValueRef text_length(Lowering *lowering, LLVMValueRef text) {
    return LLVMBuildAnd(lowering->builder, part_of(lowering, text, 1), word(lowering, UINT32_MAX),
                        "length");
}

static LLVMValueRef append(Lowering *lowering, LLVMValueRef text, Value value) {
    if (value.type->kind == TYPE_NUMBER && is_whole(value.llvm))
        value = borrowed(part_of(lowering, value.llvm, 0), plain_type(lowering, TYPE_INTEGER));
    if (is_composite(value.type) || value.type->kind == TYPE_NONE) {
        LLVMValueRef address = spill(lowering, value.llvm);
        return CALL_IN_CONTEXT(lowering, lowering->text, "urt_value_append", text, address,
                               shape_of(lowering, value.type));
    }
    const char *symbol =
        arena_format(lowering->arena, "urt_%s_append", kinds[value.type->kind].word);
    return CALL_IN_CONTEXT(lowering, lowering->text, symbol, text, value.llvm);
}

Value text_of(Lowering *lowering, Value value, const Node *node) {
    mark_site(lowering, node);
    LLVMValueRef text = append(lowering, constant_text(lowering, (Text){0}), value);
    drop(lowering, value);
    return owned(text, node->type);
}

static bool is_text_cast(const Node *node) {
    return node->kind == NODE_CAST && node->cast == CAST_TO_TEXT;
}

static LLVMValueRef reserve_for(Lowering *lowering, const Value *pieces, int count) {
    LLVMValueRef total = word(lowering, 0);
    for (int i = 0; i < count; i++) {
        LLVMValueRef length = pieces[i].type->kind == TYPE_TEXT
                                  ? text_length(lowering, pieces[i].llvm)
                                  : word(lowering, GUESSED_LENGTH);
        total = LLVMBuildAdd(lowering->builder, total, length, "");
    }
    return CALL_IN_CONTEXT(lowering, lowering->text, "urt_text_reserve", total);
}

Value lower_join(Lowering *lowering, const Node *node) {
    int count = node->operands.count;
    Value *pieces = NEW_ARRAY(lowering->arena, Value, count);
    for (int i = 0; i < count; i++) {
        const Node *piece = operand(node, i);
        pieces[i] = lower_value(lowering, is_text_cast(piece) ? operand(piece, 0) : piece);
        if (changes_variables(lowering->analysis, node))
            pieces[i] = own(lowering, pieces[i]);
    }
    mark_site(lowering, node);
    bool grows_first = operand(node, 0)->kind == NODE_TAKE;
    LLVMValueRef text = grows_first ? pieces[0].llvm : reserve_for(lowering, pieces, count);
    for (int i = grows_first; i < count; i++) {
        text = append(lowering, text, pieces[i]);
        if (is_text_cast(operand(node, i)))
            text = show_cast(lowering, text, operand(node, i));
        drop(lowering, pieces[i]);
    }
    return owned(text, node->type);
}
