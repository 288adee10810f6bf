// Calls a function of the runtime while compiling.
#ifndef URO_IR_REWRITE_EVALUATE_H
#define URO_IR_REWRITE_EVALUATE_H

#include "frontend/typed.h"

// Longer texts are left to the run, so that neither compiling nor the object grows with them.
enum { MAX_FOLDED_TEXT = 1024, MAX_CALL_ARGUMENTS = 4 };

typedef struct {
    const char *symbol;
    unsigned flags; // BUILTIN_PURE and BUILTIN_SITE, which say what comes before the arguments
    const Node *arguments[MAX_CALL_ARGUMENTS]; // constants
    int count;
} RuntimeCall;

// Gives `result`, a constant with its type set, its value. Returns false if the call fails, warns
// or makes too long a text.
bool evaluate_call(Arena *arena, const RuntimeCall *call, Node *result);

#endif
