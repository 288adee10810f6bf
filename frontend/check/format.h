// Templates, and the formats of numbers and texts.
#ifndef URO_FRONTEND_CHECK_FORMAT_H
#define URO_FRONTEND_CHECK_FORMAT_H

#include "frontend/check/checker.h"

Node *check_template(Checker *checker, const Syntax *syntax);

// Checks and compiles the format of a call of `format`, if that is constant. Gives any other call
// back.
Node *compile_format(Checker *checker, Node *call);

#endif
