// Guesses which Numbers will be whole when the script runs.
//
// A fraction starts at a literal such as 0.5, a division or a function such as `sqrt`, and spreads
// to whatever is computed from it or holds it. The order of statements is ignored, and a list
// counts as one with its elements. It is only a guess: the code that relies on it checks.
#include "ir/analysis/fractions.h"

#include "ir/analysis/divisions.h"

#include "ir/analysis/scales.h"

// A fraction passes one more assignment that stands before its source with each round.
enum { MAX_ROUNDS = 12 };

typedef struct {
    Analysis *analysis;
    const Remainders *remainders;
    bool **field_has_fraction; // by record type, then by field
    bool has_news;
} Guesser;

static bool has_fraction(const Guesser *guesser, const Node *node, int position) {
    return guesser->analysis->node_has_fraction[operand(node, position)->id];
}

static bool any_has_fraction(const Guesser *guesser, const Node *node, int first) {
    for (int i = first; i < node->operands.count; i++)
        if (has_fraction(guesser, node, i))
            return true;
    return false;
}

static bool builtin_has_fraction(const Guesser *guesser, const Node *node) {
    if (places_rounded_to(node) == 0)
        return false;
    bool keeps_whole = node->helper_type || has_flag(node, BUILTIN_KEEPS_SCALE);
    if (node->operation)
        keeps_whole = node->operation != OPERATOR_DIVIDE || looks_exact(guesser->remainders, node);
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
        return guesser->analysis->variable_has_fraction[node->variable->id];
    case NODE_BUILTIN:
        return builtin_has_fraction(guesser, node);
    case NODE_CALL:
        return guesser->analysis->variable_has_fraction[node->function->result->id];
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
        set_flag(guesser, &guesser->analysis->variable_has_fraction[variable->id]);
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
            guesser->analysis->variable_has_fraction[node->function->parameters.items[i]->id])
            spread_to_place(guesser, operand(node, i));
    }
    guesser->analysis->node_has_fraction[node->id] =
        type_mentions(node->type, TYPE_NUMBER) && value_has_fraction(guesser, node);
}

void guess_fractions(Analysis *analysis) {
    Arena *arena = analysis->arena;
    const Program *program = analysis->program;
    analysis->node_has_fraction = NEW_ARRAY(arena, bool, program->node_count);
    analysis->variable_has_fraction = NEW_ARRAY(arena, bool, program->variable_count);
    Guesser guesser = {analysis, find_remainders(analysis),
                       NEW_ARRAY(arena, bool *, program->types.all.count), true};
    FOR_EACH (type, program->types.all)
        guesser.field_has_fraction[(*type)->id] = NEW_ARRAY(arena, bool, (*type)->parts.count);
    Nodes trees = trees_of(arena, program);
    for (int round = 0; round < MAX_ROUNDS && guesser.has_news; round++) {
        guesser.has_news = false;
        FOR_EACH (tree, trees)
            visit(&guesser, *tree);
    }
}

bool is_cut_quotient(const Analysis *analysis, const Node *node) {
    Primitive cut = primitive_of(node);
    if (!is_cast(node, CAST_TO_COUNT) && cut != PRIMITIVE_FLOOR && cut != PRIMITIVE_CEILING &&
        cut != PRIMITIVE_TRUNCATE)
        return false;
    const Node *division = operand(node, 0);
    return division->kind == NODE_BUILTIN && division->operation == OPERATOR_DIVIDE &&
           is_likely_whole_number(analysis, operand(division, 0)) &&
           is_likely_whole_number(analysis, operand(division, 1));
}
