// ExprTk with all its optimisations: variables bound by address, and `value` inlined in the loop.
#include "formulas.h"

#include <exprtk.hpp>

static Inputs variables;
static exprtk::expression<double> expression;

int exprtk_compile(const char *text) {
    exprtk::symbol_table<double> symbols;
    symbols.add_variable("a", variables.a);
    symbols.add_variable("b", variables.b);
    symbols.add_variable("c", variables.c);
    symbols.add_constants();
    expression = exprtk::expression<double>();
    expression.register_symbol_table(symbols);
    return exprtk::parser<double>().compile(text, expression);
}

void exprtk_sweep(double *results) {
    for (int i = 0, count = row_count; i < count; i++) {
        variables = rows[i];
        results[i] = expression.value();
    }
}
