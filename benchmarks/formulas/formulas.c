// Times each formula, or the one whose position is given, through `uro_native`, in ExprTk and as C
// behind a pointer. The three take turns, and must agree on every row. A line has the least seconds
// of one call in each, and then the seconds that Uro took to compile. It is empty if ExprTk
// refuses the formula.
#include "formulas.h"

#include "../calls/calls.h"

#include <math.h>
#include <stdlib.h>
#include <uro.h>

enum { ENGINES = 3, TURNS = 40, SWEEPS = 2 };

typedef int Native(uro_context *, double, double, double, double *);

static const Formula *formula;
static uro_context *context;
static Native *native;

static void require(bool holds, const char *complaint) {
    if (holds)
        return;
    fprintf(stderr, "%s: %s\n", complaint, formula->uro);
    exit(1);
}

static void uro_sweep(double *results) {
    Native *function = native;
    uro_context *own = context;
    for (int i = 0, count = row_count; i < count; i++)
        require(function(own, rows[i].a, rows[i].b, rows[i].c, &results[i]) == URO_OK, "it failed");
}

static void c_sweep(double *results) {
    double (*function)(double, double, double) = formula->c;
    for (int i = 0, count = row_count; i < count; i++)
        results[i] = function(rows[i].a, rows[i].b, rows[i].c);
}

static void (*const sweeps[ENGINES])(double *) = {uro_sweep, exprtk_sweep, c_sweep};

// ExprTk reorders arithmetic and multiplies powers out, so its last digits differ.
static void compare_values(double *results, double *wanted) {
    c_sweep(wanted);
    for (int engine = 0; engine < ENGINES; engine++) {
        sweeps[engine](results);
        for (int i = 0; i < row_count; i++)
            require(fabs(results[i] - wanted[i]) <= 1e-9 * (1 + fabs(wanted[i])),
                    engine ? "ExprTk and C differ" : "Uro and C differ");
    }
}

static void time_sweeps(double *results) {
    double least[ENGINES] = {INFINITY, INFINITY, INFINITY};
    for (int turn = 0; turn < TURNS * ENGINES; turn++) {
        double start = read_clock();
        for (int i = 0; i < SWEEPS; i++)
            sweeps[turn % ENGINES](results);
        least[turn % ENGINES] = fmin(least[turn % ENGINES], read_clock() - start);
    }
    for (int engine = 0; engine < ENGINES; engine++)
        printf("%g ", least[engine] / SWEEPS / row_count);
}

static void time_formula(double *results) {
    if (!exprtk_compile(formula->exprtk)) {
        putchar('\n');
        return;
    }
    double start = read_clock();
    uro_script *script = uro_compile_expression("a: Real, b: Real, c: Real", formula->uro, NULL);
    native = (Native *)uro_native(uro_expression(script));
    double compiling = read_clock() - start;
    context = uro_context_new(script);
    require(native && context, "Uro cannot compile it");
    compare_values(results, results + row_count);
    time_sweeps(results);
    printf("%g\n", compiling);
    uro_context_free(context);
    uro_free(script);
}

int main(int argc, char **argv) {
    double *results = calloc(2 * (size_t)row_count, sizeof *results);
    if (!results)
        return 1;
    for (int i = 0; i < formula_count; i++) {
        formula = &formulas[i];
        if (argc == 1 || strtol(argv[1], NULL, 10) == i)
            time_formula(results);
    }
    free(results);
    return 0;
}
