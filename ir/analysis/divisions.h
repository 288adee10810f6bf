// Which divisions a script means to be exact. One that tests `n % 2` before `n / 2`, or divides
// `n - n % 10` by 10, does.
#ifndef URO_IR_ANALYSIS_DIVISIONS_H
#define URO_IR_ANALYSIS_DIVISIONS_H

#include "ir/analysis/analysis.h"

typedef struct Remainders Remainders;

const Remainders *find_remainders(const Analysis *analysis);
bool looks_exact(const Remainders *remainders, const Node *division);

#endif
