// Expressions and their operators.
#ifndef URO_FRONTEND_CHECK_EXPRESSION_H
#define URO_FRONTEND_CHECK_EXPRESSION_H

#include "frontend/check/checker.h"

// ---- expression.c

// `check_any` gives whatever it is. `check_optional` gives an error for a call that has no value,
// and `check_expression` also opens a cell.
Node *check_expression(Checker *checker, const Syntax *syntax);
Node *check_optional(Checker *checker, const Syntax *syntax);
Node *check_any(Checker *checker, const Syntax *syntax);
Node *check_condition(Checker *checker, const Syntax *syntax);
// The condition of a `where`, which is false where it would be missing.
Node *check_filter(Checker *checker, const Syntax *syntax);
Nodes check_children(Checker *checker, const Syntax *syntax);

// ---- arithmetic.c

Node *check_sum(Checker *checker, const Syntax *syntax);
Node *check_negate(Checker *checker, const Syntax *syntax);
Node *apply_operator(Checker *checker, Operator operation, Node *left, Node *right, Span focus);
Node *join_texts(Checker *checker, Nodes pieces, Span span);

// ---- comparison.c

Node *compare(Checker *checker, Operator operation, Node *left, Node *right, Span focus);
Node *check_between(Checker *checker, const Syntax *syntax);
Node *check_in(Checker *checker, const Syntax *syntax);
Node *contains(Checker *checker, Node *list, Node *value, Span span);

Node *check_like(Checker *checker, const Syntax *syntax);

// ---- variant.c

bool is_none(const Name *name);
Node *none_constant(Checker *checker, Span span);
Node *holds_member(Checker *checker, Node *variant, int member, Span span);
Node *check_type_test(Checker *checker, const Syntax *syntax);

// The name of the value's type, or of the member that a variant holds.
Node *name_of_type(Checker *checker, Node *value, Span span);
Node *check_otherwise(Checker *checker, const Syntax *syntax);

// Returns NULL unless one side is `none`.
Node *try_test_for_none(Checker *checker, Operator operation, Node *left, Node *right, Span focus);

#endif
