// A command's way to the trash: with its checks, its journal and its dry run. Results are those of
// action.h.
#ifndef URO_RUNTIME_FILES_DISCARD_H
#define URO_RUNTIME_FILES_DISCARD_H

#include "runtime/files/place.h"
#include "runtime/files/trash.h"

// Refuses a directory that holds the script's location or the home directory.
int urt_check_removable(Command *command, const Place *place);
// Foretells the result of `urt_discard`.
int urt_check_trash(Command *command, const Place *place);

// Moves what is at the place to the trash. `receipt` may be NULL.
int urt_discard(Command *command, const Place *place, TrashReceipt *receipt);
// The same in a real run, for a place whose note in the trash is reserved and synced. The note is
// cancelled if this fails.
int urt_discard_reserved(Command *command, const Place *place, const TrashReceipt *receipt);

#endif
