// The text of `uro explain`.
#ifndef URO_IR_ANALYSIS_EXPLAIN_H
#define URO_IR_ANALYSIS_EXPLAIN_H

#include "ir/analysis/log.h"

// Lists each loop and chain of the program as it was checked, with the remarks that lie in it.
const char *explain_program(const OptimisationLog *log, const Program *program);

#endif
