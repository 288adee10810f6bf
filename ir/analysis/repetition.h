// Which functions may be called any number of times.
#ifndef URO_IR_ANALYSIS_REPETITION_H
#define URO_IR_ANALYSIS_REPETITION_H

#include "ir/analysis/analysis.h"

// By function. The others are called only by the straight code at the top of the script.
bool *find_repeated_functions(const Analysis *analysis);

#endif
