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
#include "ir/lower/move.h"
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

Value copy_text(Lowering *lowering, Value text, const Node *node) {
    mark_site(lowering, node);
    LLVMValueRef copy =
        CALL_IN_CONTEXT(lowering, lowering->text, "urt_text_from_bytes",
                        part_of(lowering, text.llvm, 0), text_length(lowering, text.llvm));
    drop(lowering, text);
    return owned(copy, text.type);
}

static bool is_text_cast(const Node *node) {
    return node->kind == NODE_CAST && node->cast == CAST_TO_TEXT;
}

static LLVMValueRef room_for(Lowering *lowering, const Value *pieces, int count) {
    LLVMValueRef total = word(lowering, 0);
    for (int i = 0; i < count; i++) {
        LLVMValueRef length = pieces[i].type->kind == TYPE_TEXT
                                  ? text_length(lowering, pieces[i].llvm)
                                  : word(lowering, GUESSED_LENGTH);
        total = LLVMBuildAdd(lowering->builder, total, length, "");
    }
    return total;
}

// Whether the text is owned, and may have no other owner.
static bool may_grow(const Node *text, Value value) {
    return value.is_owned && (text->move || text->kind == NODE_CALL || text->kind == NODE_APPLY ||
                              text->kind == NODE_CHOICE || text->kind == NODE_LET);
}

// The text that the pieces from `*next` on are appended to.
static LLVMValueRef begin_join(Lowering *lowering, const Node *node, const Value *pieces,
                               int *next) {
    int count = node->operands.count;
    bool is_update = operand(node, 0)->kind == NODE_TAKE;
    *next = is_update || may_grow(operand(node, 0), pieces[0]);
    if (!*next)
        return CALL_IN_CONTEXT(lowering, lowering->text, "urt_text_reserve",
                               room_for(lowering, pieces, count));
    if (is_update || count <= 2)
        return pieces[0].llvm;
    // If it has another owner after all, it is copied only once.
    return CALL_IN_CONTEXT(lowering, lowering->text, "urt_text_make_room", pieces[0].llvm,
                           room_for(lowering, pieces + 1, count - 1));
}

Value lower_join(Lowering *lowering, const Node *node) {
    int count = node->operands.count;
    Value *pieces = NEW_ARRAY(lowering->arena, Value, count);
    for (int i = 0; i < count; i++) {
        const Node *piece = operand(node, i);
        pieces[i] = lower_value(lowering, is_text_cast(piece) ? operand(piece, 0) : piece);
        if (changes_variables(lowering->analysis, node))
            pieces[i] = own(lowering, pieces[i]);
        if (i > 0 && operand(node, 0)->move == MOVE_LATE && pieces[i].type->kind == TYPE_TEXT &&
            mentions_variable(piece, place_root(operand(node, 0))))
            pieces[i] = copy_text(lowering, pieces[i], node);
    }
    finish_late_moves(lowering, node, pieces, count);
    mark_site(lowering, node);
    int next;
    LLVMValueRef text = begin_join(lowering, node, pieces, &next);
    for (int i = next; i < count; i++) {
        text = append(lowering, text, pieces[i]);
        if (is_text_cast(operand(node, i)))
            text = show_cast(lowering, text, operand(node, i));
        drop(lowering, pieces[i]);
    }
    return owned(text, node->type);
}
