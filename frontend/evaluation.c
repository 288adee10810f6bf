// When each operand of each kind of node runs, and a walk in that order.
#include "frontend/evaluation.h"

static Timing timing_in_step(Step step, int position) {
    if (position == 0)
        return step == STEP_ORDER ? RUNS_ONCE : RUNS_AS_SOURCE;
    bool sees_elements = step == STEP_WHERE || step == STEP_MAP || step == STEP_ORDER;
    return sees_elements ? RUNS_EACH_TURN : RUNS_ONCE;
}

static Timing timing_in_cast(Cast cast, int position) {
    if (cast == CAST_ELEMENTS)
        return position ? RUNS_EACH_TURN : RUNS_AS_SOURCE;
    return cast == CAST_ENTRIES && position ? RUNS_EACH_TURN : RUNS_ONCE;
}

Timing timing_of(const Node *node, int position) {
    static const Timing of_fold[] = {RUNS_AS_SOURCE, RUNS_ONCE, RUNS_EACH_TURN, RUNS_AT_END};
    switch (node->kind) {
    case NODE_AND:
    case NODE_OR:
    case NODE_CHOICE:
    case NODE_IF:
        return position ? RUNS_IF_CHOSEN : RUNS_ONCE;
    case NODE_FIND:
        return position > 1 ? RUNS_IF_CHOSEN : RUNS_ONCE;
    case NODE_ASSIGN:
    case NODE_UPDATE:
        return position ? RUNS_ONCE : RUNS_AS_PLACE;
    case NODE_SWAP:
        return RUNS_AS_PLACE;
    case NODE_CONCAT:
    case NODE_COUNT:
        return RUNS_AS_SOURCE;
    case NODE_CONTAINS:
        return position ? RUNS_AS_SOURCE : RUNS_ONCE;
    case NODE_LOOP:
        return position ? RUNS_EACH_TURN : RUNS_AS_SOURCE;
    case NODE_WHILE:
        return RUNS_EACH_TURN;
    case NODE_ENTRIES:
        return position ? RUNS_EACH_TURN : RUNS_ONCE;
    case NODE_FOLD:
        return of_fold[position];
    case NODE_STEP:
        return timing_in_step(node->step, position);
    case NODE_CAST:
        return timing_in_cast(node->cast, position);
    default:
        return operand(node, position)->is_lent ? RUNS_AS_PLACE : RUNS_ONCE;
    }
}

bool is_stream(const Node *node) {
    switch (node->kind) {
    case NODE_CONCAT:
    case NODE_POSITIONS:
    case NODE_STEP:
    case NODE_RANGE:
    case NODE_ENTRIES:
        return true;
    case NODE_CAST:
        return node->cast == CAST_ELEMENTS || node->cast == CAST_ENTRIES;
    default:
        return has_flag(node, BUILTIN_CURSOR);
    }
}

bool exhausts_source(const Node *node) {
    return node->kind == NODE_COUNT || node->kind == NODE_FOLD || is_step(node, STEP_LAST) ||
           is_step(node, STEP_ORDER) || is_step(node, STEP_GROUP) || is_step(node, STEP_TOP);
}

// Whether the list's turns are those of its reader.
static bool is_lazy(const Node *list) {
    return is_stream(list) && !exhausts_source(list);
}

bool is_endless(const Node *list) {
    if (list->kind == NODE_RANGE)
        return !range_end(list);
    if (!is_lazy(list) || is_step(list, STEP_FIRST))
        return false;
    for (int i = 0; i < list->operands.count; i++)
        if (timing_of(list, i) == RUNS_AS_SOURCE && is_endless(operand(list, i)))
            return true;
    return false;
}

static void walk_opening(OrderedWalk *walk, const Node *node) {
    for (int i = 0; i < node->operands.count; i++) {
        Timing timing = timing_of(node, i);
        if (timing == RUNS_AS_SOURCE && is_lazy(operand(node, i)))
            walk_opening(walk, operand(node, i));
        else if (timing != RUNS_EACH_TURN && timing != RUNS_AT_END)
            walk_in_order(walk, operand(node, i));
        if ((node->kind == NODE_IF || node->kind == NODE_CHOICE) && i % 2)
            walk->passes_over(walk, operand(node, i - 1));
    }
}

static void walk_turn(OrderedWalk *walk, const Node *node) {
    for (int i = 0; i < node->operands.count; i++) {
        Timing timing = timing_of(node, i);
        if (timing == RUNS_AS_SOURCE && is_lazy(operand(node, i)))
            walk_turn(walk, operand(node, i));
        else if (timing == RUNS_EACH_TURN)
            walk_in_order(walk, operand(node, i));
    }
}

void walk_in_order(OrderedWalk *walk, const Node *node) {
    walk_opening(walk, node);
    walk_turn(walk, node);
    // The loops inside have had their two turns by now, so the work does not double at each level.
    if (!walk->is_later_turn) {
        walk->is_later_turn = true;
        walk_turn(walk, node);
        walk->is_later_turn = false;
    }
    for (int i = 0; i < node->operands.count; i++)
        if (timing_of(node, i) == RUNS_AT_END)
            walk_in_order(walk, operand(node, i));
    walk->has_run(walk, node);
}
