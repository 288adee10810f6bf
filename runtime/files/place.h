// A place is a name in an open directory, and what is there now. In a dry run the directory is one
// of the model, so the commands make the same checks either way. Results are those of action.h.
#ifndef URO_RUNTIME_FILES_PLACE_H
#define URO_RUNTIME_FILES_PLACE_H

#include "runtime/files/action.h"
#include "runtime/files/location.h"
#include "runtime/files/plan.h"

// All zeros is a closed place. One must be closed even if opening it failed.
typedef struct {
    Parent parent;
    Planned *planned_parent, *planned; // in a dry run
    bool exists;
    struct stat status; // of a link itself
} Place;

// The object of a command, which must exist.
int urt_place_open(Command *command, Text path, Place *place);
// A place that may be free. Missing directories on the way are made if `makes` is set, but never
// inside `source`, which may be NULL.
int urt_place_open_in(Command *command, Text directory, const char *name, bool makes,
                      const Place *source, Place *place);
// Another name in the same directory. It borrows from `place`.
int urt_place_beside(Command *command, const Place *place, const char *name, Place *sibling);
// Reads again what is there.
int urt_place_look(Command *command, Place *place);
// Moves on to what a link leads to.
int urt_place_follow(Command *command, Place *place);
void urt_place_close(Place *place);

// Splits the path of an object. `name` has room for NAME_MAX + 1 bytes.
int urt_split_object(Text path, Text *directory, char *name);

// The directory that holds the place.
int urt_place_parent_status(const Place *place, struct stat *status);
// Whether names can be added to that directory and taken from it.
int urt_place_check_writable(const Place *place);
// Whether `outer` is a directory with `inner` somewhere below it.
bool urt_place_holds(const Place *outer, const Place *inner);
bool urt_place_holds_location(const Command *command, const Place *outer);
// Whether the two are one file, or one is a link that leads to the other.
bool urt_place_is_alias(Command *command, const Place *left, const Place *right);

// Whether it is the user's home directory, or one above that.
bool urt_place_holds_home(Command *command, const Place *outer);

// Neither of these follows a link.
int urt_place_set_mode(const Place *place, mode_t mode);
int urt_place_set_time(const Place *place, bool is_access, struct timespec time);

// Makes an empty directory there.
int urt_place_make_directory(Command *command, const Place *place);

// Claims each of the objects that exists. See `Command`.
void urt_claim_all(Command *command, const List *paths);

#endif
