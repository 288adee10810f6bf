// `~/` at the start of a path that the script has written as a literal.
#ifndef URO_FRONTEND_CHECK_HOME_H
#define URO_FRONTEND_CHECK_HOME_H

#include "frontend/check/checker.h"

// ---- home.c

// Needs the whole script, since a later statement may give a variable another value.
void expand_home(Checker *checker);

// ---- origin.c

// Where the start of a text may come from. A list, a map or a record has those of its parts.
typedef enum {
    FROM_HOME = 1 << 0,    // a literal that begins with `~/`
    FROM_TILDE = 1 << 1,   // the literal `~`
    FROM_EMPTY = 1 << 2,   // the literal without characters, so what is joined to it comes first
    FROM_OUTSIDE = 1 << 3, // anything but a literal
} Origin;

// An operand whose value a variable gets.
typedef struct {
    Node **slot;
    bool has_run; // in an earlier entry of a session
} Source;

typedef struct Flow Flow;
struct Flow {
    unsigned origins;
    const Node *node;      // NULL for a variable
    ARRAY(Flow *) users;   // what takes its value over
    ARRAY(Source) sources; // of a variable
    unsigned expanded;     // the origins that home.c has followed into a variable
};

typedef struct {
    Arena *arena;
    Flow *nodes; // by id, for the nodes that there were
    Flow *variables;
    int node_count;
    bool has_run; // the tree that is being read
} Flows;

Flows find_origins(Checker *checker, Arena *arena);

// Whether the operand's value, or a part of it, may be the start of the node's.
bool passes_on(const Node *node, int position);

// Whether a literal `/` follows the first piece of the join, which so is a directory.
bool joins_below(const Node *join);

#endif
