// A guess at which Numbers will be whole when the script runs. Code that relies on it has a guard.
#ifndef URO_IR_ANALYSIS_FRACTIONS_H
#define URO_IR_ANALYSIS_FRACTIONS_H

#include "ir/analysis/analysis.h"

void guess_fractions(Analysis *analysis);

// A node from which a fraction may come into this one, or into its elements. NULL if there is none.
static inline const Node *source_of_fraction(const Analysis *analysis, const Node *node) {
    return analysis->node_fractions[node->id];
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

static inline bool holds_whole_numbers(const Analysis *analysis, const Variable *variable) {
    return variable->type->kind == TYPE_NUMBER && !analysis->variable_fractions[variable->id];
}

// Whether the node cuts a quotient of two likely whole Numbers, as `floor(a / b)` and `l[a / b]`
// do.
bool is_cut_quotient(const Analysis *analysis, const Node *node);

#endif
