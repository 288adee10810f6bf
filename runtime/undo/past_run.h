// A journal that has been read.
#ifndef URO_RUNTIME_UNDO_PAST_RUN_H
#define URO_RUNTIME_UNDO_PAST_RUN_H

#include "runtime/undo/store.h"

typedef struct PastStep PastStep;
struct PastStep {
    Record record;
    int64_t offset; // of its line
    // Appends to one file are taken back together, unless another kind of step lies between them.
    PastStep *first_append;
    bool is_settled; // of a first append: a later one has seen to it
};

// All zeros but for `file` is a closed one.
typedef struct {
    int file; // locked; or -1
    JournalState state;
    Record run;
    PastStep *steps;
    int64_t count;
    char *bytes;
} PastRun;

// Returns 0, an errno value or a JournalFault. It must be closed even after a failure.
int urt_past_run_open(PastRun *past, const Store *store, const char *name, bool to_change);
void urt_past_run_close(PastRun *past);

#endif
