// What a script sees of files: the disk, or from a dry run's first command on, that run's plan. So
// listings, properties and `inside` meet what earlier commands would have left.
#ifndef URO_RUNTIME_FILES_DRY_RUN_H
#define URO_RUNTIME_FILES_DRY_RUN_H

#include "runtime/files/state.h"

// Makes the plan if there is none yet. May raise a run-time error.
Plan *urt_need_plan(Files *files);

// An O_PATH descriptor for the caller to close, or else -1 and a directory of the plan.
typedef struct {
    int descriptor;
    Planned *planned;
} OpenDirectory;

// These take paths from `wholelocation`, and return 0 or an errno value.
int urt_open_directory(const Files *files, Text path, OpenDirectory *opened);
int urt_directory_is_empty(const Files *files, Text path, bool *is_empty);

int urt_planned_facts(Plan *plan, Planned *from, Text path, Facts *facts);

#endif
