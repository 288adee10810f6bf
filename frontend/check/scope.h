// What a name means, and the errors for one that means nothing.
#ifndef URO_FRONTEND_CHECK_SCOPE_H
#define URO_FRONTEND_CHECK_SCOPE_H

#include "frontend/check/checker.h"

// ---- scope.c

const Name *name_of(Checker *checker, const char *text);
Meaning *meaning_of(Checker *checker, const Name *name);

// Returns what `close_scope` needs to go back to the scope outside.
int open_scope(Checker *checker);
void close_scope(Checker *checker, int outer);

// Makes a variable that no name refers to yet.
Variable *new_variable(Checker *checker, const Name *name, const Type *type, Span span);
Variable *temporary(Checker *checker, const char *name, const Node *value);
void bind_name(Checker *checker, const Name *name, Variable *variable);
Variable *declare(Checker *checker, const Name *name, const Type *type, Span span);
Variable *find_variable(Checker *checker, const Name *name);
bool is_in_this_scope(const Checker *checker, const Variable *variable);
Node *read_this(Checker *checker, Span span);

// ---- suggest.c

Node *refuse_unknown_name(Checker *checker, const Syntax *syntax);
Node *refuse_unknown_function(Checker *checker, const Syntax *syntax);
Node *refuse_unknown_field(Checker *checker, const Syntax *syntax, const Type *receiver);
Node *refuse_unknown_type(Checker *checker, const Syntax *syntax);

#endif
