// What the queries and the commands keep for one context. It comes from malloc, and is a resource
// of the context.
#ifndef URO_RUNTIME_FILES_STATE_H
#define URO_RUNTIME_FILES_STATE_H

#include "runtime/files/location.h"
#include "runtime/files/memory.h"
#include "runtime/files/plan.h"

// `location`, or a directory that `inside` has entered.
typedef struct WorkingDirectory WorkingDirectory;
struct WorkingDirectory {
    WorkingDirectory *outer;
    int descriptor;    // -1 if it was entered in a dry run's plan
    Planned *planned;  // once there is a plan
    uint64_t identity; // no other of this run has the same
    char path[];       // from `location`
};

enum { MAX_WARNED_SITES = 32 };

struct Files {
    Resource resource;
    Context *context;
    char *location, *first_location;
    WorkingDirectory *here; // the innermost
    uint64_t entered_count, command_count;
    Plan *plan;              // made by a dry run's first command; see dry_run.h
    struct Journal *journal; // made by the first change; see undo/journal.h
    Site warned_sites[MAX_WARNED_SITES];
    int warned_count;
    struct Walk *walks; // those that are open, the newest first
    Memory memory;
    bool prints_to_terminal;
    bool has_passed_over_program; // in a dry run
    struct OddName *odd_names;    // see escape.h
};

Files *urt_files_state(Context *context);

// Whether this is the first time that the present place of the script has something to warn of.
bool urt_files_may_warn(Files *files);

// Raises "cannot ACTION "PATH": REASON".
__attribute__((noreturn, cold)) void urt_files_fail(Context *context, const char *action, Text path,
                                                    int error);

#endif
