// The ways in which something comes to be at a place. None replaces anything: with `force`,
// what is in the way goes to the trash at the last moment, and comes back if that was in vain.
// With `keeps_both` the target moves on to a free name. Each says in the action which it did, and
// notes its steps in the journal. Results are those of action.h.
#ifndef URO_RUNTIME_FILES_TRANSFER_H
#define URO_RUNTIME_FILES_TRANSFER_H

#include "runtime/files/discard.h"

// `kind` is S_IFREG or S_IFDIR.
int urt_transfer_create(Command *command, mode_t kind, Place *target, Action *action);
int urt_transfer_write(Command *command, Text content, Place *target, Action *action);
int urt_transfer_copy(Command *command, const Place *source, Place *target, Action *action);
int urt_transfer_move(Command *command, const Place *source, Place *target, Action *action);

#endif
