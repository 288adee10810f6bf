// How many decimal places a Number can have.
#ifndef URO_IR_ANALYSIS_SCALES_H
#define URO_IR_ANALYSIS_SCALES_H

#include "frontend/typed.h"

enum { SCALE_UNKNOWN = -1 };

// The places of a call of `round`, `floor` and the like, or SCALE_UNKNOWN for any other node.
int places_rounded_to(const Node *node);

// The places that hold every result of the program's expression exactly, if its inputs have these,
// or else SCALE_UNKNOWN. A host sees this scale, so it is taken from the tree as it was checked,
// which no optimisation has touched.
int scale_of_result(Arena *arena, const Program *program, const int *input_scales);

#endif
