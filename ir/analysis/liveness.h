// Whether a value that is read from a variable, or from a part of one, is ever needed there again.
#ifndef URO_IR_ANALYSIS_LIVENESS_H
#define URO_IR_ANALYSIS_LIVENESS_H

#include "ir/analysis/paths.h"

typedef struct Liveness Liveness;

const Liveness *find_liveness(const Analysis *analysis);

// NULL for the top of a tree.
const Node *parent_of(const Liveness *liveness, const Node *node);

bool is_changed_in(const Liveness *liveness, const Node *node, const Variable *variable);

typedef struct {
    Move move;          // MOVE_NONE unless this is the last use
    const Node *reader; // then what needs the value, if that is one node
} LastUse;

// `read` has that path, which is steady. A run-time error is no use: it ends the run, and a session
// then goes back to values that it has kept itself.
LastUse find_last_use(const Liveness *liveness, const Node *read, const Path *path);

#endif
