// Building and matching texts.
#ifndef URO_IR_LOWER_TEXT_H
#define URO_IR_LOWER_TEXT_H

#include "frontend/pattern.h"
#include "ir/lower/lowering.h"

// ---- text.c

Value lower_join(Lowering *lowering, const Node *node);
Value text_of(Lowering *lowering, Value value, const Node *node);

// For a piece that may be a slice of the text that it is appended to. It would be a second owner of
// that, which then could not grow.
Value copy_text(Lowering *lowering, Value text, const Node *node);
LLVMValueRef text_length(Lowering *lowering, LLVMValueRef text);

// ---- pattern.c

LLVMValueRef lower_like(Lowering *lowering, const Node *node);

// Whether a literal or a digit stands at `bytes`, which has room for it.
LLVMValueRef piece_matches(Lowering *lowering, const PatternPiece *piece, LLVMValueRef bytes);

#endif
