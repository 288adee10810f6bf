// The three ways in which something comes to be at a place. None replaces anything: with `force`,
// what is in the way goes to the trash at the last moment, and comes back if that was in vain.
// Each sets `has_replaced` in the action. Results are those of action.h.
#ifndef URO_RUNTIME_FILES_TRANSFER_H
#define URO_RUNTIME_FILES_TRANSFER_H

#include "runtime/files/place.h"

// `kind` is S_IFREG or S_IFDIR.
int urt_transfer_create(Command *command, mode_t kind, Place *target, Action *action);
int urt_transfer_copy(Command *command, const Place *source, Place *target, Action *action);
int urt_transfer_move(Command *command, const Place *source, Place *target, Action *action);

// Moves what is at the place to the trash.
int urt_transfer_to_trash(Command *command, const Place *place);

// The name that `source` is to get, given the one in the script. `name` has NAME_MAX + 1 bytes.
int urt_new_name(const Place *source, Text given, char *name);

#endif
