// Taking one step of a journal back.
#ifndef URO_RUNTIME_UNDO_REVERSE_H
#define URO_RUNTIME_UNDO_REVERSE_H

#include "runtime/files/place.h"
#include "runtime/undo/past_run.h"

// Logs what it does, or reports why it cannot, and returns that result. `is_in_doubt` says that a
// kill may have come before the step, or after it was taken back.
int urt_reverse_step(Command *command, PastStep *step, bool is_in_doubt);

// What reverse_append.c shares with that.
enum { NOTHING_TO_DO = -300 };
int urt_reverse_append(Command *command, const PastStep *step, Place *file, bool is_in_doubt);

// The path from the location if it lies below that, and else the path as it is.
Text urt_shown_path(const Command *command, const char *path);

#endif
