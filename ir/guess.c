// Guesses which Numbers will be whole when the script runs.
//
// A fraction starts at a literal such as 0.5, a division or a function such as `sqrt`, and spreads
// to whatever is computed from it or holds it. The order of statements is ignored, and a list
// counts as one with its elements. It is only a guess: the code that relies on it checks.
#include "ir/lowering.h"

#include <string.h>

// A fraction passes one more assignment that stands before its source with each round.
enum { MAX_ROUNDS = 6, MAX_DIVISORS = 64 };

typedef struct {
    Guesses *guesses;
    const Node *remainders[MAX_DIVISORS]; // each `variable % divisor` in the script
    bool is_tested[MAX_DIVISORS];         // it is compared with something
    int remainder_count;
    bool has_news;
} Guesser;

static void find_remainders(Guesser *guesser, const Node *node, bool is_tested) {
    if (node->kind == NODE_BUILTIN && node->operation == OPERATOR_REMAINDER &&
        operand(node, 0)->kind == NODE_VARIABLE && guesser->remainder_count < MAX_DIVISORS) {
        guesser->is_tested[guesser->remainder_count] = is_tested;
        guesser->remainders[guesser->remainder_count++] = node;
    }
    FOR_EACH (each, node->operands)
        find_remainders(guesser, *each, node->kind == NODE_COMPARE);
}

static bool is_same_divisor(const Node *one, const Node *other) {
    if (one->kind != other->kind || one->type != other->type)
        return false;
    if (one->kind == NODE_VARIABLE)
        return one->variable == other->variable;
    return one->kind == NODE_CONSTANT && one->number.coefficient == other->number.coefficient;
}

// A script that tests `n % 2` before `n / 2`, or divides `n - n % 10` by 10, means them to be
// exact.
static bool looks_exact(const Guesser *guesser, const Node *division) {
    const Node *dividend = operand(division, 0);
    for (int i = 0; i < guesser->remainder_count; i++) {
        const Node *remainder = guesser->remainders[i];
        if (is_same_divisor(operand(remainder, 1), operand(division, 1)) &&
            mentions_variable(dividend, operand(remainder, 0)->variable) &&
            dividend->operation != OPERATOR_REMAINDER &&
            (guesser->is_tested[i] || dividend->operation == OPERATOR_SUBTRACT))
            return true;
    }
    return false;
}

static bool has_fraction(const Guesser *guesser, const Node *node, int position) {
    return guesser->guesses->node_has_fraction[operand(node, position)->id];
}

static bool any_has_fraction(const Guesser *guesser, const Node *node, int first) {
    for (int i = first; i < node->operands.count; i++)
        if (has_fraction(guesser, node, i))
            return true;
    return false;
}

static bool builtin_has_fraction(const Guesser *guesser, const Node *node) {
    if (is_rounding_to_whole(node))
        return false;
    bool keeps_whole = node->helper_type || calls_symbol(node, "urt_number_abs") ||
                       calls_symbol(node, "urt_number_min") || calls_symbol(node, "urt_number_max");
    if (node->operation)
        keeps_whole = node->operation != OPERATOR_DIVIDE || looks_exact(guesser, node);
    return !keeps_whole || any_has_fraction(guesser, node, 0);
}

static bool value_has_fraction(const Guesser *guesser, const Node *node) {
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->number.scale != 0;
    case NODE_VARIABLE:
    case NODE_TAKE:
        return guesser->guesses->variable_has_fraction[node->variable->id];
    case NODE_BUILTIN:
        return builtin_has_fraction(guesser, node);
    case NODE_LET:
    case NODE_FOLD:
        return has_fraction(guesser, node, node->operands.count - 1);
    case NODE_STEP:
        return has_fraction(guesser, node, node->step == STEP_MAP);
    default:
        return any_has_fraction(guesser, node, 0);
    }
}

static void spread(Guesser *guesser, const Variable *variable, bool is_fraction) {
    if (!variable || !is_fraction || guesser->guesses->variable_has_fraction[variable->id])
        return;
    guesser->guesses->variable_has_fraction[variable->id] = true;
    guesser->has_news = true;
}

// Passes what is known of an operand on to the variables that it goes into.
static void spread_operand(Guesser *guesser, const Node *node, int position) {
    bool is_fraction = has_fraction(guesser, node, position);
    bool changes_place =
        node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE || node->kind == NODE_SWAP;
    if (position == 0)
        spread(guesser, node->variable, is_fraction);
    else if (node->kind == NODE_FOLD ? position < 3 : position == 1)
        spread(guesser, node->second, is_fraction);
    if (changes_place)
        spread(guesser, place_root(operand(node, 0)), is_fraction);
    if (node->kind == NODE_SWAP)
        spread(guesser, place_root(operand(node, 1)), is_fraction);
}

static void visit(Guesser *guesser, const Node *node) {
    for (int i = 0; i < node->operands.count; i++) {
        visit(guesser, operand(node, i));
        spread_operand(guesser, node, i);
    }
    guesser->guesses->node_has_fraction[node->id] =
        type_mentions(node->type, TYPE_NUMBER) && value_has_fraction(guesser, node);
}

bool is_rounding_to_whole(const Node *node) {
    if (calls_symbol(node, "urt_number_round")) {
        const Node *places = operand(node, 1);
        return places->kind == NODE_CAST && operand(places, 0)->kind == NODE_CONSTANT &&
               operand(places, 0)->number.coefficient == 0;
    }
    return calls_symbol(node, "urt_number_floor") || calls_symbol(node, "urt_number_ceiling") ||
           calls_symbol(node, "urt_number_truncate");
}

Guesses guess_fractions(Arena *arena, const Program *program) {
    Guesses guesses = {NEW_ARRAY(arena, bool, program->node_count),
                       NEW_ARRAY(arena, bool, program->variable_count)};
    Guesser guesser = {.guesses = &guesses, .has_news = true};
    find_remainders(&guesser, program->script, false);
    for (int round = 0; round < MAX_ROUNDS && guesser.has_news; round++) {
        guesser.has_news = false;
        visit(&guesser, program->script);
    }
    return guesses;
}
