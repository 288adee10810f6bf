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
    const Node ***field_fractions; // by record type, then by field
    bool has_news;
    const Node *source; // of the fraction that is being spread
} Guesser;

static const Node *fraction_in(const Guesser *guesser, const Node *node, int position) {
    return guesser->analysis->node_fractions[operand(node, position)->id];
}

static const Node *first_fraction_from(const Guesser *guesser, const Node *node, int first) {
    for (int i = first; i < node->operands.count; i++)
        if (fraction_in(guesser, node, i))
            return fraction_in(guesser, node, i);
    return NULL;
}

static const Node *fraction_of_builtin(const Guesser *guesser, const Node *node) {
    if (places_rounded_to(node) == 0)
        return NULL;
    bool keeps_whole = node->helper_type || has_flag(node, BUILTIN_KEEPS_SCALE);
    if (node->operation)
        keeps_whole = node->operation != OPERATOR_DIVIDE || looks_exact(guesser->remainders, node);
    return keeps_whole ? first_fraction_from(guesser, node, 0) : node;
}

static const Node **field_fraction(const Guesser *guesser, const Type *record, int field) {
    return &guesser->field_fractions[record->id][field];
}

static const Node *fraction_of_value(const Guesser *guesser, const Node *node) {
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->number.scale ? node : NULL;
    case NODE_VARIABLE:
    case NODE_TAKE:
        return guesser->analysis->variable_fractions[node->variable->id];
    case NODE_BUILTIN:
        return fraction_of_builtin(guesser, node);
    case NODE_CALL:
        return guesser->analysis->variable_fractions[node->function->result->id];
    case NODE_FIELD:
        return *field_fraction(guesser, operand(node, 0)->type, node->part);
    case NODE_APPLY:
        return node;
    case NODE_RANGE:
        return fraction_in(guesser, node,
                           fraction_in(guesser, node, 0) ? 0 : node->operands.count - 1);
    case NODE_LET:
    case NODE_FOLD:
        return fraction_in(guesser, node, node->operands.count - 1);
    case NODE_STEP:
        return fraction_in(guesser, node, node->step == STEP_MAP);
    default:
        return first_fraction_from(guesser, node, 0);
    }
}

static void pass_on(Guesser *guesser, const Node **fraction) {
    guesser->has_news |= !*fraction;
    *fraction = *fraction ? *fraction : guesser->source;
}

static void spread(Guesser *guesser, const Variable *variable) {
    if (variable)
        pass_on(guesser, &guesser->analysis->variable_fractions[variable->id]);
}

static void spread_to_place(Guesser *guesser, const Node *place) {
    if (place->kind == NODE_VARIABLE)
        spread(guesser, place->variable);
    else if (place->kind == NODE_FIELD)
        pass_on(guesser, field_fraction(guesser, operand(place, 0)->type, place->part));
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
        pass_on(guesser, field_fraction(guesser, node->type, position));
    if (node->kind == NODE_CALL)
        spread(guesser, node->function->parameters.items[position]);
    if (node->kind == NODE_CLOSURE)
        spread(guesser, node->function->captures.items[position]);
}

static void visit(Guesser *guesser, const Node *node) {
    Analysis *analysis = guesser->analysis;
    guesser->source = node;
    if (node->kind == NODE_CLOSURE) // its callers are not known
        FOR_EACH (parameter, node->function->parameters)
            spread(guesser, *parameter);
    for (int i = 0; i < node->operands.count; i++) {
        visit(guesser, operand(node, i));
        guesser->source = fraction_in(guesser, node, i);
        if (guesser->source)
            spread_operand(guesser, node, i);
        if (node->kind != NODE_CALL || !operand(node, i)->is_lent)
            continue;
        guesser->source = analysis->variable_fractions[node->function->parameters.items[i]->id];
        if (guesser->source)
            spread_to_place(guesser, operand(node, i));
    }
    analysis->node_fractions[node->id] =
        type_mentions(node->type, TYPE_NUMBER) ? fraction_of_value(guesser, node) : NULL;
}

void guess_fractions(Analysis *analysis) {
    Arena *arena = analysis->arena;
    const Program *program = analysis->program;
    analysis->node_fractions = NEW_ARRAY(arena, const Node *, program->node_count);
    analysis->variable_fractions = NEW_ARRAY(arena, const Node *, program->variable_count);
    Guesser guesser = {analysis, find_remainders(analysis),
                       NEW_ARRAY(arena, const Node **, program->types.all.count), true, NULL};
    FOR_EACH (type, program->types.all)
        guesser.field_fractions[(*type)->id] = NEW_ARRAY(arena, const Node *, (*type)->parts.count);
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
