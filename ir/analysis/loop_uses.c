// Functions and closures get copies or `ref` arguments, and never see the caller's variables. So
// every change and every copy of a variable stands in the loop's own tree.
#include "ir/analysis/loop_uses.h"

static LoopUse *find_use(const LoopUses *uses, const Variable *variable) {
    FOR_EACH (use, uses->uses)
        if (use->variable == variable)
            return use;
    return NULL;
}

LoopUse use_in_loop(const LoopUses *uses, const Variable *variable) {
    const LoopUse *use = find_use(uses, variable);
    return use ? *use : (LoopUse){.variable = variable, .change_depth = UNCHANGED};
}

static LoopUse *note_use(LoopUses *uses, const Variable *variable) {
    if (!find_use(uses, variable))
        APPEND(uses->arena, uses->uses, use_in_loop(uses, variable));
    return find_use(uses, variable);
}

int depth_of_place(const Node *place) {
    return place->kind == NODE_VARIABLE
               ? 0
               : depth_of_place(operand(place, 0)) + (place->kind != NODE_CAST);
}

static void note_change(LoopUses *uses, const Node *place) {
    LoopUse *use = note_use(uses, place_root(place));
    int depth = depth_of_place(place) - (place->kind == NODE_LOOKUP && place->creates);
    use->change_depth = depth < use->change_depth ? depth : use->change_depth;
}

static void note_bindings(LoopUses *uses, const Node *node) {
    const Variable *bound[] = {node->variable, node->second, node->index};
    for (int i = 0; i < COUNT_OF(bound); i++)
        if (bound[i])
            *note_use(uses, bound[i]) = (LoopUse){bound[i], 0, true, true};
}

// `is_opened` says that only a part of the node's value is wanted, and one that owns no memory.
static void visit(LoopUses *uses, const Node *node, bool is_opened, int most_nodes) {
    if (++uses->node_count > most_nodes)
        return;
    if (node->kind == NODE_VARIABLE || node->kind == NODE_TAKE)
        note_use(uses, node->variable)->is_copied |= !is_opened;
    else if (node->kind != NODE_CONSTANT)
        note_bindings(uses, node);
    bool opens =
        node->kind == NODE_COUNT || ((node->kind == NODE_INDEX || node->kind == NODE_FIELD) &&
                                     (is_opened || !type_owns_memory(node->type)));
    for (int i = 0; i < node->operands.count; i++) {
        if (timing_of(node, i) == RUNS_AS_PLACE)
            note_change(uses, operand(node, i));
        visit(uses, operand(node, i), opens && i == 0, most_nodes);
    }
}

// The steps of a chain that the loop reads run in its turns too.
static void visit_turn(LoopUses *uses, const Node *node, int most_nodes) {
    note_bindings(uses, node);
    for (int i = 0; i < node->operands.count; i++) {
        const Node *each = operand(node, i);
        if (timing_of(node, i) == RUNS_EACH_TURN)
            visit(uses, each, false, most_nodes);
        else if (timing_of(node, i) == RUNS_AS_SOURCE && is_stream(each) && !exhausts_source(each))
            visit_turn(uses, each, most_nodes);
    }
}

LoopUses find_loop_uses(const Analysis *analysis, const Node *loop, int most_nodes) {
    LoopUses uses = {.arena = analysis->arena};
    visit_turn(&uses, loop, most_nodes);
    return uses;
}
