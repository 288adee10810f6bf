// From one type to another: the pyramid, literals that adapt, and the type that values share.
#ifndef URO_FRONTEND_CHECK_CAST_H
#define URO_FRONTEND_CHECK_CAST_H

#include "frontend/check/checker.h"

// ---- cast.c

enum { NO_CAST = -1, ADAPT_COST = 1, STEP_COST = 4 };

// How far `target` is from the value: 0 for its own type, or NO_CAST.
int cast_cost(Checker *checker, const Node *value, const Type *target);
int type_distance(Checker *checker, const Type *from, const Type *to);
int element_distance(Checker *checker, const Type *from, const Type *to);

// The next type on the way from `from` to `to`, or NULL at the bottom.
const Type *step_toward(Checker *checker, const Type *from, const Type *to);

// Wraps `value` in one cast per step down the pyramid. Returns NULL if `target` is not below it.
Node *coerce(Checker *checker, Node *value, const Type *target);
Node *coerce_element(Checker *checker, Node *value, const Type *element);

// For missing.c, whose casts need no rule of the pyramid.
Node *new_cast(Checker *checker, Cast cast, Node *value, const Type *type);

// Any value as Text, a list or an optional too.
Node *as_text(Checker *checker, Node *value);

// Makes the Integer that a count is computed as the Number that a script sees.
Node *widen_count(Checker *checker, Node *count);
Node *value_of_member(Checker *checker, Node *member);

// For a variant that is known to hold `type`, or one of its members.
Node *narrow_to(Checker *checker, Node *variant, const Type *type);

// ---- adapt.c

int adaptation_cost(Checker *checker, const Node *literal, const Type *target);
Node *adapt(Checker *checker, Node *literal, const Type *target);

// For a constant expression that is no literal.
bool adapts_as_real(const Node *value, const Type *target);
Node *adapt_as_real(Checker *checker, Node *value);

// ---- unify.c

// The first type that all the values cast to, or NULL.
const Type *common_type(Checker *checker, Nodes values);

// Casts the values to their common type, or reports that they have none and returns false.
bool unify(Checker *checker, Nodes values, Span span);

// The same for the parts of a literal, which may yet be wanted as members of a variant.
bool unify_or_mix(Checker *checker, Nodes values, Span span);
void settle_mixture(Checker *checker, const Node *literal);
void refuse_mixtures(Checker *checker);

// ---- require.c

// `role` completes "... must be a Number".
Node *require(Checker *checker, Node *value, const Type *target, const char *role);
Node *require_kind(Checker *checker, Node *value, TypeKind kind, const char *role);

Node *require_list(Checker *checker, Node *value, const char *role);

// A list stays as it is, and anything else becomes a list of texts.
Node *as_list(Checker *checker, Node *value);
void hint_conversion(Checker *checker, const Type *from, const Type *to);

// "a Number", "an Integer"
const char *a_type(Checker *checker, const Type *type);

#endif
