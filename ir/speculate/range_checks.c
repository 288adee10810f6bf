// Takes checks out of an innermost counted loop in the quick copy, so that it can be vectorised.
//
// A position such as `i * n + j - 1` rises or falls steadily with the loop's variable. If it
// neither overflows nor leaves its list in the first turn and in the last, it does not in between.
// So both of those turns are probed before the loop, and a failure there leaves for the general
// copy, which finds the error in the turn where it belongs. Only what every turn is sure to do is
// probed.
#include "ir/lower/lowering.h"

enum { MAX_NODES = 2000, UNCHANGED = 1 << 20 };

// How a value depends on the turn.
typedef enum { TREND_FIXED, TREND_STEADY, TREND_UNKNOWN } Trend;

typedef struct {
    const Variable *variable;
    Trend trend;
    int change_depth; // how many elements or fields deep the shallowest change to it is
    bool is_copied;   // a list in it may get another owner
    bool is_unshared;
} Use;

typedef struct {
    Lowering *lowering;
    ARRAY(Use) uses;
    ARRAY(const Node *) probes; // declarations and elements, in the order of the body
    int nodes;
    bool is_too_large;
    bool is_unfit; // for probing its turns
    bool has_element;
} Plan;

static Use *use_of(Plan *plan, const Variable *variable) {
    FOR_EACH (use, plan->uses)
        if (use->variable == variable)
            return use;
    APPEND(plan->lowering->arena, plan->uses,
           (Use){variable, TREND_FIXED, UNCHANGED, false, false});
    return &plan->uses.items[plan->uses.count - 1];
}

static int depth_of(const Node *place) {
    return place->kind == NODE_VARIABLE ? 0
                                        : depth_of(operand(place, 0)) + (place->kind != NODE_CAST);
}

static void note_change(Plan *plan, const Node *place) {
    Use *use = use_of(plan, place_root(place));
    int depth = depth_of(place);
    use->trend = TREND_UNKNOWN;
    use->change_depth = depth < use->change_depth ? depth : use->change_depth;
}

static void note_binding(Plan *plan, const Variable *variable) {
    if (variable)
        *use_of(plan, variable) = (Use){variable, TREND_UNKNOWN, 0, true, false};
}

// `is_opened` says that only a part of the node's value is wanted, and one that owns no memory.
static void note_uses(Plan *plan, const Node *node, bool is_opened) {
    plan->is_too_large |= ++plan->nodes > MAX_NODES;
    plan->is_unfit |= node->kind == NODE_WHILE || node->kind == NODE_LOOP ||
                      node->kind == NODE_BREAK || node->kind == NODE_RETURN ||
                      node->kind == NODE_FOLD || is_stream(node);
    if (plan->is_too_large)
        return;
    if (node->kind == NODE_VARIABLE || node->kind == NODE_TAKE) {
        use_of(plan, node->variable)->is_copied |= !is_opened;
    } else if (node->kind != NODE_CONSTANT) {
        note_binding(plan, node->variable);
        note_binding(plan, node->second);
        note_binding(plan, node->index);
    }
    bool opens =
        node->kind == NODE_COUNT || ((node->kind == NODE_INDEX || node->kind == NODE_FIELD) &&
                                     (is_opened || !type_owns_memory(node->type)));
    for (int i = 0; i < node->operands.count; i++) {
        const Node *each = operand(node, i);
        if (each->is_lent || node->kind == NODE_SWAP ||
            (i == 0 && (node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE)))
            note_change(plan, each);
        note_uses(plan, each, opens && i == 0);
    }
}

static Trend trend_of(Plan *plan, const Node *node);

// Whether the node is the same place in every turn, and no change reaches it or what holds it.
static bool is_fixed_place(Plan *plan, const Node *place) {
    const Node *part = place;
    for (; part->kind != NODE_VARIABLE; part = operand(part, 0))
        if (part->kind != NODE_FIELD &&
            (part->kind != NODE_INDEX || counts_from_end(operand(part, 1)) ||
             trend_of(plan, operand(part, 1)) != TREND_FIXED))
            return false;
    return use_of(plan, part->variable)->change_depth > depth_of(place);
}

static Trend trend_of_operator(Plan *plan, const Node *node) {
    Trend left = trend_of(plan, operand(node, 0));
    Trend right = trend_of(plan, operand(node, node->operands.count - 1));
    Trend worst = left > right ? left : right;
    if (node->operation == OPERATOR_ADD || node->operation == OPERATOR_SUBTRACT ||
        worst == TREND_FIXED)
        return worst;
    return node->operation == OPERATOR_MULTIPLY && left != right ? worst : TREND_UNKNOWN;
}

static Trend trend_of(Plan *plan, const Node *node) {
    if (!is_likely_whole(plan->lowering, node))
        return TREND_UNKNOWN;
    switch (node->kind) {
    case NODE_CONSTANT:
        return TREND_FIXED;
    case NODE_VARIABLE:
        return use_of(plan, node->variable)->trend;
    case NODE_CAST:
        return trend_of(plan, operand(node, 0));
    case NODE_BUILTIN:
        return node->operation ? trend_of_operator(plan, node) : TREND_UNKNOWN;
    case NODE_COUNT:
        return is_fixed_place(plan, operand(node, 0)) ? TREND_FIXED : TREND_UNKNOWN;
    case NODE_INDEX:
    case NODE_FIELD:
        return is_fixed_place(plan, node) ? TREND_FIXED : TREND_UNKNOWN;
    default:
        return TREND_UNKNOWN;
    }
}

static bool may_skip_rest(const Node *node) {
    FOR_EACH (each, node->operands)
        if (may_skip_rest(*each))
            return true;
    return node->kind == NODE_CONTINUE;
}

static void find_probes(Plan *plan, const Node *node) {
    bool branches = node->kind == NODE_IF || node->kind == NODE_AND || node->kind == NODE_OR ||
                    node->kind == NODE_CHOICE || node->kind == NODE_FIND;
    for (int i = 0; i < (branches ? 1 : node->operands.count); i++) {
        find_probes(plan, operand(node, i));
        if (may_skip_rest(operand(node, i)))
            return;
    }
    if (node->kind == NODE_DECLARE && !node->variable->last_change) {
        Trend trend = trend_of(plan, operand(node, 0));
        use_of(plan, node->variable)->trend = trend;
        if (trend != TREND_UNKNOWN)
            APPEND(plan->lowering->arena, plan->probes, node);
    }
    if (node->kind == NODE_INDEX && is_fixed_place(plan, operand(node, 0)) &&
        trend_of(plan, operand(node, 1)) != TREND_UNKNOWN && !counts_from_end(operand(node, 1))) {
        APPEND(plan->lowering->arena, plan->probes, node);
        plan->has_element = true;
    }
}

static bool is_written(const Node *index) {
    return (operand(index, 0)->effects & EFFECT_VARIABLES) != 0;
}

static bool is_same_value(const Node *one, const Node *other) {
    if (one->kind != other->kind || one->type != other->type || one->variable != other->variable ||
        one->whole != other->whole || one->operation != other->operation ||
        one->operands.count != other->operands.count)
        return false;
    for (int i = 0; i < one->operands.count; i++)
        if (!is_same_value(operand(one, i), operand(other, i)))
            return false;
    return true;
}

// Whether a probe before this one has found the same element, or with `to_write`, unshared its
// list.
static bool is_repeated(const Plan *plan, const Node *const *probe, bool to_write) {
    for (const Node *const *earlier = plan->probes.items; earlier < probe; earlier++)
        if ((*earlier)->kind == NODE_INDEX &&
            (to_write
                 ? is_written(*earlier) && is_same_value(operand(*earlier, 0), operand(*probe, 0))
                 : is_same_value(*earlier, *probe)))
            return true;
    return false;
}

static void probe_turn(Plan *plan, const Node *loop, LLVMValueRef turn) {
    Lowering *lowering = plan->lowering;
    const Node *list = operand(loop, 0);
    if (loop->variable && list->kind == NODE_RANGE)
        set_variable(lowering, loop->variable, whole_range_element(lowering, list, turn));
    if (loop->index)
        set_variable(lowering, loop->index, whole_number(lowering, turn));
    FOR_EACH (each, plan->probes) {
        const Node *probe = *each;
        if (probe->kind == NODE_DECLARE) {
            set_variable(lowering, probe->variable, lower_value(lowering, operand(probe, 0)).llvm);
            continue;
        }
        if (!is_repeated(plan, each, false)) {
            LLVMValueRef block = lower_value(lowering, operand(probe, 0)).llvm;
            checked_position(lowering, block, lower_value(lowering, operand(probe, 1)).llvm, probe);
        }
    }
}

static void mark_arithmetic(Lowering *lowering, const Node *node) {
    if (node->kind == NODE_BUILTIN)
        lowering->proofs[node->id] |= PROVED_TO_FIT;
    FOR_EACH (each, node->operands)
        mark_arithmetic(lowering, *each);
}

static void mark_proofs(Plan *plan) {
    FOR_EACH (each, plan->probes) {
        const Node *probe = *each;
        mark_arithmetic(plan->lowering, operand(probe, probe->kind == NODE_INDEX));
        if (probe->kind != NODE_INDEX)
            continue;
        plan->lowering->proofs[probe->id] |= PROVED_TO_FIT;
        if (is_written(probe) && !use_of(plan, place_root(probe))->is_copied)
            plan->lowering->proofs[probe->id] |= PROVED_UNSHARED;
    }
}

static void note_loop_variable(Plan *plan, const Variable *variable, bool is_steady) {
    if (!variable)
        return;
    note_binding(plan, variable);
    if (is_steady && !variable->last_change)
        use_of(plan, variable)->trend = TREND_STEADY;
}

static bool make_plan(Plan *plan, const Node *loop) {
    const Node *list = operand(loop, 0);
    bool is_range = list->kind == NODE_RANGE && !is_endless(list) &&
                    !plan->lowering->guesses.node_has_fraction[list->id];
    if (loop->kind != NODE_LOOP || (is_stream(list) && !is_range && list->kind != NODE_POSITIONS))
        return false;
    if (plan->is_unfit)
        return false;
    note_loop_variable(plan, loop->variable, is_range);
    note_loop_variable(plan, loop->index, true);
    find_probes(plan, operand(loop, 1));
    return plan->has_element;
}

// In any loop, a list that is only ever changed by its elements needs to be made unshared just
// once.
static void unshare_variables(Plan *plan, const Node *node) {
    FOR_EACH (each, node->operands)
        unshare_variables(plan, *each);
    if (node->kind != NODE_INDEX || !is_written(node) || operand(node, 0)->kind != NODE_VARIABLE ||
        plan->lowering->proofs[node->id] & PROVED_UNSHARED)
        return;
    Use *use = use_of(plan, place_root(node));
    if (use->is_copied || use->change_depth == 0)
        return;
    if (!use->is_unshared)
        unshare_place(plan->lowering, operand(node, 0));
    use->is_unshared = true;
    plan->lowering->proofs[node->id] |= PROVED_UNSHARED;
}

void hoist_checks(Lowering *lowering, const Node *loop, LLVMBasicBlockRef done) {
    // The last element of a longer range might not fit 64 bits.
    static const int64_t most_turns = INT64_C(1) << 40;
    Plan plan = {.lowering = lowering};
    for (int i = loop->kind == NODE_LOOP; i < loop->operands.count; i++)
        note_uses(&plan, operand(loop, i), false);
    note_binding(&plan, loop->variable);
    if (plan.is_too_large)
        return;
    unshare_variables(&plan, operand(loop, 1));
    if (!make_plan(&plan, loop))
        return;
    const Node *list = operand(loop, 0);
    LLVMValueRef first = get_state(lowering, list, STATE_POSITION, lowering->word);
    LLVMValueRef limit = get_state(lowering, list, STATE_LIMIT, lowering->word);
    jump_unless(lowering, test(lowering, first, LLVMIntSLT, limit), done);
    bail_if(lowering, test(lowering, limit, LLVMIntSGT, word(lowering, most_turns)));
    settle_range(lowering, list);
    lowering->frame->is_probing = true;
    probe_turn(&plan, loop, first);
    probe_turn(&plan, loop, plus(lowering, limit, -1));
    FOR_EACH (probe, plan.probes)
        if ((*probe)->kind == NODE_INDEX && is_written(*probe) &&
            !is_repeated(&plan, probe, true) && !(lowering->proofs[(*probe)->id] & PROVED_UNSHARED))
            unshare_place(lowering, operand(*probe, 0));
    lowering->frame->is_probing = false;
    mark_proofs(&plan);
}

bool is_proved(const Lowering *lowering, const Node *node, Proof proof) {
    return lowering->frame->copy == COPY_QUICK && lowering->proofs[node->id] & proof;
}
