// What the lowering's guess of a script's work tells those who call it.
#ifndef URO_IR_ANALYSIS_COST_H
#define URO_IR_ANALYSIS_COST_H

#include "frontend/check.h"

// Whether the script may run for long only by reading much from standard input.
bool is_hot_only_for_input(Arena *arena, const Program *program);

#endif
