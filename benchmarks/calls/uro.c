// The formula in Uro, with default options. With an argument it goes through `uro_evaluate`, and
// otherwise through the pointer that `uro_native` gives. Every call's status is checked.
#include "calls.h"

#include <stdlib.h>
#include <uro.h>

typedef int Native(uro_context *, double, double, double, double *);

static uro_context *context;
static Native *native;

static double call_native(const Row *row) {
    double result;
    if (native(context, row->x, row->y, row->z, &result) != URO_OK)
        abort();
    return result;
}

static double call_with_values(const Row *row) {
    uro_value inputs[] = {uro_real(row->x), uro_real(row->y), uro_real(row->z)};
    uro_value result;
    if (uro_evaluate(context, inputs, &result) != URO_OK)
        abort();
    return result.as.real;
}

int main(int argc, char **argv) {
    (void)argv;
    uro_script *script =
        uro_compile_expression("x: Real, y: Real, z: Real", TEXT_OF(FORMULA), NULL);
    context = uro_context_new(script);
    if (!context || uro_check(script) != URO_OK || uro_prepare(uro_expression(script)) != URO_OK)
        return 1;
    native = (Native *)uro_native(uro_expression(script));
    return argc > 1 ? time_calls(call_with_values) : time_calls(call_native);
}
