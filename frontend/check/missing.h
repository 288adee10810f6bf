// Missing values. A cell is an optional that opens itself. In the argument of a list operation it
// does so as SQL's null does: the expression around it is computed only if it has a value, and is a
// cell too. Anywhere else a missing value is a run-time error.
//
// `check_expression` opens each cell, so the rest of the checker sees plain values.
#ifndef URO_FRONTEND_CHECK_MISSING_H
#define URO_FRONTEND_CHECK_MISSING_H

#include "frontend/check/checker.h"

// The cells among the operands of one expression, each a NODE_LET that lacks its body.
typedef struct Lift {
    Nodes cells;
} Lift;

// Any other type is given back.
static inline const Type *cell_member(const Type *type) {
    return type->is_cell ? part_type(type, 0) : type;
}

// These three give any other node back. The first is `hoist` in the Lift of the expression that is
// being checked, or else `needed`.
Node *open_cell(Checker *checker, Node *cell);
Node *hoist(Checker *checker, Lift *lift, Node *cell);
Node *needed(Checker *checker, Node *cell);

// Makes `value` missing where a cell that was hoisted is.
Node *close_lift(Checker *checker, const Lift *lift, Node *value);

// The cell that a node was opened from, for something that takes a missing value as it is. Any
// other node is given back.
Node *unopened(Node *value);

// A `T?` as a cell. Any other node is given back.
Node *as_cell(Checker *checker, Node *optional);
Node *recast_cell(Checker *checker, Node *cell, const Type *target);

Node *require_logic_or_missing(Checker *checker, Node *value, const char *role);
// For a Logic or a cell of one.
Node *is_true(Checker *checker, Node *logic);
// `kind` is NODE_AND or NODE_OR.
Node *join_three_values(Checker *checker, NodeKind kind, Node *left, Node *right, Span span);

#endif
