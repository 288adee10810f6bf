// Has a test of one dictionary column computed once for each of its values.
#ifndef URO_IR_BATCH_SHARED_TESTS_H
#define URO_IR_BATCH_SHARED_TESTS_H

#include "ir/analysis/analysis.h"
#include "ir/batch/plan.h"

// Gives a copy of the program in which each such test first looks for its answer, or NULL if there
// is none. Sets how many tests each input has. For each input that has any, in their order, the
// expression takes one more parameter: the address of the Answers for the row's value.
const Program *share_tests(const Analysis *analysis, const ColumnFormat *formats,
                           int64_t *test_counts);

typedef struct {
    const Variable *answers; // that parameter, or NULL if the node is no shared test
    int64_t position;        // among the Answers
} SharedTest;

SharedTest shared_test_of(const Node *node);

#endif
