// Guesses which Numbers will be whole when the script runs.
//
// A fraction starts at a literal such as 0.5, a division or a function such as `sqrt`, and spreads
// to whatever is computed from it or holds it. The order of statements is ignored, and a list
// counts as one with its elements. It is only a guess: the code that relies on it checks.
#include "ir/lower/lowering.h"

#include <string.h>

// A fraction passes one more assignment that stands before its source with each round.
enum { MAX_ROUNDS = 12, MAX_DIVISORS = 64 };

typedef struct {
    Guesses *guesses;
    bool **field_has_fraction;            // by record type, then by field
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

static bool *field_flag(const Guesser *guesser, const Type *record, int field) {
    return &guesser->field_has_fraction[record->id][field];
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
    case NODE_CALL:
        return guesser->guesses->variable_has_fraction[node->function->result->id];
    case NODE_FIELD:
        return *field_flag(guesser, operand(node, 0)->type, node->part);
    case NODE_APPLY:
        return true;
    case NODE_RANGE:
        return has_fraction(guesser, node, 0) ||
               has_fraction(guesser, node, node->operands.count - 1);
    case NODE_LET:
    case NODE_FOLD:
        return has_fraction(guesser, node, node->operands.count - 1);
    case NODE_STEP:
        return has_fraction(guesser, node, node->step == STEP_MAP);
    default:
        return any_has_fraction(guesser, node, 0);
    }
}

static void set_flag(Guesser *guesser, bool *flag) {
    guesser->has_news |= !*flag;
    *flag = true;
}

static void spread(Guesser *guesser, const Variable *variable) {
    if (variable)
        set_flag(guesser, &guesser->guesses->variable_has_fraction[variable->id]);
}

static void spread_to_place(Guesser *guesser, const Node *place) {
    if (place->kind == NODE_VARIABLE)
        spread(guesser, place->variable);
    else if (place->kind == NODE_FIELD)
        set_flag(guesser, field_flag(guesser, operand(place, 0)->type, place->part));
    else
        spread_to_place(guesser, operand(place, 0));
}

// Passes an operand's fraction on to what it goes into.
static void spread_operand(Guesser *guesser, const Node *node, int position) {
    if (position == 0)
        spread(guesser, node->variable);
    if (node->kind == NODE_FOLD ? position < 3 : position == (node->kind == NODE_UPDATE))
        spread(guesser, node->second);
    if (node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE || node->kind == NODE_SWAP)
        spread_to_place(guesser, operand(node, 0));
    if (node->kind == NODE_SWAP)
        spread_to_place(guesser, operand(node, 1));
    if (node->kind == NODE_RECORD)
        set_flag(guesser, field_flag(guesser, node->type, position));
    if (node->kind == NODE_CALL)
        spread(guesser, node->function->parameters.items[position]);
    if (node->kind == NODE_CLOSURE)
        spread(guesser, node->function->captures.items[position]);
}

static void visit(Guesser *guesser, const Node *node) {
    if (node->kind == NODE_CLOSURE) // its callers are not known
        FOR_EACH (parameter, node->function->parameters)
            spread(guesser, *parameter);
    for (int i = 0; i < node->operands.count; i++) {
        visit(guesser, operand(node, i));
        if (has_fraction(guesser, node, i))
            spread_operand(guesser, node, i);
        if (node->kind == NODE_CALL && operand(node, i)->is_lent &&
            guesser->guesses->variable_has_fraction[node->function->parameters.items[i]->id])
            spread_to_place(guesser, operand(node, i));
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
    guesser.field_has_fraction = NEW_ARRAY(arena, bool *, program->types.all.count);
    FOR_EACH (type, program->types.all)
        guesser.field_has_fraction[(*type)->id] = NEW_ARRAY(arena, bool, (*type)->parts.count);
    find_remainders(&guesser, program->script, false);
    FOR_EACH (function, program->functions)
        find_remainders(&guesser, (*function)->body, false);
    for (int round = 0; round < MAX_ROUNDS && guesser.has_news; round++) {
        guesser.has_news = false;
        visit(&guesser, program->script);
        FOR_EACH (function, program->functions)
            visit(&guesser, (*function)->body);
    }
    return guesses;
}
