// Tests of a column's texts against a pattern. Which rows match is seldom predictable, so every
// byte is compared and the outcome decides no branch.
//
// A pattern with fixed parts only at its ends compares those; a text that is too short is not read,
// but zeros in its place. Other patterns follow all ways to match at once, in the bits of a word.
#include "ir/batch/kernel.h"

#include "frontend/pattern.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/text.h"

enum { MAX_FIXED_BYTES = 32, WINDOW = 64, PAGE = 4096 };

static const char zeros[WINDOW];

static int64_t piece_length(const PatternPiece *piece) {
    return piece->kind == PIECE_RUN ? 0 : least_length((Segment){piece, 1});
}

static bool has_few_fixed_bytes(const Pattern *pattern) {
    return !pattern->has_character && pattern->least_length <= MAX_FIXED_BYTES;
}

LLVMValueRef match_without_branches(Lowering *lowering, LLVMValueRef text, const Pattern *pattern) {
    LLVMBuilderRef builder = lowering->builder;
    if (!has_few_fixed_bytes(pattern) || pattern->middle.count)
        return NULL;
    LLVMValueRef slack = plus(lowering, text_length(lowering, text), -pattern->least_length);
    LLVMValueRef matches =
        test(lowering, slack, pattern->has_run ? LLVMIntSGE : LLVMIntEQ, word(lowering, 0));
    LLVMValueRef bytes = LLVMBuildSelect(builder, matches, part_of(lowering, text, 0),
                                         constant_string(lowering, zeros, sizeof zeros), "");
    slack = LLVMBuildSelect(builder, matches, slack, word(lowering, 0), "");
    FOR_EACH (piece, pattern->pieces) {
        if (piece->kind != PIECE_RUN)
            matches = LLVMBuildAnd(builder, matches, piece_matches(lowering, piece, bytes), "");
        bytes = byte_offset(lowering, bytes,
                            piece->kind == PIECE_RUN ? slack : word(lowering, piece_length(piece)));
    }
    return matches;
}

// A bit for each byte of the window that is from `low` to `high`.
static LLVMValueRef find_bytes(Lowering *lowering, LLVMValueRef window, int low, int high) {
    LLVMValueRef lows[WINDOW], spans[WINDOW];
    for (int i = 0; i < WINDOW; i++) {
        lows[i] = LLVMConstInt(lowering->byte, (uint8_t)low, false);
        spans[i] = LLVMConstInt(lowering->byte, (uint8_t)(high - low), false);
    }
    LLVMValueRef above = LLVMBuildSub(lowering->builder, window, LLVMConstVector(lows, WINDOW), "");
    LLVMValueRef found = test(lowering, above, LLVMIntULE, LLVMConstVector(spans, WINDOW));
    return LLVMBuildBitCast(lowering->builder, found, lowering->word, "");
}

// Bit n of `reached` says that the pieces so far can match the first n bytes. Bits only move up, so
// what the window holds past the text's end does not count.
static LLVMValueRef match_window(Lowering *lowering, LLVMValueRef bytes, LLVMValueRef length,
                                 const Pattern *pattern) {
    LLVMBuilderRef builder = lowering->builder;
    LLVMValueRef window = load(lowering, LLVMVectorType(lowering->byte, WINDOW), bytes);
    LLVMSetAlignment(window, 1);
    LLVMValueRef reached = word(lowering, 1);
    FOR_EACH (piece, pattern->pieces) {
        if (piece->kind == PIECE_RUN)
            reached = LLVMBuildOr(builder, reached, LLVMBuildNeg(builder, reached, ""), "");
        for (int64_t i = 0; i < piece_length(piece); i++) {
            LLVMValueRef found = piece->kind == PIECE_DIGIT
                                     ? find_bytes(lowering, window, '0', '9')
                                     : find_bytes(lowering, window, piece->literal.bytes[i],
                                                  piece->literal.bytes[i]);
            reached = LLVMBuildShl(builder, LLVMBuildAnd(builder, reached, found, ""),
                                   word(lowering, 1), "");
        }
    }
    return LLVMBuildTrunc(builder, LLVMBuildLShr(builder, reached, length, ""), lowering->bit, "");
}

LLVMValueRef match_in_column(Lowering *lowering, LLVMValueRef text, const Node *like) {
    LLVMBuilderRef builder = lowering->builder;
    const Pattern *pattern = like->pattern;
    LLVMValueRef matches = match_without_branches(lowering, text, pattern);
    if (matches || !has_few_fixed_bytes(pattern))
        return matches ? matches : lower_like(lowering, like);

    // The window may pass the end of the text, but not of the page that its first byte is in.
    LLVMValueRef length = text_length(lowering, text);
    LLVMValueRef bytes = LLVMBuildSelect(builder, LLVMBuildIsNull(builder, length, ""),
                                         constant_string(lowering, zeros, sizeof zeros),
                                         part_of(lowering, text, 0), "");
    LLVMValueRef place =
        LLVMBuildAnd(builder, LLVMBuildPtrToInt(builder, bytes, lowering->word, ""),
                     word(lowering, PAGE - 1), "");
    LLVMValueRef is_unfit =
        LLVMBuildOr(builder, test(lowering, length, LLVMIntUGE, word(lowering, WINDOW)),
                    test(lowering, place, LLVMIntUGT, word(lowering, PAGE - WINDOW)), "");
    Merge result = new_merge(lowering, lowering->bit, "like");
    LLVMBasicBlockRef usual = begin_rare(lowering, is_unfit, "no.window");
    arrive(lowering, result, lower_like(lowering, like));
    start_block(lowering, usual);
    arrive(lowering, result, match_window(lowering, bytes, length, pattern));
    return finish_merge(lowering, result);
}
