// A guess at how many decimal places each Number will have when the script runs, which for most is
// none. Code that relies on it has a guard.
#ifndef URO_IR_ANALYSIS_FRACTIONS_H
#define URO_IR_ANALYSIS_FRACTIONS_H

#include "ir/analysis/analysis.h"

// With more places, the coefficient of an everyday value might often pass 64 bits.
enum { MAX_FIXED_PLACES = 6, ANY_PLACES = MAX_FIXED_PLACES + 1 };

// A value up to this size fits 64 bits with that many places, and so does the sum of two.
#define FIXED_ROOM (INT64_MAX / 2 / 1000000)

// What a Number, or each Number in a collection, is likely to have after its point.
typedef struct Fraction {
    int places;         // at most, or ANY_PLACES
    bool is_large;      // it may come from a constant such as 1e18, which leaves no room for places
    const Node *source; // from which they may come; NULL if there are none
} Fraction;

void guess_fractions(Analysis *analysis);

static inline const Node *source_of_fraction(const Analysis *analysis, const Node *node) {
    return analysis->node_fractions[node->id].source;
}

static inline int likely_places(const Analysis *analysis, const Node *node) {
    return analysis->node_fractions[node->id].places;
}

static inline bool may_be_large(const Analysis *analysis, const Node *node) {
    return analysis->node_fractions[node->id].is_large;
}

// Whether the node is a Number that a 64-bit coefficient and a constant scale are likely to hold.
static inline bool is_likely_fixed(const Analysis *analysis, const Node *node) {
    return node->type->kind == TYPE_NUMBER && likely_places(analysis, node) != ANY_PLACES;
}

static inline bool may_have_fraction(const Analysis *analysis, const Node *node) {
    return source_of_fraction(analysis, node) != NULL;
}

static inline bool is_likely_whole(const Analysis *analysis, const Node *node) {
    return node->type->kind == TYPE_INTEGER ||
           (node->type->kind == TYPE_NUMBER && !may_have_fraction(analysis, node));
}

static inline bool is_likely_whole_number(const Analysis *analysis, const Node *node) {
    return node->type->kind == TYPE_NUMBER && !may_have_fraction(analysis, node);
}

// ANY_PLACES for a variable that is no Number.
static inline int places_held(const Analysis *analysis, const Variable *variable) {
    return variable->type->kind == TYPE_NUMBER ? analysis->variable_fractions[variable->id].places
                                               : ANY_PLACES;
}

static inline int places_in_field(const Analysis *analysis, const Type *record, int field) {
    return part_type(record, field)->kind == TYPE_NUMBER
               ? analysis->field_fractions[record->id][field].places
               : ANY_PLACES;
}

// How far a division moves the point, if its divisor is 10, 100 or the like, and else 0.
int places_shifted(const Node *division);

// Whether the node cuts a quotient of two likely whole Numbers, as `floor(a / b)` and `l[a / b]`
// do.
bool is_cut_quotient(const Analysis *analysis, const Node *node);

// Whether the node rounds a quotient of two likely fixed Numbers, as `round(a / b, 2)` does.
bool is_rounded_quotient(const Analysis *analysis, const Node *node);

#endif
