// What the queries keep for one context. It comes from malloc, and is a resource of the context.
#ifndef URO_RUNTIME_FILES_STATE_H
#define URO_RUNTIME_FILES_STATE_H

#include "runtime/files/location.h"
#include "runtime/files/memory.h"

// `location`, or a directory that `inside` has entered.
typedef struct Place Place;
struct Place {
    Place *outer;
    int descriptor;
    uint64_t identity; // no other place of this run has the same
    char path[];       // from `location`
};

struct Files {
    Resource resource;
    Context *context;
    char *location;
    Place *place; // the innermost
    uint64_t place_count;
    struct Walk *walks; // those that are open, the newest first
    Memory memory;
    bool prints_to_terminal;
    struct OddName *odd_names; // see escape.h
};

Files *urt_files_state(Context *context);

// Raises "cannot ACTION "PATH": REASON".
__attribute__((noreturn, cold)) void urt_files_fail(Context *context, const char *action, Text path,
                                                    int error);

#endif
