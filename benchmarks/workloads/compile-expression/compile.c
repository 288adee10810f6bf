// Compiles formulas one after another, and checks each by a call. The time includes that call and
// the freeing.
#include "../../calls/calls.h"

#include <stdlib.h>
#include <uro.h>

enum { FORMULAS = 101 };

static bool compile_and_call(int constant) {
    char source[100];
    snprintf(source, sizeof source, "0.5 * x * x * y + 2 * x * z - 3 * y * z + z * z - %d",
             constant);
    uro_script *script = uro_compile_expression("x: Real, y: Real, z: Real", source, NULL);
    uro_context *context = uro_context_new(script);
    uro_value inputs[] = {uro_real(2), uro_real(3), uro_real(4)};
    uro_value result;
    bool is_right = context && uro_evaluate(context, inputs, &result) == URO_OK &&
                    result.as.real == 2 - constant;
    uro_context_free(context);
    uro_free(script);
    return is_right;
}

static int compare(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

int main(void) {
    double seconds[FORMULAS];
    for (int i = 0; i < FORMULAS; i++) {
        double start = read_clock();
        if (!compile_and_call(i + 1))
            return 1;
        seconds[i] = read_clock() - start;
    }
    qsort(seconds, FORMULAS, sizeof *seconds, compare);
    fprintf(stderr, "%g\n", seconds[FORMULAS / 2]);
    return 0;
}
