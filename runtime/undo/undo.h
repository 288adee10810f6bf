// `uro undo`. Both are bodies for `urt_run`, and print to the context's output.
#ifndef URO_RUNTIME_UNDO_UNDO_H
#define URO_RUNTIME_UNDO_UNDO_H

#include "runtime/core/context.h"

// Takes back the last run that has a journal, or in a dry run says how.
void urt_undo(Context *context);

// Prints a line for each journal, the newest first.
void urt_list_runs(Context *context);

#endif
