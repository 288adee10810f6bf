// What the lowering of a script's baseline code leaves for the choice and the lowering of its hot
// parts. It follows from the tree alone, so a later process can make it again for cached code.
#ifndef URO_IR_TIERS_PLAN_H
#define URO_IR_TIERS_PLAN_H

#include "ir/lower/frame.h"
#include "runtime/host/spot.h"

// The SpotTable, which the baseline code defines.
#define SPOT_TABLE "uro_spots"

// A variable, or the state of a stream, at its place in a Block.
struct Kept {
    const Variable *variable;
    const Node *node;
    State state;
    int64_t offset;
    int write_count;  // of a state
    bool is_constant; // a state that is written once, with these words
    int64_t words[2];
};

// Memory in which baseline code keeps values, so that optimised code can take them over: the frame
// of one function, or the globals. What a loop inherits is what had its place before the loop
// began.
struct Block {
    ARRAY(Kept *) kept;
    int64_t size;
};

enum { NO_SPOT = -1 };

typedef struct {
    const Function *function; // that it is or lies in; NULL at the top of the script
    int parent;               // the loop or the function around it, or NO_SPOT
    int weight;               // what it pays for a turn or a call
    int size;                 // in nodes, with the loops in it; 0 for a function that is not called
    bool is_free;             // a function that cannot be called often, and does not pay
    ARRAY(int) callees;       // outside those loops

    // The rest is for a loop.
    const Node *node;
    Turn *turn;
    const Node *statement;
    const Block *block;
    int inherited_count;          // of the block's values
    int first_global, end_global; // those that it declares itself
    int64_t result_offset;        // in the block, for a `return`
} SpotPlan;

// The first spots are the program's functions, by id. A loop comes after its parent.
typedef struct TierPlan {
    ARRAY(SpotPlan) spots;
    Block globals;
    uint64_t layout;
} TierPlan;

// The table has as many rows again as there are spots. In these the drafts count their work.
static inline int row_of_draft(int spot_count, int spot) {
    return spot_count + spot;
}

typedef enum __attribute__((packed)) {
    CALLEE_STAYS_OUT, // it is called by way of its spot
    CALLEE_IS_COPIED,
    CALLEE_IS_REPLACED, // the copy serves all other callers too
} CalleeRole;

// One spot, and the functions that are optimised with it.
typedef struct HotPart {
    const TierPlan *plan;
    int spot;
    const CalleeRole *roles; // by function
    bool is_draft;           // it gets few passes, and gives way when the final code is ready
    const char *symbol;      // for its Replacements
} HotPart;

// A hot part's object has a list of these, which ends with NO_SPOT.
typedef struct {
    int64_t spot;
    void *code;
} Replacement;

#endif
