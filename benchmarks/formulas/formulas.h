// The formulas and their inputs, which formula_source.py defines, and ExprTk as seen from C.
#ifndef URO_BENCHMARKS_FORMULAS_H
#define URO_BENCHMARKS_FORMULAS_H

typedef struct {
    double a, b, c;
} Inputs;

typedef struct {
    const char *uro, *exprtk;
    double (*c)(double a, double b, double c);
} Formula;

#ifdef __cplusplus
extern "C" {
#endif

extern const Formula formulas[];
extern const Inputs rows[];
extern const int formula_count, row_count;

// Compiles the formula that `exprtk_sweep` then computes for every row. Returns 0 if it cannot.
int exprtk_compile(const char *text);
void exprtk_sweep(double *results);

#ifdef __cplusplus
}
#endif

#endif
