// Code for a constant `like` pattern.
//
// Each middle segment is placed as far left as it fits, which leaves the most room for the rest, so
// no segment is ever tried again. "abc" is then a length test and a comparison, "abc%" and "%abc" a
// comparison at one end, and "%abc%" a search.
#include "ir/lower/text.h"

#include "frontend/pattern.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/expression.h"
#include "ir/lower/value.h"

typedef struct {
    Lowering *lowering;
    LLVMValueRef text;
    LLVMValueRef bytes;
    LLVMValueRef start; // the bytes from here up to `end` are still to be matched
    LLVMValueRef end;
} Matcher;

static void require_room(Matcher *matcher, int64_t length, LLVMBasicBlockRef mismatch) {
    Lowering *lowering = matcher->lowering;
    jump_if(lowering,
            test(lowering, plus(lowering, matcher->start, length), LLVMIntSGT, matcher->end),
            mismatch);
}

LLVMValueRef piece_matches(Lowering *lowering, const PatternPiece *piece, LLVMValueRef bytes) {
    if (piece->kind == PIECE_DIGIT) {
        LLVMValueRef digit = LLVMBuildSub(lowering->builder, load(lowering, lowering->byte, bytes),
                                          LLVMConstInt(lowering->byte, '0', false), "digit");
        return test(lowering, digit, LLVMIntULE, LLVMConstInt(lowering->byte, 9, false));
    }
    LLVMValueRef literal = constant_string(lowering, piece->literal.bytes, piece->literal.length);
    LLVMValueRef order = ASK(lowering, lowering->half, "memcmp", bytes, literal,
                             word(lowering, piece->literal.length));
    return LLVMBuildIsNull(lowering->builder, order, "");
}

static void match_fixed(Matcher *matcher, const PatternPiece *piece, LLVMValueRef position,
                        LLVMBasicBlockRef mismatch) {
    Lowering *lowering = matcher->lowering;
    jump_unless(lowering,
                piece_matches(lowering, piece, byte_offset(lowering, matcher->bytes, position)),
                mismatch);
}

// Matches at `start` and moves it on. Only `_` has no fixed length, so room is checked after each.
static void match_forward(Matcher *matcher, Segment segment, LLVMBasicBlockRef mismatch) {
    Lowering *lowering = matcher->lowering;
    if (segment.count)
        require_room(matcher, least_length(segment), mismatch);
    for (int i = 0; i < segment.count; i++) {
        const PatternPiece *piece = &segment.pieces[i];
        if (piece->kind == PIECE_CHARACTER) {
            matcher->start = ASK(lowering, lowering->word, "urt_text_character_after",
                                 matcher->text, matcher->start);
            require_room(matcher, least_length((Segment){piece + 1, segment.count - i - 1}),
                         mismatch);
        } else {
            match_fixed(matcher, piece, matcher->start, mismatch);
            matcher->start = plus(lowering, matcher->start, least_length((Segment){piece, 1}));
        }
    }
}

// Matches up to `end` and moves it back.
static void match_backward(Matcher *matcher, Segment segment, LLVMBasicBlockRef mismatch) {
    Lowering *lowering = matcher->lowering;
    if (segment.count)
        require_room(matcher, least_length(segment), mismatch);
    for (int i = segment.count - 1; i >= 0; i--) {
        const PatternPiece *piece = &segment.pieces[i];
        if (piece->kind == PIECE_CHARACTER) {
            matcher->end = ASK(lowering, lowering->word, "urt_text_character_before", matcher->text,
                               matcher->end);
            require_room(matcher, least_length((Segment){segment.pieces, i}), mismatch);
        } else {
            matcher->end = plus(lowering, matcher->end, -least_length((Segment){piece, 1}));
            match_fixed(matcher, piece, matcher->end, mismatch);
        }
    }
}

// Tries each place where the segment's first literal stands, if only digits come before that, and
// else each character.
static void match_anywhere(Matcher *matcher, Segment segment, LLVMBasicBlockRef mismatch) {
    Lowering *lowering = matcher->lowering;
    Merge attempt = new_merge(lowering, lowering->word, "search");
    arrive(lowering, attempt, matcher->start);
    matcher->start = finish_merge(lowering, attempt);
    Segment rest = segment;
    int digits = 0;
    while (digits < segment.count - 1 && segment.pieces[digits].kind == PIECE_DIGIT)
        digits++;
    if (segment.pieces[digits].kind == PIECE_LITERAL) {
        LLVMValueRef literal = constant_text(lowering, segment.pieces[digits].literal);
        LLVMValueRef found = ASK(lowering, lowering->word, "urt_text_search", matcher->text,
                                 plus(lowering, matcher->start, digits), literal);
        jump_if(lowering, test(lowering, found, LLVMIntSLT, word(lowering, 0)), mismatch);
        matcher->start = plus(lowering, found, -digits);
        if (!digits)
            rest = (Segment){segment.pieces + 1, segment.count - 1};
    }
    require_room(matcher, least_length(segment), mismatch);
    LLVMValueRef tried = matcher->start;
    matcher->start = plus(lowering, tried, least_length(segment) - least_length(rest));
    if (!rest.count)
        return;
    LLVMBasicBlockRef retry = new_block(lowering, "retry");
    match_forward(matcher, rest, retry);
    LLVMBasicBlockRef matched = current_block(lowering);
    start_block(lowering, retry);
    arrive(lowering, attempt,
           ASK(lowering, lowering->word, "urt_text_character_after", matcher->text, tried));
    start_block(lowering, matched);
}

static void match_pattern(Matcher *matcher, const Pattern *pattern, LLVMBasicBlockRef mismatch) {
    Lowering *lowering = matcher->lowering;
    match_forward(matcher, pattern->head, mismatch);
    if (!pattern->has_run)
        jump_if(lowering, test(lowering, matcher->start, LLVMIntNE, matcher->end), mismatch);
    match_backward(matcher, pattern->tail, mismatch);
    FOR_EACH (segment, pattern->middle)
        match_anywhere(matcher, *segment, mismatch);
}

LLVMValueRef lower_like(Lowering *lowering, const Node *node) {
    Value text = lower_value(lowering, operand(node, 0));
    Matcher matcher = {.lowering = lowering, .text = text.llvm, .start = word(lowering, 0)};
    matcher.bytes = part_of(lowering, text.llvm, 0);
    matcher.end = text_length(lowering, text.llvm);
    LLVMBasicBlockRef mismatch = new_block(lowering, "unlike");
    Merge result = new_merge(lowering, lowering->bit, "like");
    match_pattern(&matcher, node->pattern, mismatch);
    arrive(lowering, result, bit(lowering, true));
    start_block(lowering, mismatch);
    arrive(lowering, result, bit(lowering, false));
    LLVMValueRef matches = finish_merge(lowering, result);
    drop(lowering, text);
    return matches;
}
