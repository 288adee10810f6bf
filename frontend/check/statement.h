// Statements, blocks and loops.
#ifndef URO_FRONTEND_CHECK_STATEMENT_H
#define URO_FRONTEND_CHECK_STATEMENT_H

#include "frontend/check/checker.h"

// ---- statement.c

Node *check_statement(Checker *checker, const Syntax *syntax);
Node *check_block(Checker *checker, const Syntax *syntax);

// A statement that raises a run-time error if the condition holds.
Node *failure_if(Checker *checker, Node *condition, const char *message, Span span);

// Whether it declares a function or a type, and so is no statement.
bool is_declaration(const Syntax *syntax);

// Checks a body in which, outside any loop, `this` is "" and `index` is 0.
Node *check_outermost(Checker *checker, const Syntax *syntax);

// ---- loop.c

Node *check_inside(Checker *checker, const Syntax *syntax);
Node *check_repeat(Checker *checker, const Syntax *syntax);
Node *check_for(Checker *checker, const Syntax *syntax);
Node *check_while(Checker *checker, const Syntax *syntax);
Node *check_jump(Checker *checker, const Syntax *syntax);

#endif
