// Liveness is found on demand, for one read at a time. The search climbs from the read to the top
// of its tree, and at each level follows what may run next, until every way on has replaced the
// value or left its variable. One that reads it first keeps it live.
//
// The nodes are numbered in order, so a subtree that does not name the variable is passed over in
// one step. A search has a limit on its steps, which keeps the whole linear.
#include "ir/analysis/liveness.h"

#include "ir/analysis/effects.h"
#include "ir/analysis/variables.h"

enum { MAX_STEPS = 1000 };

typedef struct {
    const Node *parent;
    int position;   // among its parent's operands
    int first, end; // the numbers of its subtree
} Spot;

typedef ARRAY(int) Numbers;

struct Liveness {
    const Analysis *analysis;
    Spot *spots;       // by node
    Numbers *mentions; // by variable, rising
    Numbers *changes;  // those of them that are places
    int count;
};

static void number_nodes(Liveness *liveness, const Node *node, const Node *parent, int position) {
    int first = liveness->count++;
    if (node->kind == NODE_VARIABLE)
        APPEND(liveness->analysis->arena, liveness->mentions[node->variable->id], first);
    if (node->kind == NODE_VARIABLE && node->is_place)
        APPEND(liveness->analysis->arena, liveness->changes[node->variable->id], first);
    for (int i = 0; i < node->operands.count; i++)
        number_nodes(liveness, operand(node, i), node, i);
    liveness->spots[node->id] = (Spot){parent, position, first, liveness->count};
}

const Liveness *find_liveness(const Analysis *analysis) {
    Arena *arena = analysis->arena;
    Liveness *liveness = NEW(arena, Liveness);
    *liveness = (Liveness){analysis, NEW_ARRAY(arena, Spot, analysis->program->node_count),
                           NEW_ARRAY(arena, Numbers, analysis->program->variable_count),
                           NEW_ARRAY(arena, Numbers, analysis->program->variable_count), 0};
    Nodes trees = trees_of(arena, analysis->program);
    FOR_EACH (tree, trees)
        number_nodes(liveness, *tree, NULL, 0);
    return liveness;
}

const Node *parent_of(const Liveness *liveness, const Node *node) {
    return liveness->spots[node->id].parent;
}

static bool holds_one_of(const Liveness *liveness, const Node *node, const Numbers *mentions) {
    const Spot *spot = &liveness->spots[node->id];
    int low = 0;
    for (int high = mentions->count; low < high;) {
        int middle = (low + high) / 2;
        if (mentions->items[middle] < spot->first)
            low = middle + 1;
        else
            high = middle;
    }
    return low < mentions->count && mentions->items[low] < spot->end;
}

bool is_changed_in(const Liveness *liveness, const Node *node, const Variable *variable) {
    return holds_one_of(liveness, node, &liveness->changes[variable->id]);
}

// How control may leave a node while the value is still in its place. With none of them, it is
// dead.
enum { GOES_ON = 1 << 0, BREAKS = 1 << 1, CONTINUES = 1 << 2, IS_NEEDED = 1 << 3 };
typedef unsigned Ways;

typedef struct {
    const Liveness *liveness;
    const Analysis *analysis;
    const Node *read;
    const Path *path;
    bool has_positions;
    int steps_left;
    LastUse result;
} Search;

static bool matters(const Search *search, const Node *node) {
    const Liveness *liveness = search->liveness;
    return holds_one_of(liveness, node, &liveness->mentions[search->path->root->id]) ||
           (search->has_positions && changes_variables(search->analysis, node));
}

static bool needs(Search *search, const Node *node);

static bool positions_need(Search *search, const Path *path) {
    for (int i = 0; i < path->depth; i++)
        if (position_in(path->steps[i]) && needs(search, position_in(path->steps[i])))
            return true;
    return false;
}

// Once a position has changed, the same words no longer name the same part.
static bool touches(Search *search, const Node *node, const Path *path) {
    if (!may_overlap(search->path, path) &&
        !(path->is_place && positions_mention(search->path, path->root)))
        return false;
    search->result.reader = node;
    return true;
}

// Whether the node looks only at the size, the keys or the tag of its first operand.
static bool is_shallow(const Node *node) {
    return node->kind == NODE_COUNT || node->kind == NODE_IS ||
           (node->kind == NODE_FIND && !node->variable);
}

// Any mention counts here, even one that replaces the value.
static bool needs(Search *search, const Node *node) {
    if (--search->steps_left < 0)
        return true;
    if (!matters(search, node))
        return false;
    Path path;
    if (read_path(node, &path))
        return touches(search, node, &path) || positions_need(search, &path);
    bool is_above =
        is_shallow(node) && read_path(operand(node, 0), &path) && path.depth < search->path->depth;
    if (is_above && positions_need(search, &path))
        return true;
    for (int i = is_above; i < node->operands.count; i++)
        if (needs(search, operand(node, i)))
            return true;
    return false;
}

// The value of the assignment has been computed.
static Ways ways_of_store(Search *search, const Node *assignment) {
    const Node *place = operand(assignment, 0);
    Path path;
    if (!read_path(place, &path))
        return needs(search, place) ? IS_NEEDED : GOES_ON;
    if (begins_with(search->path, &path) &&
        !(has_positions(&path) && changes_variables(search->analysis, operand(assignment, 1))))
        return 0;
    return touches(search, place, &path) ? IS_NEEDED : GOES_ON;
}

static Ways ways_of_return(const Search *search) {
    return search->path->root->is_ref ? IS_NEEDED : 0;
}

static Ways ways_of(Search *search, const Node *node);

static Ways ways_of_statements(Search *search, const Node *block, int first, Ways ways) {
    for (int i = first; i < block->operands.count && ways & GOES_ON && !(ways & IS_NEEDED); i++)
        ways = (ways & ~GOES_ON) | ways_of(search, operand(block, i));
    return ways;
}

// From the operand `first` of an `if` on.
static Ways ways_of_branches(Search *search, const Node *node, int first) {
    int count = node->operands.count;
    Ways ways = count % 2 ? 0 : GOES_ON;
    for (int i = first; i < count && !(ways & IS_NEEDED); i++) {
        Ways own = ways_of(search, operand(node, i));
        ways |= i % 2 || i == count - 1 ? own : own & IS_NEEDED;
    }
    return ways;
}

static Ways ways_of(Search *search, const Node *node) {
    if (--search->steps_left < 0)
        return IS_NEEDED;
    if (!matters(search, node) &&
        !has_effect(search->analysis, node, EFFECT_BREAKS | EFFECT_CONTINUES | EFFECT_RETURNS))
        return GOES_ON;
    Path path;
    switch (node->kind) {
    case NODE_BLOCK:
        return ways_of_statements(search, node, 0, GOES_ON);
    case NODE_IF:
        return ways_of_branches(search, node, 0);
    case NODE_WHILE: // what any part of a loop uses may be looked at before its first turn
    case NODE_LOOP:
        if (has_effect(search->analysis, node, EFFECT_RETURNS) && ways_of_return(search))
            return IS_NEEDED;
        return needs(search, node) ? IS_NEEDED : GOES_ON;
    case NODE_BREAK:
        return BREAKS;
    case NODE_CONTINUE:
        return CONTINUES;
    case NODE_RETURN:
        return needs(search, node) ? IS_NEEDED : ways_of_return(search);
    case NODE_ASSIGN:
        if ((read_path(operand(node, 0), &path) && positions_need(search, &path)) ||
            needs(search, operand(node, 1)))
            return IS_NEEDED;
        return ways_of_store(search, node);
    default:
        return needs(search, node) ? IS_NEEDED : GOES_ON;
    }
}

// Whether an operand that has run may still point into a variable, or has yet to read it.
static bool stays_open(const Node *node) {
    if (node->is_place || is_stream(node))
        return true;
    switch (node->kind) {
    case NODE_VARIABLE:
    case NODE_FIELD:
    case NODE_INDEX:
    case NODE_LOOKUP:
    case NODE_CAST:
    case NODE_LET:
        return type_owns_memory(node->type);
    default:
        return false;
    }
}

static bool keys_borrow(Search *search, const Node *place) {
    for (; place->kind != NODE_VARIABLE; place = operand(place, 0))
        if (position_in(place) && stays_open(position_in(place)) &&
            needs(search, position_in(place)))
            return true;
    return false;
}

static bool can_move_late(const Search *search, const Node *node, int position) {
    bool computes_all_first = node->kind == NODE_JOIN || node->kind == NODE_CALL ||
                              node->kind == NODE_APPLY || node->kind == NODE_BUILTIN;
    return computes_all_first && operand(node, position) == search->read &&
           search->read->kind != NODE_FIND && !changes_variables(search->analysis, node);
}

// A position may be computed a second time, by a move of its own part.
static bool may_run_again(const Node *node, int position) {
    Timing timing = timing_of(node, position);
    bool has_position =
        node->kind == NODE_INDEX || node->kind == NODE_LOOKUP || node->kind == NODE_FIND;
    return timing == RUNS_EACH_TURN || timing == RUNS_AT_END || timing == RUNS_AS_PLACE ||
           (has_position && position == 1);
}

static bool other_operands_need(Search *search, const Node *node, int position) {
    if (may_run_again(node, position))
        return true;
    for (int i = 0; i < node->operands.count; i++) {
        const Node *other = operand(node, i);
        bool is_other_arm =
            timing_of(node, i) == RUNS_IF_CHOSEN && timing_of(node, position) == RUNS_IF_CHOSEN;
        if (--search->steps_left < 0)
            return true;
        if (i == position || is_other_arm || (i < position && !stays_open(other)) ||
            !needs(search, other))
            continue;
        if (i < position || !can_move_late(search, node, position))
            return true;
        search->result = (LastUse){MOVE_LATE, NULL};
    }
    return false;
}

// In the next turn, the variables in a position may be bound anew.
static Ways ways_after_turn(Search *search, const Node *loop, Ways ways) {
    if (!(ways & (GOES_ON | CONTINUES)))
        return GOES_ON;
    const Node *head = operand(loop, 0);
    bool head_runs_again = loop->kind == NODE_WHILE || is_stream(head);
    if (search->has_positions || (head_runs_again && needs(search, head)))
        return IS_NEEDED;
    return ways_of(search, operand(loop, 1)) & IS_NEEDED ? IS_NEEDED : GOES_ON;
}

// The ways out of a node, given those out of one of its operands.
static Ways ways_after(Search *search, const Node *node, int position, Ways ways) {
    switch (node->kind) {
    case NODE_BLOCK:
        return ways_of_statements(search, node, position + 1, ways);
    case NODE_IF:
        if (position % 2 || position == node->operands.count - 1)
            return ways;
        return ways_of_branches(search, node, position + 1);
    case NODE_WHILE:
    case NODE_LOOP:
        return ways_after_turn(search, node, ways);
    case NODE_RETURN:
        return ways_of_return(search);
    case NODE_ASSIGN:
        return position == 0 || keys_borrow(search, operand(node, 0)) ? IS_NEEDED
                                                                      : ways_of_store(search, node);
    default:
        return other_operands_need(search, node, position) ? IS_NEEDED : ways;
    }
}

static bool outlives(const Search *search, const Node *tree) {
    const Program *program = search->analysis->program;
    return search->path->root->is_ref || (program->layout && tree == program->script);
}

LastUse find_last_use(const Liveness *liveness, const Node *read, const Path *path) {
    Search search = {liveness,  liveness->analysis,  read, path, has_positions(path),
                     MAX_STEPS, {MOVE_AT_ONCE, NULL}};
    const Node *binder = liveness->analysis->variables[path->root->id].binder;
    const Node *scope = binder ? parent_of(liveness, binder) : NULL;
    Ways ways = GOES_ON;
    for (const Node *node = read; ways && !(ways & IS_NEEDED);) {
        const Spot *spot = &liveness->spots[node->id];
        if (!spot->parent)
            ways = outlives(&search, node) ? IS_NEEDED : 0;
        else
            ways = node == scope ? 0 : ways_after(&search, spot->parent, spot->position, ways);
        node = spot->parent;
    }
    return ways ? (LastUse){MOVE_NONE, search.result.reader} : (LastUse){search.result.move, NULL};
}
