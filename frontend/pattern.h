// A constant `like` pattern, taken apart. Scripts, batches and the prefilter all work from this
// plan.
#ifndef URO_FRONTEND_PATTERN_H
#define URO_FRONTEND_PATTERN_H

#include "frontend/typed.h"

typedef enum { PIECE_LITERAL, PIECE_CHARACTER, PIECE_DIGIT, PIECE_RUN } PieceKind;

typedef struct {
    PieceKind kind;
    Text literal;
} PatternPiece;

// Neighbouring pieces, of which none is a run.
typedef struct {
    const PatternPiece *pieces;
    int count;
} Segment;

// The runs cut a pattern into segments. The head stands at the start of the text and the tail at
// its end. Without a run, the head is all of it.
struct Pattern {
    ARRAY(PatternPiece) pieces;
    Segment head;
    ARRAY(Segment) middle;
    Segment tail;
    bool has_run;
    bool has_character;   // a `_`, the one piece whose length in bytes is not fixed
    int64_t least_length; // of a text that matches, in bytes
};

// The fewest bytes that these match.
int64_t least_length(Segment segment);

bool is_valid_escape(Text escape);

// An empty `escape` is none. Returns NULL if the pattern ends in its escape character.
const Pattern *read_pattern(Arena *arena, Text text, Text escape);

// The pattern that only this text matches.
const Pattern *exact_pattern(Arena *arena, Text text);

#endif
