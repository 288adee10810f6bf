// What baseline code shares with the compiler that watches it. A spot is a function or a loop that
// may prove hot. It pays for each call or turn from its credit, and asks here when that is used up.
#ifndef URO_RUNTIME_HOST_SPOT_H
#define URO_RUNTIME_HOST_SPOT_H

#include "runtime/core/value.h"

typedef struct Spot Spot;
typedef struct Watcher Watcher;

struct Watcher {
    // Returns the spot's optimised code, or else gives it new credit and returns NULL. If it is
    // urgent, the run waits for that code.
    void *(*notice)(Watcher *watcher, Spot *spot, bool is_urgent);
};

struct Spot {
    // Runs on several threads may overwrite each other's payments, which only delays a switch.
    _Atomic int64_t credit;
    _Atomic(void *) code; // a function's best so far, by which it is called; a loop's optimised one
    Watcher *watcher;
};

typedef struct {
    int64_t count;   // of rows
    uint64_t layout; // a hash of where the baseline code keeps its values
    Spot spots[];
} SpotTable;

typedef enum { LOOP_GOES_ON, LOOP_HAS_ENDED, LOOP_HAS_RETURNED } LoopOutcome;

// Does all the turns that are left of a loop, whose values are in the baseline code's `block`.
typedef int64_t RestOfLoop(Context *context, void *block, int64_t depth);

// Returns a LoopOutcome.
int64_t urt_spot_turn(Context *context, void *block, int64_t depth, Spot *spot);

// For a function, and for a draft of optimised code. Returns the code that replaces it, or NULL.
// `context` is NULL unless it may recurse.
void *urt_spot_call(const Context *context, Spot *spot);

#endif
