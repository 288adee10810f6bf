// Reads a pattern into pieces, with neighbouring literals and runs merged, and those into segments.
#include "frontend/pattern.h"

#include <string.h>

static uint32_t character_length(Text text, uint32_t at) {
    uint32_t end = at + 1;
    while (end < text.length && (text.bytes[end] & 0xC0) == 0x80)
        end++;
    return end - at;
}

static PatternPiece *last_piece(const Pattern *pattern, PieceKind kind) {
    int count = pattern->pieces.count;
    return count && pattern->pieces.items[count - 1].kind == kind
               ? &pattern->pieces.items[count - 1]
               : NULL;
}

static PieceKind kind_of_sign(char sign) {
    if (sign == '%')
        return PIECE_RUN;
    if (sign == '_')
        return PIECE_CHARACTER;
    return sign == '#' ? PIECE_DIGIT : PIECE_LITERAL;
}

int64_t least_length(Segment segment) {
    int64_t length = 0;
    for (int i = 0; i < segment.count; i++)
        length += segment.pieces[i].kind == PIECE_LITERAL ? segment.pieces[i].literal.length : 1;
    return length;
}

static const Pattern *cut_into_segments(Arena *arena, Pattern *pattern) {
    Segment segment = {pattern->pieces.items, 0};
    FOR_EACH (piece, pattern->pieces) {
        pattern->has_character |= piece->kind == PIECE_CHARACTER;
        if (piece->kind != PIECE_RUN) {
            pattern->least_length += least_length((Segment){piece, 1});
            segment.count++;
            continue;
        }
        if (pattern->has_run)
            APPEND(arena, pattern->middle, segment);
        else
            pattern->head = segment;
        pattern->has_run = true;
        segment = (Segment){piece + 1, 0};
    }
    *(pattern->has_run ? &pattern->tail : &pattern->head) = segment;
    return pattern;
}

bool is_valid_escape(Text escape) {
    return character_length(escape, 0) == escape.length;
}

const Pattern *read_pattern(Arena *arena, Text text, Text escape) {
    Pattern *pattern = NEW(arena, Pattern);
    char *literals = arena_allocate(arena, text.length + 1);
    for (uint32_t at = 0; at < text.length;) {
        bool is_quoted = escape.length && escape.length <= text.length - at &&
                         memcmp(text.bytes + at, escape.bytes, escape.length) == 0;
        at += is_quoted ? escape.length : 0;
        if (at == text.length)
            return NULL;
        PieceKind kind = is_quoted ? PIECE_LITERAL : kind_of_sign(text.bytes[at]);
        bool merges = (kind == PIECE_LITERAL || kind == PIECE_RUN) && last_piece(pattern, kind);
        if (!merges)
            APPEND(arena, pattern->pieces, (PatternPiece){kind, {.bytes = literals}});
        uint32_t length = character_length(text, at);
        if (kind == PIECE_LITERAL) {
            literals = mempcpy(literals, text.bytes + at, length);
            last_piece(pattern, kind)->literal.length += length;
        }
        at += length;
    }
    return cut_into_segments(arena, pattern);
}

const Pattern *exact_pattern(Arena *arena, Text text) {
    Pattern *pattern = NEW(arena, Pattern);
    if (text.length)
        APPEND(arena, pattern->pieces, (PatternPiece){PIECE_LITERAL, text});
    return cut_into_segments(arena, pattern);
}
