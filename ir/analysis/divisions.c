// Gathers each `variable % divisor` of the script. A remainder counts as tested if it is compared,
// or if the variable or the function's result that it goes into is. One of a parameter also counts
// for the variables that are passed to it, so it does not matter where the test is written.
#include "ir/analysis/divisions.h"

enum { MAX_REMAINDERS = 256 };

typedef struct {
    const Variable *dividend;
    const Node *divisor;
    bool is_tested;
} Remainder;

struct Remainders {
    Arena *arena;
    bool *is_compared; // by variable
    ARRAY(Remainder) all;
};

static const Node *without_casts(const Node *node) {
    return is_cast(node, CAST_WIDEN) ? without_casts(operand(node, 0)) : node;
}

static void find_compared(Remainders *remainders, const Node *node) {
    FOR_EACH (each, node->operands) {
        const Node *side = without_casts(*each);
        if (node->kind == NODE_COMPARE && side->kind == NODE_VARIABLE)
            remainders->is_compared[side->variable->id] = true;
        if (node->kind == NODE_COMPARE && side->kind == NODE_CALL)
            remainders->is_compared[side->function->result->id] = true;
        find_compared(remainders, *each);
    }
}

static void add(Remainders *remainders, Remainder remainder) {
    if (remainders->all.count < MAX_REMAINDERS)
        APPEND(remainders->arena, remainders->all, remainder);
}

static bool tests_operand(const Remainders *remainders, const Node *node, int position,
                          bool is_tested) {
    switch (node->kind) {
    case NODE_COMPARE:
        return true;
    case NODE_CAST:
        return is_tested;
    case NODE_ASSIGN:
        return remainders->is_compared[place_root(operand(node, 0))->id];
    case NODE_LET:
        return position ? is_tested : remainders->is_compared[node->variable->id];
    case NODE_DECLARE:
    case NODE_RETURN:
        return remainders->is_compared[node->variable->id];
    default:
        return false;
    }
}

static void gather(Remainders *remainders, const Node *node, bool is_tested) {
    if (node->kind == NODE_BUILTIN && node->operation == OPERATOR_REMAINDER) {
        const Node *dividend = without_casts(operand(node, 0));
        if (dividend->kind == NODE_VARIABLE)
            add(remainders, (Remainder){dividend->variable, operand(node, 1), is_tested});
    }
    for (int i = 0; i < node->operands.count; i++)
        gather(remainders, operand(node, i), tests_operand(remainders, node, i, is_tested));
}

static void pass_on(Remainders *remainders, const Variable *parameter, const Node *argument) {
    argument = without_casts(argument);
    for (int i = remainders->all.count - 1; i >= 0 && argument->kind == NODE_VARIABLE; i--) {
        Remainder known = remainders->all.items[i];
        if (known.dividend == parameter && known.is_tested && parameter != argument->variable)
            add(remainders, (Remainder){argument->variable, known.divisor, true});
    }
}

static void follow_arguments(Remainders *remainders, const Node *node) {
    for (int i = 0; i < node->operands.count; i++) {
        follow_arguments(remainders, operand(node, i));
        if (node->kind == NODE_CALL)
            pass_on(remainders, node->function->parameters.items[i], operand(node, i));
    }
    if (node->kind == NODE_LET)
        pass_on(remainders, node->variable, operand(node, 0));
}

const Remainders *find_remainders(const Analysis *analysis) {
    Arena *arena = analysis->arena;
    Remainders *remainders = NEW(arena, Remainders);
    remainders->arena = arena;
    remainders->is_compared = NEW_ARRAY(arena, bool, analysis->program->variable_count);
    Nodes trees = trees_of(arena, analysis->program);
    FOR_EACH (tree, trees)
        find_compared(remainders, *tree);
    FOR_EACH (tree, trees)
        gather(remainders, *tree, false);
    FOR_EACH (tree, trees)
        follow_arguments(remainders, *tree);
    return remainders;
}

static bool is_same_divisor(const Node *one, const Node *other) {
    one = without_casts(one);
    other = without_casts(other);
    if (one->kind != other->kind)
        return false;
    if (one->kind == NODE_VARIABLE)
        return one->variable == other->variable;
    return one->kind == NODE_CONSTANT && one->whole == other->whole;
}

bool looks_exact(const Remainders *remainders, const Node *division) {
    const Node *dividend = operand(division, 0);
    FOR_EACH (remainder, remainders->all)
        if (is_same_divisor(remainder->divisor, operand(division, 1)) &&
            dividend->operation != OPERATOR_REMAINDER &&
            (remainder->is_tested || dividend->operation == OPERATOR_SUBTRACT) &&
            mentions_variable(dividend, remainder->dividend))
            return true;
    return false;
}
