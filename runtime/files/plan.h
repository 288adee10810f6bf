// A dry run's model of the file system: a tree that is read from the disk as far as it is looked
// at, and that commands change in place of the disk. So each meets what earlier ones would have
// left.
#ifndef URO_RUNTIME_FILES_PLAN_H
#define URO_RUNTIME_FILES_PLAN_H

#include <limits.h>
#include <sys/stat.h>
#include <sys/types.h>

#include "runtime/files/walk_listing.h"

typedef struct Plan Plan;

typedef struct Planned Planned;
struct Planned {
    struct stat status; // what would be new has device 0, and a number of its own
    Planned *parent;    // the root is its own
    char *origin;       // the path on disk that has its content, or NULL if it starts empty
    char *added;        // what would be written after that content
    size_t added_length;
    void *children;    // the names that have been looked at or changed
    bool is_read_only; // a directory whose entries cannot be changed
    bool is_changed;   // it, or something below it, is not as on the disk
    Planned *older;
};

// NULL if there is no memory. Closing NULL does nothing.
Plan *urt_plan_open(void);
void urt_plan_close(Plan *plan);

// These return 0 or an errno value.

// One name, which is not followed if it is a link.
int urt_plan_find(Plan *plan, Planned *directory, const char *name, Planned **found);
// A path, with all its links followed.
int urt_plan_resolve(Plan *plan, Planned *from, Text path, Planned **found);
// A path whose last part is not followed. `from` may be NULL if it is absolute.
int urt_plan_look(Plan *plan, Planned *from, Text path, Planned **found);
int urt_plan_list(Planned *directory, Listing *listing, bool with_files);
int urt_plan_append(Planned *file, Text bytes);
// Gives the name to `entry`, or frees it if that is NULL.
int urt_plan_set(Planned *directory, const char *name, Planned *entry);

// To be called after a change to the entry's `status`.
void urt_plan_mark_changed(Planned *entry);

// As `readlink`.
ssize_t urt_plan_read_link(const Planned *link, char target[PATH_MAX]);
// As `open` for reading: a descriptor of the entry's content, or -1 and errno.
int urt_plan_open_file(const Planned *file, int flags);

// These return NULL if there is no memory.
Planned *urt_plan_new(Plan *plan, mode_t mode);
Planned *urt_plan_copy(Plan *plan, const Planned *original);

#endif
