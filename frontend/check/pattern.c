// `like`. A constant pattern is taken apart here, so that the lowering can write code for it.
#include "frontend/check/checker.h"

#include <string.h>

// Code for a longer pattern would take more time to compile than it could save.
enum { MAX_COMPILED_PIECES = 64 };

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

// Returns NULL if the pattern ends in its escape character.
static Pattern *read_pattern(Arena *arena, Text text, Text escape) {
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
    return pattern;
}

Node *check_like(Checker *checker, const Syntax *syntax) {
    Nodes parts = check_children(checker, syntax);
    FOR_EACH (part, parts)
        *part = require_kind(checker, *part, TYPE_TEXT, "each side of `like`");
    Node *source = parts.items[1];
    Node *escape = parts.count > 2 ? parts.items[2] : NULL;
    bool has_constant_escape = escape && escape->kind == NODE_CONSTANT;
    if (has_constant_escape && character_length(escape->text, 0) != escape->text.length)
        return REFUSE(checker, escape->span, "an escape must be one character");

    if (source->kind == NODE_CONSTANT && (!escape || has_constant_escape)) {
        Pattern *pattern =
            read_pattern(checker->arena, source->text, escape ? escape->text : (Text){0});
        if (!pattern)
            return REFUSE(checker, source->span, "the pattern ends in its escape character");
        if (pattern->pieces.count <= MAX_COMPILED_PIECES) {
            Node *node = node_with(checker, NODE_LIKE, type_of_kind(checker, TYPE_LOGIC),
                                   syntax->focus, NODES(parts.items[0]));
            node->pattern = pattern;
            return node;
        }
    }
    return call_builtin(checker, "<like>", parts, syntax->focus);
}
