// Whether a file keeps its extension after the new name that a command gives it.
#ifndef URO_FRONTEND_CHECK_NEW_NAME_H
#define URO_FRONTEND_CHECK_NEW_NAME_H

#include "frontend/check/checker.h"

// The constant for a command's parameter `extension`. `names` is its list of new names.
Node *extension_rule(Checker *checker, const Syntax *command, const Node *names);

// Gives those constants their values. Needs the whole script, with its functions.
void choose_extension_rules(Checker *checker);

#endif
