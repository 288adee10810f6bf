// The parts that a line must hold to pass a filter, for the reader's prefilter.
#ifndef URO_IR_ANALYSIS_REQUIRED_PARTS_H
#define URO_IR_ANALYSIS_REQUIRED_PARTS_H

#include "ir/analysis/analysis.h"
#include "ir/analysis/log.h"

enum { MAX_REQUIRED_PARTS = 8 };

// A literal, or else a node that has one value for as long as the lines are read.
typedef struct {
    Text literal;
    const Node *node;
} RequiredPart;

typedef struct {
    RequiredPart parts[MAX_REQUIRED_PARTS];
    int count;
    const char *obstacle; // why there are none; NULL if the filter does not read lines at all
} RequiredParts;

// For a `where`, or a loop whose body is one `if`.
RequiredParts find_required_parts(const Analysis *analysis, const Node *filter);

// Whether the reader is to look for them, with a remark on why not.
bool takes_prefilter(OptimisationLog *log, const Node *filter, const RequiredParts *required);

#endif
