// From the tree as it was checked to the tree that is lowered.
#ifndef URO_IR_REWRITE_REWRITE_H
#define URO_IR_REWRITE_REWRITE_H

#include "ir/analysis/log.h"

// Gives a rewritten copy, and leaves the checked program as it is. The two share their types and
// their variables, and a function has the same id in both. In the copy no node stands twice.
const Program *rewrite_program(const Program *checked, OptimisationLog *log);

#endif
