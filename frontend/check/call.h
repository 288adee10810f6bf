// Names, calls and fields, and the built-ins that they may refer to.
#ifndef URO_FRONTEND_CHECK_CALL_H
#define URO_FRONTEND_CHECK_CALL_H

#include "frontend/check/checker.h"

// ---- call.c

Node *check_name(Checker *checker, const Syntax *syntax);
Node *check_call(Checker *checker, const Syntax *syntax);
Node *check_field(Checker *checker, const Syntax *syntax);

Node *call_named_builtin(Checker *checker, const Syntax *syntax, Nodes arguments);

// Returns NULL if the value has no such field.
Node *try_field(Checker *checker, Node *receiver, const Syntax *syntax);

// ---- overload.c

Overloads overloads_of(Checker *checker, const Name *name);

// Returns NULL if no row takes these arguments.
Node *try_builtin(Checker *checker, const char *name, Nodes arguments, Span span);
Node *call_builtin(Checker *checker, const char *name, Nodes arguments, Span span);

// ---- form.c

// Returns NULL if the form leaves these arguments to the other rows of its name.
Node *apply_form(Checker *checker, const Builtin *builtin, Nodes arguments, Span span);

#endif
