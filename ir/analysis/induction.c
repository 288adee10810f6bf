// The element and the index of a counted loop are its induction variables. A position such as
// `i * n + j - 1` is affine in them, so it rises or falls evenly, as does each of its parts. If it
// neither overflows nor leaves its list in the first turn and in the last, it does not in between.
//
// Only what every turn is sure to do is checked ahead, so a check fails only for a loop that would.
#include "ir/analysis/induction.h"

#include "ir/analysis/effects.h"
#include "ir/analysis/fractions.h"
#include "ir/analysis/loop_uses.h"
#include "ir/analysis/variables.h"

enum { MAX_NODES = 2000 };

// How a value depends on the turn, from the best to the worst.
typedef enum { INVARIANT, AFFINE, IRREGULAR } Evolution;

typedef struct {
    const Variable *variable;
    Evolution evolution;
} Derived;

typedef struct {
    const Analysis *analysis;
    Arena *arena;
    LoopUses uses;
    ARRAY(Derived) derived; // the variables that are bound in the loop and are not IRREGULAR
    const Node *loop;
    const char *obstacle; // to checking any element ahead, or NULL
    int nesting;          // of the loops inside, which speak for their own elements
    HoistingPlan plan;
} Planner;

bool counts_from_end(const Node *position) {
    if (position->kind == NODE_CAST)
        return counts_from_end(operand(position, 0));
    if (position->kind == NODE_BUILTIN)
        return position->operation == OPERATOR_SUBTRACT &&
               (position->operands.count == 1 ||
                (operand(position, 0)->kind == NODE_CONSTANT && operand(position, 0)->whole <= 0));
    return position->kind == NODE_CONSTANT && position->whole < 0;
}

static Evolution evolution_of(const Planner *planner, const Node *node);

// Whether the node is the same place in every turn, and no change reaches it or what holds it.
static bool is_invariant_place(const Planner *planner, const Node *place) {
    const Node *part = place;
    for (; part->kind != NODE_VARIABLE; part = operand(part, 0))
        if (part->kind != NODE_FIELD &&
            (part->kind != NODE_INDEX || counts_from_end(operand(part, 1)) ||
             evolution_of(planner, operand(part, 1)) != INVARIANT))
            return false;
    return use_in_loop(&planner->uses, part->variable).change_depth > depth_of_place(place);
}

static Evolution evolution_of_variable(const Planner *planner, const Variable *variable) {
    FOR_EACH (known, planner->derived)
        if (known->variable == variable)
            return known->evolution;
    return use_in_loop(&planner->uses, variable).change_depth == UNCHANGED ? INVARIANT : IRREGULAR;
}

static Evolution evolution_of_operator(const Planner *planner, const Node *node) {
    Evolution left = evolution_of(planner, operand(node, 0));
    Evolution right = node->operands.count > 1 ? evolution_of(planner, operand(node, 1)) : left;
    Evolution worst = left > right ? left : right;
    if (node->operation == OPERATOR_ADD || node->operation == OPERATOR_SUBTRACT ||
        worst == INVARIANT)
        return worst;
    return node->operation == OPERATOR_MULTIPLY && left != right ? worst : IRREGULAR;
}

static Evolution evolution_of(const Planner *planner, const Node *node) {
    if (!is_likely_whole(planner->analysis, node))
        return IRREGULAR;
    switch (node->kind) {
    case NODE_CONSTANT:
        return INVARIANT;
    case NODE_VARIABLE:
        return evolution_of_variable(planner, node->variable);
    case NODE_CAST:
        return evolution_of(planner, operand(node, 0));
    case NODE_BUILTIN:
        return node->operation ? evolution_of_operator(planner, node) : IRREGULAR;
    case NODE_COUNT:
        return is_invariant_place(planner, operand(node, 0)) ? INVARIANT : IRREGULAR;
    case NODE_INDEX:
    case NODE_FIELD:
        return is_invariant_place(planner, node) ? INVARIANT : IRREGULAR;
    default:
        return IRREGULAR;
    }
}

static bool is_same_value(const Node *one, const Node *other) {
    if (one->kind != other->kind || one->type != other->type || one->whole != other->whole ||
        (one->kind == NODE_VARIABLE && one->variable != other->variable) ||
        one->operands.count != other->operands.count)
        return false;
    for (int i = 0; i < one->operands.count; i++)
        if (!is_same_value(operand(one, i), operand(other, i)))
            return false;
    return true;
}

static void note_operators(Planner *planner, const Node *node) {
    if (node->kind == NODE_BUILTIN)
        APPEND(planner->arena, planner->plan.operators, node);
    FOR_EACH (each, node->operands)
        note_operators(planner, *each);
}

static void plan_declaration(Planner *planner, const Node *node) {
    if (is_changed(planner->analysis, node->variable))
        return;
    Evolution evolution = evolution_of(planner, operand(node, 0));
    if (evolution == IRREGULAR)
        return;
    APPEND(planner->arena, planner->derived, (Derived){node->variable, evolution});
    APPEND(planner->arena, planner->plan.checks, node);
    note_operators(planner, operand(node, 0));
}

static const char *obstacle_to_check(const Planner *planner, const Node *element, bool is_sure) {
    if (planner->obstacle)
        return planner->obstacle;
    if (!is_sure)
        return "@ is not reached in every turn";
    if (!is_invariant_place(planner, operand(element, 0)))
        return "the list of @ may be another, or of another length, in the next turn";
    if (counts_from_end(operand(element, 1)))
        return "@ counts from the end";
    return evolution_of(planner, operand(element, 1)) == IRREGULAR
               ? "the position in @ does not move in even, whole steps"
               : NULL;
}

static bool plan_check(Planner *planner, const Node *element, bool is_sure) {
    HoistingPlan *plan = &planner->plan;
    const char *obstacle = obstacle_to_check(planner, element, is_sure);
    if (obstacle) {
        if (!planner->nesting)
            APPEND(planner->arena, plan->checked_elements,
                   (Obstacle){planner->obstacle ? planner->loop : element, obstacle});
        return false;
    }
    bool is_new = true;
    FOR_EACH (earlier, plan->elements)
        is_new = is_new && !is_same_value(*earlier, element);
    if (is_new)
        APPEND(planner->arena, plan->checks, element);
    APPEND(planner->arena, plan->elements, element);
    note_operators(planner, operand(element, 1));
    return true;
}

static void plan_ownership(Planner *planner, const Node *element, bool is_checked) {
    HoistingPlan *plan = &planner->plan;
    const Node *list = operand(element, 0);
    LoopUse use = use_in_loop(&planner->uses, place_root(element));
    bool is_part = list->kind != NODE_VARIABLE;
    const char *obstacle = NULL;
    if (is_part ? !is_checked : use.change_depth == 0)
        obstacle = "the list of @ may be another in the next turn";
    else if (use.is_copied)
        obstacle = "the loop copies, passes on or replaces lists of the variable in @";
    if (obstacle) {
        if (!planner->nesting)
            APPEND(planner->arena, plan->shared_elements, (Obstacle){element, obstacle});
        return;
    }
    SoleOwner owner = {element, true, is_part};
    FOR_EACH (earlier, plan->sole_owners)
        owner.is_first = owner.is_first && !is_same_value(operand(earlier->element, 0), list);
    APPEND(planner->arena, plan->sole_owners, owner);
}

// `is_sure` says that every turn runs the node.
static void plan_node(Planner *planner, const Node *node, bool is_sure) {
    bool is_reached = is_sure;
    bool is_loop = node->kind == NODE_WHILE || node->kind == NODE_LOOP;
    planner->nesting += is_loop;
    for (int i = 0; i < node->operands.count; i++) {
        const Node *each = operand(node, i);
        plan_node(planner, each, is_reached && timing_of(node, i) != RUNS_IF_CHOSEN);
        is_reached = is_reached && !has_effect(planner->analysis, each, EFFECT_CONTINUES);
    }
    planner->nesting -= is_loop;
    if (node->kind == NODE_DECLARE && is_sure && !planner->obstacle)
        plan_declaration(planner, node);
    if (node->kind != NODE_INDEX)
        return;
    bool is_checked = plan_check(planner, node, is_sure);
    if (node->is_place)
        plan_ownership(planner, node, is_checked);
}

const char *obstacle_to_hoisting(const Analysis *analysis, const Node *loop) {
    const Node *list = operand(loop, 0);
    if (loop->kind == NODE_WHILE)
        return "a `while` has no known last turn";
    if (list->kind == NODE_RANGE && may_have_fraction(analysis, list))
        return "the range may have fractions";
    if (list->kind == NODE_RANGE ? is_endless(list)
                                 : is_stream(list) && list->kind != NODE_POSITIONS)
        return "the number of turns is not known ahead";
    if (has_effect(analysis, operand(loop, 1), EFFECT_LOOPS_HERE))
        return "the loop has a loop or a chain in it";
    return has_effect(analysis, operand(loop, 1), EFFECT_BREAKS | EFFECT_RETURNS)
               ? "the loop may end early"
               : NULL;
}

static void note_induction_variable(Planner *planner, const Variable *variable) {
    if (variable && !is_changed(planner->analysis, variable))
        APPEND(planner->arena, planner->derived, (Derived){variable, AFFINE});
}

HoistingPlan plan_hoisting(const Analysis *analysis, const Node *loop) {
    Planner planner = {.analysis = analysis,
                       .arena = analysis->arena,
                       .loop = loop,
                       .uses = find_loop_uses(analysis, loop, MAX_NODES)};
    HoistingPlan *plan = &planner.plan;
    if (planner.uses.node_count > MAX_NODES) {
        APPEND(planner.arena, plan->checked_elements, (Obstacle){loop, "the loop is too large"});
        return *plan;
    }
    planner.obstacle = obstacle_to_hoisting(analysis, loop);
    if (operand(loop, 0)->kind == NODE_RANGE)
        note_induction_variable(&planner, loop->variable);
    note_induction_variable(&planner, loop->index);
    plan_node(&planner, operand(loop, 1), true);
    if (!plan->elements.count) // the declarations alone are not worth it
        plan->checks.count = plan->operators.count = 0;
    return *plan;
}
