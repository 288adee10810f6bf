// Whether what is on the disk is still what a journal speaks of.
#ifndef URO_RUNTIME_UNDO_LIKENESS_H
#define URO_RUNTIME_UNDO_LIKENESS_H

#include "runtime/files/place.h"
#include "runtime/undo/record.h"

// A file is known by its size and its time, since a move to another file system and back gives it
// another inode. A directory's time changes with its entries, so either that or its inode will do.
bool urt_is_unchanged(const Place *place, Identity identity);

// A hash of all paths in a tree, with the size and time of each file. Returns as an action does.
int urt_tree_digest(Command *command, const Parent *top, int64_t *digest);

// Whether all that is in `part` is in `whole` too, with the same bytes.
bool urt_is_part_of(Command *command, const Parent *part, const Parent *whole);

#endif
