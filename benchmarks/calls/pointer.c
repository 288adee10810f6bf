// The formula as a C function, behind a pointer that the compiler cannot see through.
#include "calls.h"

#include <math.h>

#define abs fabs

static double formula(double x, double y, double z) {
    return FORMULA;
}

static double (*volatile pointer)(double, double, double) = formula;

static double evaluate(const Row *row) {
    return pointer(row->x, row->y, row->z);
}

int main(void) {
    return time_calls(evaluate);
}
