// One error for a function whose result type was left out.
#ifndef URO_FRONTEND_CHECK_MISSING_RESULT_H
#define URO_FRONTEND_CHECK_MISSING_RESULT_H

#include "frontend/check/checker.h"

// Sets `lacks_result` for the functions of the script, before any call of them is checked.
void note_missing_results(Checker *checker, const Syntax *script);
Node *check_return_once(Checker *checker, const Syntax *syntax);

#endif
