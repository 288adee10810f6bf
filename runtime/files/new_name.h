// The name that a file is to get. Each `name` has room for NAME_MAX + 1 bytes, and results are
// those of action.h.
#ifndef URO_RUNTIME_FILES_NEW_NAME_H
#define URO_RUNTIME_FILES_NEW_NAME_H

#include "runtime/files/place.h"

// From the one that the script gives.
int urt_new_name(Command *command, const Place *source, Text given, ExtensionRule rule, char *name);

// `a (2).txt` from `a.txt`.
int urt_numbered_name(const char *taken, bool is_directory, int number, char *name);

// Moves a target that is taken on to a numbered name that is free, or is that of `source`, which
// may be NULL. `action->is_directory` must be set, and its `copy_number` is.
int urt_find_free_name(Command *command, const Place *source, Place *target, Action *action);

#endif
