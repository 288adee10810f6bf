#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { SIZE = 3000 };

static double entry(int64_t i, int64_t j) {
    int64_t denominator = (i + j) * (i + j + 1) / 2 + i + 1;
    return 1 / (double)denominator;
}

static void times(const double *v, bool transposed, double *result) {
    for (int64_t i = 0; i < SIZE; i++) {
        double total = 0;
        for (int64_t j = 0; j < SIZE; j++)
            total += (transposed ? entry(j, i) : entry(i, j)) * v[j];
        result[i] = total;
    }
}

int main(void) {
    double u[SIZE], v[SIZE], between[SIZE];
    for (int i = 0; i < SIZE; i++)
        u[i] = 1;
    for (int pass = 0; pass < 10; pass++) {
        times(u, false, between);
        times(between, true, v);
        times(v, false, between);
        times(between, true, u);
    }
    double uv = 0, vv = 0;
    for (int i = 0; i < SIZE; i++) {
        uv += u[i] * v[i];
        vv += v[i] * v[i];
    }
    printf("%.9f\n", sqrt(uv / vv));
    return 0;
}
