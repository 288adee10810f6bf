// A path is a variable with the fields, elements, entries and members that lead to a part of it.
#ifndef URO_IR_ANALYSIS_PATHS_H
#define URO_IR_ANALYSIS_PATHS_H

#include "ir/analysis/analysis.h"

enum { MAX_PATH_DEPTH = 8 };

typedef struct {
    const Variable *root;
    bool is_place;
    int depth;
    const Node *steps[MAX_PATH_DEPTH]; // from the root on; a FIND counts as a LOOKUP
} Path;

// Returns false if the node is none, or too long a one.
bool read_path(const Node *node, Path *path);

// The path to the value that a NODE_FIND finds.
bool read_found_path(const Node *find, Path *path);

// The position or the key of a step, or NULL.
static inline const Node *position_in(const Node *step) {
    return step->operands.count > 1 ? operand(step, 1) : NULL;
}

bool has_positions(const Path *path);
bool positions_mention(const Path *path, const Variable *variable);

// Whether its positions give the same again, and nothing else, while their variables stay the same.
bool is_steady(const Analysis *analysis, const Path *path);

// Whether `part` is written as `whole`, or as a part of that.
bool begins_with(const Path *part, const Path *whole);

// False only if neither can be, or be inside, the other.
bool may_overlap(const Path *one, const Path *other);

// Whether a key of the type may differ from itself, as a Real that is not a number does.
static inline bool may_differ_from_itself(const Type *key) {
    return type_mentions(key, TYPE_REAL) || type_mentions(key, TYPE_COMPLEX);
}

#endif
