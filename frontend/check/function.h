// The script's own functions, function values, and functions of C.
#ifndef URO_FRONTEND_CHECK_FUNCTION_H
#define URO_FRONTEND_CHECK_FUNCTION_H

#include "frontend/check/checker.h"

// ---- function.c

// Reports and returns false if the script has given the name to a function or a type already.
bool claim_name(Checker *checker, const Syntax *declaration);
void declare_functions(Checker *checker, const Syntax *script);
// `first` is the id of the first function that `script` declares, and `block` has its statements.
void check_functions(Checker *checker, const Syntax *script, const Node *block, int first);
void check_bodies(Checker *checker, const Syntax *script, int first);
Node *call_function(Checker *checker, Function *function, Nodes arguments, Span span);
Function *declare_function(Checker *checker, const Syntax *syntax);
void require_return(Checker *checker, const Function *function);
Node *check_return(Checker *checker, const Syntax *syntax);

// Whether control can reach the end of the statement.
bool falls_through(const Node *statement);

// ---- closure.c

Node *check_lambda(Checker *checker, const Syntax *syntax);
Node *function_as_value(Checker *checker, Function *function, Span span);
Node *apply_function(Checker *checker, Node *callee, Nodes arguments, Span span);

// ---- foreign.c

// NULL if C has no numeric type of this name.
const CType *c_type_named(const Name *name);

// A type in the signature of a C function, as the script sees it.
const Type *resolve_c_type(Checker *checker, const Syntax *syntax, const CType **c_type);
Foreign *declare_foreign(Checker *checker, const Syntax *syntax);

// Reports the parameters and the result that cannot cross.
void check_border(Checker *checker, const Function *function, const Syntax *syntax);

// The parameter's type, except that an integer of C takes an Integer or a Number as it comes.
const Type *type_to_pass(Checker *checker, const Function *function, int position,
                         const Node *argument);
void check_exports(Checker *checker);

#endif
