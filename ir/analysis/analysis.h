// All that is known of a typed tree as a whole. The tree must not change afterwards. Each table has
// a header of its own with the questions that it answers.
#ifndef URO_IR_ANALYSIS_ANALYSIS_H
#define URO_IR_ANALYSIS_ANALYSIS_H

#include "frontend/evaluation.h"

typedef struct {
    Arena *arena;
    const Program *program;
    struct VariableFacts *variables; // by variable; see variables.h
    unsigned *effects;               // by node; see effects.h
    struct Fraction *node_fractions; // see fractions.h
    struct Fraction *variable_fractions;
    struct Fraction **field_fractions; // by record type, then by field
    struct ValueRange *ranges;         // by node; see ranges.h
    struct CallCost *costs;            // by function, filled as they are asked for; see cost.h
} Analysis;

// Finds only the variables and the effects, which is what the rewrites need.
Analysis *analyse_effects(Arena *arena, const Program *program);
const Analysis *analyse(Arena *arena, const Program *program);

// The script, the declarations of its free constants and the bodies of its functions.
Nodes trees_of(Arena *arena, const Program *program);

#endif
