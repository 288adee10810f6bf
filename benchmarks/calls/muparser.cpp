// The formula in muParser: variables bound by address, and bytecode made before the clock starts.
#include "calls.h"

#include <muParser.h>

static mu::Parser parser;
static Row variables;

static double evaluate(const Row *row) {
    variables = *row;
    return parser.Eval();
}

int main() {
    parser.DefineVar("x", &variables.x);
    parser.DefineVar("y", &variables.y);
    parser.DefineVar("z", &variables.z);
    parser.SetExpr(TEXT_OF(FORMULA));
    parser.Eval();
    return time_calls(evaluate);
}
