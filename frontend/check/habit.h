// What people write who come from Python, JavaScript, awk, the shell, C or SQL, and the Uro form
// for it. These are hints for errors. frontend/parse/habit.c has those for errors of syntax.
#ifndef URO_FRONTEND_CHECK_HABIT_H
#define URO_FRONTEND_CHECK_HABIT_H

#include "frontend/check/checker.h"

// Each returns NULL if it knows no such habit.

// For a function, a method or a field that Uro does not have.
const char *habit_of_function(const Name *name);
// For a word that is no variable, and that may stand before a `=`.
const char *habit_of_word(const Name *name, bool names_option);
// For arguments that the built-in of this name does not take.
const char *habit_of_call(const Name *name, Nodes arguments);
const char *habit_of_operator(Operator operation, const Type *left, const Type *right);

// Reports and returns true for `"{} left".format(n)` and `format(".2f", x)`.
bool refuse_format_as_template(Checker *checker, const Syntax *call, Nodes arguments);

// Reports and returns true if a value that is no Logic stands beside `^`, `&`, `|` or `||`.
bool refuse_bit_operator(Checker *checker, const Node *value);

// Reports and returns true for `l[1:3]`, `l[1..3]` and `point["x"]`.
bool refuse_position(Checker *checker, const Node *list, const Syntax *position);

#endif
