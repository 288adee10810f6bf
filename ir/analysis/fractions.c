// Guesses how many places each Number will have when the script runs.
//
// A fraction starts at a literal such as 0.5, a division or a function such as `sqrt`, and spreads
// to whatever is computed from it or holds it. A product has the places of both its sides, a sum
// those of the longer, and a rounding no more than it names. The order of statements is ignored,
// and a list counts as one with its elements. It is only a guess: the code that relies on it
// checks.
#include "ir/analysis/fractions.h"

#include "ir/analysis/divisions.h"
#include "ir/analysis/scales.h"
#include "runtime/number/number_scale.h"

// With each round, a fraction passes one more assignment that stands before its source, and a
// product that feeds itself grows by a place or more.
enum { MAX_ROUNDS = 12 + ANY_PLACES };

static const Fraction no_fraction = {0};

typedef struct {
    Analysis *analysis;
    const Remainders *remainders;
    bool has_news;
    bool is_impatient; // the rounds are running out, so what still grows gets ANY_PLACES at once
    Fraction passed;   // the one that is being spread
} Guesser;

static Fraction with_places(Fraction fraction, const Node *source, uint64_t places) {
    bool has_room = places < ANY_PLACES && !(places && fraction.is_large);
    return (Fraction){has_room ? (int)places : ANY_PLACES, fraction.is_large,
                      places ? source : NULL};
}

static Fraction any_fraction(const Node *source) {
    return (Fraction){ANY_PLACES, false, source};
}

static Fraction longer(Fraction one, Fraction other) {
    Fraction result = other.places > one.places ? other : one;
    result.is_large = one.is_large || other.is_large;
    return with_places(result, result.source, (uint64_t)result.places);
}

static Fraction fraction_of_constant(const Node *node) {
    Number number = node->number;
    bool is_large = !number.scale && magnitude_of(number.coefficient) > FIXED_ROOM;
    return with_places((Fraction){.is_large = is_large}, node, number.scale);
}

static Fraction fraction_in(const Guesser *guesser, const Node *node, int position) {
    return guesser->analysis->node_fractions[operand(node, position)->id];
}

static Fraction longest_in(const Guesser *guesser, const Node *node) {
    Fraction longest = no_fraction;
    for (int i = 0; i < node->operands.count; i++)
        longest = longer(longest, fraction_in(guesser, node, i));
    return longest;
}

int places_shifted(const Node *division) {
    const Node *divisor = operand(division, 1);
    if (divisor->kind != NODE_CONSTANT || divisor->type->kind != TYPE_NUMBER ||
        divisor->number.scale)
        return 0;
    for (int places = 1; places <= MAX_FIXED_PLACES; places++)
        if (divisor->number.coefficient == small_powers[places])
            return places;
    return 0;
}

static Fraction fraction_of_quotient(const Guesser *guesser, const Node *node) {
    Fraction longest = longest_in(guesser, node);
    if (!longest.places && looks_exact(guesser->remainders, node))
        return longest;
    int shift = places_shifted(node);
    return with_places(longest, node, (uint64_t)(shift ? longest.places + shift : ANY_PLACES));
}

static Fraction fraction_of_builtin(const Guesser *guesser, const Node *node) {
    Fraction longest = longest_in(guesser, node);
    int kept = places_rounded_to(node);
    if (kept != SCALE_UNKNOWN)
        return kept < longest.places ? with_places(longest, node, (uint64_t)kept) : longest;
    if (node->operation == OPERATOR_DIVIDE)
        return fraction_of_quotient(guesser, node);
    if (node->operation == OPERATOR_REMAINDER && !longest.places)
        return fraction_in(guesser, node, 1);
    if (node->operation == OPERATOR_MULTIPLY) {
        int places = fraction_in(guesser, node, 0).places + fraction_in(guesser, node, 1).places;
        return with_places(longest, longest.source, (uint64_t)places);
    }
    return node->operation || node->helper_type || has_flag(node, BUILTIN_KEEPS_SCALE)
               ? longest
               : any_fraction(node);
}

static Fraction *field_fraction(const Guesser *guesser, const Type *record, int field) {
    return &guesser->analysis->field_fractions[record->id][field];
}

static Fraction fraction_of_value(const Guesser *guesser, const Node *node) {
    switch (node->kind) {
    case NODE_CONSTANT:
        return fraction_of_constant(node);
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
        return any_fraction(node);
    case NODE_RANGE:
        return longer(fraction_in(guesser, node, 0),
                      fraction_in(guesser, node, node->operands.count - 1));
    case NODE_LET:
    case NODE_FOLD:
        return fraction_in(guesser, node, node->operands.count - 1);
    case NODE_STEP:
        return fraction_in(guesser, node, node->step == STEP_MAP);
    default:
        return longest_in(guesser, node);
    }
}

static void pass_on(Guesser *guesser, Fraction *fraction) {
    Fraction joined = longer(*fraction, guesser->passed);
    if (joined.places == fraction->places && joined.is_large == fraction->is_large)
        return;
    if (guesser->is_impatient && joined.places)
        joined.places = ANY_PLACES;
    guesser->has_news = true;
    *fraction = joined;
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
    guesser->passed = any_fraction(node);
    if (node->kind == NODE_CLOSURE) // its callers are not known
        FOR_EACH (parameter, node->function->parameters)
            spread(guesser, *parameter);
    for (int i = 0; i < node->operands.count; i++) {
        visit(guesser, operand(node, i));
        guesser->passed = fraction_in(guesser, node, i);
        if (guesser->passed.places || guesser->passed.is_large)
            spread_operand(guesser, node, i);
        if (node->kind != NODE_CALL || !operand(node, i)->is_lent)
            continue;
        guesser->passed = analysis->variable_fractions[node->function->parameters.items[i]->id];
        if (guesser->passed.places || guesser->passed.is_large)
            spread_to_place(guesser, operand(node, i));
    }
    analysis->node_fractions[node->id] =
        type_mentions(node->type, TYPE_NUMBER) ? fraction_of_value(guesser, node) : no_fraction;
}

void guess_fractions(Analysis *analysis) {
    Arena *arena = analysis->arena;
    const Program *program = analysis->program;
    analysis->node_fractions = NEW_ARRAY(arena, Fraction, program->node_count);
    analysis->variable_fractions = NEW_ARRAY(arena, Fraction, program->variable_count);
    analysis->field_fractions = NEW_ARRAY(arena, Fraction *, program->types.all.count);
    Guesser guesser = {analysis, find_remainders(analysis), true, false, no_fraction};
    FOR_EACH (type, program->types.all)
        analysis->field_fractions[(*type)->id] = NEW_ARRAY(arena, Fraction, (*type)->parts.count);
    Nodes trees = trees_of(arena, program);
    for (int round = 0; round < MAX_ROUNDS && guesser.has_news; round++) {
        guesser.has_news = false;
        guesser.is_impatient = round >= MAX_ROUNDS / 2;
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

bool is_rounded_quotient(const Analysis *analysis, const Node *node) {
    if (primitive_of(node) != PRIMITIVE_ROUND || places_rounded_to(node) == SCALE_UNKNOWN)
        return false;
    const Node *division = operand(node, 0);
    return division->kind == NODE_BUILTIN && division->operation == OPERATOR_DIVIDE &&
           !is_likely_fixed(analysis, division) && !may_be_large(analysis, division) &&
           is_likely_fixed(analysis, operand(division, 0)) &&
           likely_places(analysis, operand(division, 1)) + places_rounded_to(node) <=
               MAX_FIXED_PLACES &&
           is_likely_fixed(analysis, operand(division, 1));
}
