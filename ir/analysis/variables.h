// Where each variable gets its value, and whether anything changes it.
#ifndef URO_IR_ANALYSIS_VARIABLES_H
#define URO_IR_ANALYSIS_VARIABLES_H

#include "ir/analysis/analysis.h"

typedef struct VariableFacts {
    // Its declaration, its LET, or the loop or step whose element or index it is. NULL for a
    // parameter, and for a variable of an earlier entry of a session.
    const Node *binder;
    bool is_read;
    bool is_changed; // as a whole or in a part
} VariableFacts;

VariableFacts *find_variables(Arena *arena, const Program *program);

// These two are false for NULL.
static inline bool is_read(const Analysis *analysis, const Variable *variable) {
    return variable && analysis->variables[variable->id].is_read;
}

static inline bool is_changed(const Analysis *analysis, const Variable *variable) {
    return variable && analysis->variables[variable->id].is_changed;
}

// The expression whose value the variable has wherever it is read, or NULL.
const Node *definition_of(const VariableFacts *variables, const Variable *variable);

#endif
