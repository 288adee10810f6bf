// A dry run's model of the file system: a tree that is read from the disk as far as it is looked
// at, and that commands change in place of the disk. So each meets what earlier ones would have
// left.
#ifndef URO_RUNTIME_FILES_PLAN_H
#define URO_RUNTIME_FILES_PLAN_H

#include <sys/stat.h>

#include "runtime/core/context.h"

typedef struct Plan Plan;

typedef struct Planned Planned;
struct Planned {
    struct stat status; // what would be new has device 0, and a number of its own
    Planned *parent;    // the root is its own
    char *origin;       // the path on disk that has its content, or NULL if it starts empty
    void *children;     // the names that have been looked at or changed
    bool is_read_only;  // a directory whose entries cannot be changed
    Planned *older;
};

// The context's model, with `wholelocation` brought up to date. May raise a run-time error.
Plan *urt_plan_resume(Context *context);
Planned *urt_plan_location(const Plan *plan);

// These return 0 or an errno value.

// One name, which is not followed if it is a link.
int urt_plan_find(Plan *plan, Planned *directory, const char *name, Planned **found);
// A path, with all its links followed.
int urt_plan_resolve(Plan *plan, Planned *from, Text path, Planned **found);
// Gives the name to `entry`, or frees it if that is NULL.
int urt_plan_set(Planned *directory, const char *name, Planned *entry);

// These return NULL if there is no memory.
Planned *urt_plan_new(Plan *plan, mode_t mode);
Planned *urt_plan_copy(Plan *plan, const Planned *original);

#endif
