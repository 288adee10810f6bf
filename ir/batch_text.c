// Tests of a text against a pattern that has fixed parts only at its ends. Which rows of a column
// match is seldom predictable, so every byte is compared and nothing branches. A text that is too
// short is not read: zeros are, in its place.
#include "ir/batch.h"

enum { MAX_FIXED_BYTES = 32 };

static int64_t piece_length(const PatternPiece *piece) {
    return piece->kind == PIECE_LITERAL ? piece->literal.length : piece->kind == PIECE_DIGIT;
}

static LLVMValueRef match_piece(Lowering *lowering, LLVMValueRef bytes, const PatternPiece *piece) {
    if (piece->kind == PIECE_DIGIT) {
        LLVMValueRef digit = LLVMBuildSub(lowering->builder, load(lowering, lowering->byte, bytes),
                                          LLVMConstInt(lowering->byte, '0', false), "digit");
        return test(lowering, digit, LLVMIntULE, LLVMConstInt(lowering->byte, 9, false));
    }
    LLVMValueRef literal = constant_string(lowering, piece->literal.bytes, piece->literal.length);
    LLVMValueRef order = ASK(lowering, lowering->half, "memcmp", bytes, literal,
                             word(lowering, piece_length(piece)));
    return LLVMBuildIsNull(lowering->builder, order, "");
}

LLVMValueRef match_without_branches(Lowering *lowering, LLVMValueRef text,
                                    const PatternPiece *pieces, int count) {
    static const char zeros[MAX_FIXED_BYTES];
    LLVMBuilderRef builder = lowering->builder;
    int64_t fixed = 0;
    int runs = 0;
    for (int i = 0; i < count; i++) {
        fixed += piece_length(&pieces[i]);
        runs += pieces[i].kind == PIECE_RUN;
        if (pieces[i].kind == PIECE_CHARACTER || runs > 1 || fixed > MAX_FIXED_BYTES)
            return NULL;
    }
    LLVMValueRef spare = plus(lowering, text_length(lowering, text), -fixed);
    LLVMValueRef matches = test(lowering, spare, runs ? LLVMIntSGE : LLVMIntEQ, word(lowering, 0));
    LLVMValueRef bytes = LLVMBuildSelect(builder, matches, part_of(lowering, text, 0),
                                         constant_string(lowering, zeros, sizeof zeros), "");
    spare = LLVMBuildSelect(builder, matches, spare, word(lowering, 0), "");
    for (const PatternPiece *piece = pieces; piece < pieces + count; piece++) {
        if (piece_length(piece))
            matches = LLVMBuildAnd(builder, matches, match_piece(lowering, bytes, piece), "");
        bytes = byte_offset(lowering, bytes,
                            piece->kind == PIECE_RUN ? spare : word(lowering, piece_length(piece)));
    }
    return matches;
}
