// Whether a hot loop is worth a speculative version beside its general one.
#ifndef URO_IR_ANALYSIS_VERSIONING_H
#define URO_IR_ANALYSIS_VERSIONING_H

#include "ir/analysis/analysis.h"

typedef struct {
    const char *obstacle; // NULL if it is worth it
    // The Numbers from outside that the loop reads, to be guarded before it.
    ARRAY(const Variable *) guarded;
    // The operators that stay in decimal arithmetic, as each may have many places.
    ARRAY(const Node *) decimal_operators;
} VersioningPlan;

VersioningPlan plan_versioning(const Analysis *analysis, const Node *loop);

// Vectors of one field of many records have to be gathered and scattered, which costs more than it
// gains. LLVM can still pair the fields of one record.
bool reaches_into_records(const Node *loop);

#endif
